import { mergeOptions } from '../runtime/check-options.js';
import type { AuthSessionOptions } from './auth-session-options.js';
import { refreshFailure, RefreshGate } from './refresh-gate.js';

/** One user's credentials, as seen by every client that is given it: they share each refresh and reset. */
export class AuthSession {
  /** @internal */
  declare readonly gate: RefreshGate;

  constructor(options?: AuthSessionOptions) {
    this.gate = new RefreshGate(mergeOptions({ refreshTimeoutMs: 30_000, refreshAheadMs: 30_000 }, options));
  }

  /** Ends the running refresh and lets the waiting calls go. Does nothing if none is running. */
  readonly signalTokenRefreshed = (): void => {
    this.gate.refresh?.end();
  };

  /** Ends the running refresh and rejects the waiting calls. Does nothing if none is running. */
  readonly signalTokenRefreshFailed = (cause?: unknown): void => {
    this.gate.refresh?.end(refreshFailure(cause));
  };

  /**
   * Logout, or a change of user. Authenticated calls that are waiting or in flight reject with
   * `SessionResetError`, and sockets disconnect. The session can be used again at once.
   */
  readonly reset = (): void => {
    this.gate.reset();
  };
}
