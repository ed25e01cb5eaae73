import type { Variables } from '../operation/document.js';
import type { OperationResponse } from '../operation/operation.js';
import type { ClientJson } from '../runtime/json-codec.js';
import type { SocketCloseEvent } from './socket-types.js';
import type { OpenSocket } from './web-socket.js';

/** What a server says about one operation in one message. */
export type Result = Pick<OperationResponse, 'data' | 'errors' | 'extensions'> & {
  /** Whether this is a part of a result, and more follow. */
  readonly hasNext?: boolean;
};

/**
 * How operations travel. A protocol opens one wire, starts and stops operations on it and reports its end. It never
 * retries: reconnects and refreshes belong to the client.
 */
export interface Protocol {
  /** Fetches what the protocol needs before an attempt. A rejection fails that attempt. */
  load(platform: Platform): Promise<OpenWire>;
}

/** A value for the `protocol` option, from `graphql-keel/protocols`. Its inside may change in any release. */
export interface SubscriptionProtocol {
  /** The name of the function that made it, such as `sse`. */
  readonly name: string;
  /** @internal */
  readonly load: Protocol['load'];
}

export interface Platform {
  loadWebSocket(): Promise<OpenSocket>;
}

export interface WireTarget {
  readonly url: string;
  /** What `connectionParams` gave. */
  readonly params: Variables | undefined;
  readonly json: ClientJson;
  /** For a wire that cannot ping: how long a silence shows that it is dead. 0 means that none does. */
  readonly silenceMs: number;
}

/** A throw fails the attempt. The listener is not called before this has returned. */
export type OpenWire = (target: WireTarget, listener: WireListener) => Wire;

/** None of these may throw, and none is called after `ended` or `close`. */
export interface WireListener {
  /** The server has accepted the connection, so operations can start. */
  accepted(payload: Variables | undefined): void;
  /** Operations can start before `accepted`, because only the answer to one can show that the server is there. */
  readyUnproven(): void;
  /** Something came from the server, which shows that it lives. */
  heard(): void;
  /** Gives the payload to answer with. */
  pinged(payload: Variables | undefined): Variables | undefined;
  ponged(payload: Variables | undefined): void;
  /** A message that cannot belong to any operation. The connection goes on. */
  strayFrame(event: SocketCloseEvent): void;
  ended(event: SocketCloseEvent): void;
}

export interface Wire {
  /** Starts an operation with the standard request parameters. Returns a function that stops it. */
  start(id: string, parameters: Variables, sink: WireSink): () => void;
  ping?(payload: Variables | undefined): void;
  close(code: number): void;
}

/** Follows one operation. None of these may throw, and none is called after the operation was stopped. */
export interface WireSink {
  /** The operation has left. Until then the server knows nothing of it. */
  sent(): void;
  next(result: Result): void;
  /** The operation is over. It has a result, with errors, if the server rejected it. */
  finished(rejection?: Result): void;
  /** The operation has a request of its own, which has failed while those of others go on. */
  lost(event: SocketCloseEvent): void;
}
