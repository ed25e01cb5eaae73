import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';

/**
 * Why a socket ended. A browser's `CloseEvent` fits this type, so hooks may be declared with either, but
 * the event has only these properties.
 */
export interface SocketCloseEvent {
  /**
   * The server's close code, or: 1006 for a failed or lost connection, 4403 for a `connection_error` frame,
   * 4406 for a legacy server, 4004 for a malformed frame, 4504 for a timeout, 0 for errors on one operation.
   */
  readonly code: number;
  readonly reason: string;
  readonly wasClean: boolean;
  /** The socket's error, what a callback threw, or the payload of a `connection_error` frame. */
  readonly cause?: unknown;
  /** With code 0: the errors that the server sent on one operation, over a socket that is still open. */
  readonly errors?: readonly GraphQLErrorJson[];
}

/** A class with the standard WebSocket interface, such as the one that `ws` exports. */
export type WebSocketClass = new (url: string, protocol: string) => object;

/**
 * - `disconnected`: before `connect()`, after `disconnect()`, and after a fatal close.
 * - `idle`: lazy, with nothing subscribed.
 * - `connecting`: on the way to a first acknowledgement, retries included.
 * - `reconnecting`: on the way back after losing an acknowledged socket.
 */
export type ConnectionState = 'disconnected' | 'idle' | 'connecting' | 'connected' | 'reconnecting';

/** The codes of the events that the client makes itself, and those of the server's that it looks for. */
export const CloseCode = {
  errorsOnOperation: 0,
  normal: 1000,
  protocolError: 1002,
  failed: 1006,
  malformedFrame: 4004,
  forbidden: 4403,
  wrongProtocol: 4406,
  timedOut: 4504,
} as const;

export function closeEvent(code: number, reason: string, more?: Partial<SocketCloseEvent>): SocketCloseEvent {
  return { code, reason, wasClean: false, ...more };
}
