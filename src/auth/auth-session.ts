import { mergeOptions } from '../runtime/merge-options.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { markAsOriginal } from '../runtime/original.js';
import { warnOfUnknownOptions } from '../runtime/unknown-options.js';
import type { AuthSessionOptions } from './auth-session-options.js';
import { RefreshMachine } from './refresh-machine.js';

const machines = /* @__PURE__ */ hiddenSlot<RefreshMachine>('refreshMachine');

/** One user's credentials, as seen by every client that is given it: they share each refresh and reset. */
export class AuthSession {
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

  /** Ends the running refresh and lets the waiting calls go. Does nothing if none is running. */
  readonly signalTokenRefreshed = (): void => {
    refreshMachineOf(this).signalledSuccess();
  };

  /** Ends the running refresh and rejects the waiting calls. Does nothing if none is running. */
  readonly signalTokenRefreshFailed = (cause?: unknown): void => {
    refreshMachineOf(this).signalledFailure(cause);
  };

  /**
   * Logout, or a change of user. Authenticated calls that are waiting or in flight reject with
   * `SessionResetError`, and sockets disconnect. The session can be used again at once.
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
