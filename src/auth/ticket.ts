import type { RefusedCredentials } from './refresh-lock.js';

/**
 * Says which credentials a request or a socket was sent with. It is made when they are read, and handed to the
 * refresh machine and the replay rule if the server refuses them.
 */
export interface Ticket extends RefusedCredentials {
  /** The session's generation when they were read. See `RefreshHistory`. */
  readonly generation: number;
  /** A request reads its credentials just before it leaves. A socket keeps its own for as long as it is open. */
  readonly carrier: 'request' | 'socket';
}

/** How the client that holds a ticket gets new credentials. */
export interface Renewal {
  /** Whether someone else has replaced the credentials already, so that the hook need not run. */
  readonly isReplaced?: () => Promise<boolean>;
  /** Calls the client's `onTokenExpired`: "the hook". */
  readonly callHook: (reset: AbortSignal) => unknown;
}
