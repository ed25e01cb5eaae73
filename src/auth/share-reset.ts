import type { AuthSession } from './auth-session.js';
import { onSessionReset } from './on-session-reset.js';

/**
 * Makes a reset in one tab reset the session of every other tab that called this with the same name.
 * Does nothing where `BroadcastChannel` is missing or refuses. Returns a function that stops sharing.
 */
export function shareReset(session: AuthSession, name: string): () => void {
  const channel = openChannel(`graphql-keel:reset:${name}`);
  if (!channel) return () => undefined;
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

function openChannel(name: string): BroadcastChannel | undefined {
  try {
    return new BroadcastChannel(name);
  } catch {
    // There is no such class, or the browser denies this page its storage.
    return undefined;
  }
}
