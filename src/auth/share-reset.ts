import type { AuthSession } from './auth-session.js';
import { onSessionReset } from './on-session-reset.js';

/**
 * Makes a reset in one tab reset the session of every other tab that called this with the same name.
 * Does nothing where `BroadcastChannel` is missing. Returns a function that stops sharing.
 */
export function shareReset(session: AuthSession, name: string): () => void {
  if (typeof BroadcastChannel === 'undefined') return () => undefined;
  const channel = new BroadcastChannel(`graphql-keel:reset:${name}`);
  // Node and Bun would otherwise stay alive for the channel's sake.
  (channel as { unref?: () => void }).unref?.();

  let receiving = false;
  channel.onmessage = () => {
    receiving = true;
    session.reset();
    receiving = false;
  };
  const stop = onSessionReset(session, () => {
    if (!receiving) channel.postMessage('reset');
  });
  return () => {
    stop();
    channel.close();
  };
}
