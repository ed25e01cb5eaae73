import { mergeOptions } from '../runtime/merge-options.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { markAsOriginal } from '../runtime/original.js';
import { warnOfUnknownOptions } from '../runtime/unknown-options.js';
import type { AuthSessionOptions } from './auth-session-options.js';
import { RefreshMachine } from './refresh-machine.js';

const machines = /* @__PURE__ */ hiddenSlot<RefreshMachine>('refreshMachine');

/**
 * One user's login. The clients that are given the same session share each token refresh and each logout. It stores no
 * tokens: those stay wherever you keep them.
 *
 * @example
 * ```ts
 * import { AuthSession, jwtExpiresAt } from 'graphql-keel';
 *
 * const session = new AuthSession({ expiresAt: () => jwtExpiresAt(tokens.accessToken) });
 * const api = new Api(url, { session, authentication });
 *
 * function logOut() {
 *   tokens.accessToken = null;
 *   session.reset();
 * }
 * ```
 */
export class AuthSession {
  /** Makes a session, to pass to each client as its `session` option. */
  constructor(options?: AuthSessionOptions) {
    warnOfUnknownOptions('AuthSession', options, {
      refreshTimeoutMs: true,
      refreshAheadMs: true,
      expiresAt: true,
      lock: true,
    });
    markAsOriginal(this);
    machines.set(this, new RefreshMachine(mergeOptions({ refreshTimeoutMs: 30_000, refreshAheadMs: 30_000 }, options)));
  }

  /** Says that the new token is stored, so that the waiting calls go out. Does nothing if no refresh is running. */
  readonly signalTokenRefreshed = (): void => {
    refreshMachineOf(this).signalledSuccess();
  };

  /** Fails the running refresh, if there is one. Waiting calls reject with a {@link TokenRefreshError}. */
  readonly signalTokenRefreshFailed = (cause?: unknown): void => {
    refreshMachineOf(this).signalledFailure(cause);
  };

  /**
   * Ends the login: call it at logout, or when the user changes. Authenticated calls that are waiting or in flight
   * reject with a {@link SessionResetError}, caches are emptied, and sockets disconnect. The session can be used again
   * at once.
   */
  readonly reset = (): void => {
    refreshMachineOf(this).reset();
  };
}

matchAcrossCopies(AuthSession, 'AuthSession');

export function refreshMachineOf(session: AuthSession): RefreshMachine {
  return machines.get(session);
}

/** Aborts when the session is next reset. Each user has a signal of their own, so it also tells users apart. */
export function resetSignalOf(session: AuthSession): AbortSignal {
  return refreshMachineOf(session).resetSignal;
}
