import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';

/**
 * Why a socket ended. A browser's `CloseEvent` fits this type, so hooks may be declared with either, but
 * the event has only these properties.
 */
export interface SocketCloseEvent {
  /**
   * The server's close code, or: 1006 for a failed or lost connection, 4403 for a `connection_error` frame,
   * 4406 for a legacy server, 4004 for a malformed frame, 4504 for a timeout, 0 for errors on one operation.
   * Over HTTP, a refusal has 4000 plus its status.
   */
  readonly code: number;
  readonly reason: string;
  readonly wasClean: boolean;
  /** The socket's error, what a callback threw, or the payload of a `connection_error` frame. */
  readonly cause?: unknown;
  /** With code 0: the errors that the server sent on one operation, over a socket that is still open. Also those of a refusal over HTTP. */
  readonly errors?: readonly GraphQLErrorJson[];
  /** The HTTP status, if the protocol goes over HTTP and the server answered. */
  readonly status?: number;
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
  firstOfHttp: 4000,
  malformedFrame: 4004,
  forbidden: 4403,
  wrongProtocol: 4406,
  timedOut: 4504,
} as const;

export function closeEvent(code: number, reason: string, more?: Partial<SocketCloseEvent>): SocketCloseEvent {
  return { code, reason, wasClean: false, ...more };
}

/** Whether the event stands for errors on one operation. React Native has a code 0 of its own, with no errors. */
export function isAboutOperation({ code, errors }: SocketCloseEvent): boolean {
  return code === CloseCode.errorsOnOperation && errors !== undefined;
}

/** Whether an HTTP status says that the same request would be refused again. */
export function isLastingRefusal({ status = 0 }: SocketCloseEvent): boolean {
  return status >= 400 && status < 500 && status !== 408 && status !== 429;
}
