import type { TokenRefreshError } from '../errors/token-refresh-error.js';
import type { Deferred } from '../runtime/deferred.js';
import type { Heartbeat } from '../runtime/heartbeat.js';
import type { Dependant } from './dependants.js';
import type { RefreshTimers } from './refresh-timers.js';
import type { Renewal, Ticket } from './ticket.js';

/** One refresh, from the event that starts it to the event that ends it. */
export interface Refresh {
  /** The credentials to be replaced. */
  readonly ticket: Ticket;
  readonly renewal: Renewal;
  /** A `precaution` renews a token that is still good, so its failure fails no call. A refusal makes it `needed`. */
  urgency: 'precaution' | 'needed';
  readonly timers: RefreshTimers;
  /** Only on Cloudflare Workers: shows whether the request that runs the refresh is still there. */
  readonly heartbeat: Heartbeat | undefined;
  /** The unfinished calls that began once the hook had been called. They may be why it does not finish. */
  readonly callsSinceHook: Map<Dependant, 'hook' | 'unknown'>;
  /** The lock is held until this resolves, with whether this session's own hook renewed the credentials. */
  readonly ended: Deferred<boolean>;
}

/** The stages of a refresh, in order. It can end at any of them. */
export type RefreshStage =
  /** A session with no lock passes this in one tick. */
  | 'awaiting-lock'
  /** Asking whether another holder of the credentials has replaced them. */
  | 'checking'
  /** The hook is on the stack. */
  | 'calling-hook'
  /** The hook has returned a promise, which is pending. */
  | 'awaiting-hook'
  /** The hook has returned no promise, so only a signal can say when its work is done. */
  | 'awaiting-signal'
  /** The hook's promise has resolved with the credentials unchanged, so it must have handed the work on. */
  | 'awaiting-signal-after-promise';

export type RefreshState = { readonly stage: 'idle' } | { readonly stage: RefreshStage; readonly refresh: Refresh };

export type RefreshOutcome =
  { readonly result: 'replaced' } | { readonly result: 'failed'; readonly failure: TokenRefreshError };

export function hookWasCalled(stage: RefreshStage): boolean {
  return stage !== 'awaiting-lock' && stage !== 'checking';
}
