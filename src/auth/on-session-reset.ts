import { guard } from '../runtime/guard.js';
import { onAbort } from '../runtime/abort.js';
import { resetSignalOf, type AuthSession } from './auth-session.js';

/**
 * Calls `listener` after each reset of the session, once its calls and sockets have been cancelled. A throw is only
 * logged. Returns a function that removes the listener.
 */
export function onSessionReset(session: AuthSession, listener: () => unknown): () => void {
  let stop: (() => void) | undefined;
  // Each user has a signal of their own, which aborts once.
  const watch = (): void => {
    stop = onAbort(resetSignalOf(session), () => {
      watch();
      guard('onSessionReset', listener);
    });
  };
  watch();
  return () => stop?.();
}
