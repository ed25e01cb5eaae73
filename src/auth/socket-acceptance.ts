import type { RefreshStage } from './refresh-state.js';

/** How a socket that the server has just accepted compares with the one whose refusal started the running refresh. */
export interface Acceptance {
  /** What the server refused. One that refuses operations may accept any socket, so its acceptance proves little. */
  readonly refused: 'socket' | 'operation';
  /** `empty` parameters, then and now, mean cookies, which may have changed unseen. */
  readonly params: 'changed' | 'empty' | 'same';
}

const ONCE_HOOK_HAS_RESOLVED: RefreshStage[] = ['awaiting-signal-after-promise'];
const UNLESS_HOOK_IS_PENDING: RefreshStage[] = [
  'awaiting-lock',
  'checking',
  'awaiting-signal',
  'awaiting-signal-after-promise',
];
const ALWAYS = /* @__PURE__ */ UNLESS_HOOK_IS_PENDING.concat('calling-hook', 'awaiting-hook');
const NEVER: RefreshStage[] = [];

/**
 * When an accepted socket ends the refresh, which is how a subclass that never signals recovers. Ending it while the
 * hook is still at work would let a second refresh start beside it and spend the same refresh token. So the weaker the
 * evidence of new credentials, the surer we must be that the hook is not at work.
 */
const ENDS_REFRESH = {
  socket: { changed: ALWAYS, empty: UNLESS_HOOK_IS_PENDING, same: ONCE_HOOK_HAS_RESOLVED },
  operation: { changed: UNLESS_HOOK_IS_PENDING, empty: NEVER, same: NEVER },
};

export function endsRefresh({ refused, params }: Acceptance, stage: RefreshStage): boolean {
  return ENDS_REFRESH[refused][params].includes(stage);
}
