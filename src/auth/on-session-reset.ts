import { guard } from '../errors/guard.js';
import type { AuthSession } from './auth-session.js';

/**
 * Calls `listener` after each reset of the session, once its calls and sockets have been cancelled. A throw
 * is reported. Returns a function that removes the listener.
 */
export function onSessionReset(session: AuthSession, listener: () => unknown): () => void {
  let signal: AbortSignal;
  // Each user has a signal of their own, which aborts once.
  const watch = (): void => {
    ({ signal } = session.gate.user);
    signal.addEventListener('abort', notify);
  };
  const notify = (): void => {
    watch();
    guard('onSessionReset', listener);
  };
  watch();
  return () => {
    signal.removeEventListener('abort', notify);
  };
}
