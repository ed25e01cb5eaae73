import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { RefreshLock } from './refresh-lock.js';

/** The argument of {@link AuthSession}'s constructor. */
export interface AuthSessionOptions {
  /**
   * How long a refresh may take before it fails, the wait for `lock` included. 0 means no limit.
   *
   * @defaultValue 30,000 (30 s)
   */
  refreshTimeoutMs?: number;
  /**
   * Keeps tabs or servers that share credentials from refreshing at the same time. Each refresh runs inside it, and
   * fails if it rejects. For tabs, use {@link webLock}.
   */
  lock?: RefreshLock;
  /**
   * Says when the access token expires, as a `Date` or in milliseconds since 1970, so that a call can refresh it first.
   * It is called before each authenticated call, and a throw rejects that call. For a JWT, use {@link jwtExpiresAt}.
   *
   * @defaultValue None, so only the server's refusal starts a refresh.
   */
  expiresAt?: () => MaybePromise<number | Date | null | undefined>;
  /**
   * A call that is made this soon before `expiresAt` refreshes the token first.
   *
   * @defaultValue 30,000 (30 s)
   */
  refreshAheadMs?: number;
}
