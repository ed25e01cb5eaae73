import type { RefreshStage } from './refresh-state.js';

/**
 * How a socket that the server has just accepted compares with the one whose refusal started the running refresh.
 * An acceptance is `checked` if this server refuses bad credentials when a socket connects. It is `unchecked` if the
 * server accepts any socket, and refuses operations instead.
 */
export type Acceptance =
  | 'new parameters, checked'
  | 'new parameters, unchecked'
  /** Empty parameters mean cookies, which may have changed unseen. */
  | 'no parameters, checked'
  | 'same parameters, checked'
  | 'same parameters, unchecked';

type HookProgress = 'notCalled' | 'promisePending' | 'promiseResolved' | 'gaveNoPromise';

const HOOK_PROGRESS: Record<RefreshStage, HookProgress> = {
  'awaiting-lock': 'notCalled',
  checking: 'notCalled',
  'calling-hook': 'promisePending',
  'awaiting-hook': 'promisePending',
  'awaiting-signal': 'gaveNoPromise',
  'awaiting-signal-after-promise': 'promiseResolved',
};

/**
 * When an accepted socket ends the refresh, which is how a subclass that never signals recovers. Ending it while the
 * hook is still at work would let a second refresh start beside it and spend the same refresh token. So the weaker the
 * evidence of new credentials, the surer we must be that the hook is not at work.
 */
const ENDS_REFRESH_WHEN: Record<Acceptance, readonly HookProgress[]> = {
  'new parameters, checked': ['promiseResolved', 'notCalled', 'gaveNoPromise', 'promisePending'],
  'new parameters, unchecked': ['promiseResolved', 'notCalled', 'gaveNoPromise'],
  'no parameters, checked': ['promiseResolved', 'notCalled', 'gaveNoPromise'],
  'same parameters, checked': ['promiseResolved'],
  'same parameters, unchecked': [],
};

export function endsRefresh(acceptance: Acceptance, stage: RefreshStage): boolean {
  return ENDS_REFRESH_WHEN[acceptance].includes(HOOK_PROGRESS[stage]);
}
