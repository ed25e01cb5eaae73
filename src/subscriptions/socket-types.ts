import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';

/**
 * Why a socket ended, as the hooks of a {@link SubscriptionClient} are told. A browser's `CloseEvent` fits this type,
 * so a hook may be declared with either, but the event has only these properties.
 */
export interface SocketCloseEvent {
  /**
   * The server's close code, or one of the client's own:
   *
   * - 0: errors on one operation, over a socket that is still open.
   * - 1006: the connection failed or was lost.
   * - 4004: the server sent a malformed message.
   * - 4403: the server sent `connection_error`.
   * - 4406: the server speaks only the legacy protocol.
   * - 4504: the handshake or a ping timed out.
   * - 4000 plus the status: a protocol over HTTP was refused.
   */
  readonly code: number;
  /** The server's reason, or the client's own account of what happened. It may be empty. */
  readonly reason: string;
  /** Whether the socket ended with a closing handshake. */
  readonly wasClean: boolean;
  /** The socket's error, what a callback threw, or the payload of a `connection_error` frame. */
  readonly cause?: unknown;
  /** The server's errors on one operation, if the code is 0, or those in the body of a refusal over HTTP. */
  readonly errors?: readonly GraphQLErrorJson[];
  /** The HTTP status, if the protocol goes over HTTP and the server answered. */
  readonly status?: number;
}

/** A class with the standard WebSocket interface, such as the one that `ws` exports. */
export type WebSocketClass = new (url: string, protocol: string) => object;

/**
 * Where the connection of a {@link SubscriptionClient} stands.
 *
 * - `disconnected`: before `connect()`, after `disconnect()`, and after a fatal close.
 * - `idle`: the client is `lazy`, and nothing uses the socket.
 * - `connecting`: the server has not accepted a socket yet. Retries are included.
 * - `connected`: the server has accepted the socket.
 * - `reconnecting`: an accepted socket was lost, and the client is on its way back.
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
