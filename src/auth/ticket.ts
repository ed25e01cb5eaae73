import type { RefusedCredentials } from './refresh-lock.js';

/**
 * Says which credentials a request or a socket was sent with. It is made when they are read, and handed to the
 * refresh machine and the replay rule if the server refuses them.
 *
 * A token, or a socket's parameters, can be read again and compared: such a ticket has `hasChanged`. Cookies cannot,
 * so their ticket has none.
 */
export interface Ticket extends RefusedCredentials {
  /** `RefreshHistory` says what a generation is. */
  readonly readInGeneration: number;
  /** A request reads its credentials just before it leaves. A socket keeps its own for as long as it is open. */
  readonly carrier: 'request' | 'socket';
}

/** How the client that holds a ticket gets new credentials. */
export interface Renewal {
  /**
   * Asked once the lock is held. `true` spares the hook. A token or a socket's parameters are compared with the
   * ticket's. Cookies are tried on the server again or, ahead of their expiry, judged by whether that has moved.
   * Absent if there is no way to tell.
   */
  readonly isReplacedAlready?: () => Promise<boolean>;
  /** The client's method of that name: "the hook". */
  readonly onTokenExpired: (reset: AbortSignal) => unknown;
}
