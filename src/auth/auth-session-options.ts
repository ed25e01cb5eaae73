import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { RefreshLock } from './refresh-lock.js';

export interface AuthSessionOptions {
  /** How long a refresh may take, the wait for `lock` included. 0 means no limit. Default: 30 s. */
  refreshTimeoutMs?: number;
  /** Keeps tabs or servers that share credentials from refreshing at once. See `webLock`. */
  lock?: RefreshLock;
  /**
   * When the access token expires, as a `Date` or in milliseconds since 1970. Asked before each
   * authenticated call; a throw rejects that call. See `jwtExpiresAt`.
   */
  expiresAt?: () => MaybePromise<number | Date | null | undefined>;
  /** How long before `expiresAt` a call refreshes first. Default: 30 s. */
  refreshAheadMs?: number;
}
