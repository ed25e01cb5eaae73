import type { Refresh, RefreshStage } from './refresh-state.js';

export interface Explanation {
  /** What the refresh is waiting for, and what to do about it. */
  readonly text: string;
  /** `false` where a slow network would look the same, so that only the timeout should speak of it. */
  readonly looksStuck: boolean;
}

const MAX_NAMES = 3;
const REMEDY_FOR_OWN_CALL = 'Give the calls of onTokenExpired authenticated: false, and send them over HTTP.';

/** Says why a refresh has not ended. */
export function explainWait(refresh: Refresh, stage: RefreshStage): Explanation {
  if (stage === 'awaiting-lock') {
    return stuck("It has not been granted the session's lock. Check that the lock runs its task, and is released.");
  }
  if (stage === 'checking') return explainCheck(refresh);

  const calls = [...refresh.callsSinceHook];
  const ownCall = calls.find(([{ heldCall }, madeBy]) => heldCall !== undefined && madeBy === 'hook')?.[0].heldCall;
  if (ownCall) {
    return stuck(`onTokenExpired made the ${ownCall}, which waits for this very refresh. ${REMEDY_FOR_OWN_CALL}`);
  }

  const heldCalls = [...new Set(calls.flatMap(([{ heldCall }]) => heldCall ?? []))].slice(0, MAX_NAMES);
  const { text, looksStuck } = explainHook(refresh, stage);
  const hookHasRequestOut = calls.some(([{ heldCall }]) => heldCall === undefined);
  if (hookHasRequestOut) return { text: `A request of onTokenExpired has had no reply. ${text}`, looksStuck: false };
  if (heldCalls.length === 0) return { text, looksStuck };

  // After the hook's first `await`, its calls cannot be told from anyone else's.
  const suspects = heldCalls.join(' or the ');
  return stuck(`${text} If it made the ${suspects}, that call waits for this very refresh. ${REMEDY_FOR_OWN_CALL}`);
}

function explainCheck(refresh: Refresh): Explanation {
  if (refresh.ticket.hasChanged) return stuck(`${readerOf(refresh)} has not answered. Check that its promise settles.`);
  return { text: 'It has not yet learnt whether another tab or server has renewed the cookies.', looksStuck: false };
}

function explainHook(refresh: Refresh, stage: RefreshStage): Explanation {
  switch (stage) {
    case 'awaiting-signal':
      return stuck(
        'onTokenExpired returned no promise, and signalTokenRefreshed() has not been called. Return its promise, or call that method.',
      );
    case 'awaiting-signal-after-promise':
      return stuck(
        `onTokenExpired has resolved, but what ${readerOf(refresh)} gives is still the same, and signalTokenRefreshed() has not been called. ` +
          'Store new credentials before resolving, throw if there are none, or call that method.',
      );
    default:
      return { text: 'The promise of onTokenExpired has not settled.', looksStuck: false };
  }
}

function readerOf({ ticket }: Refresh): string {
  return ticket.carrier === 'socket' ? 'connectionParams' : 'getAccessToken';
}

function stuck(text: string): Explanation {
  return { text, looksStuck: true };
}
