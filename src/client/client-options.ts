import type { AuthSession } from '../auth/auth-session.js';
import type { Authentication } from '../auth/authentication.js';
import type { FetchTransportOptions } from '../http/fetch-transport.js';
import type { HeaderMap } from '../http/headers.js';
import type { PreparedDocument } from '../operation/document.js';
import type { Middleware, OperationResponse, Transport } from '../operation/operation.js';
import type { JsonCodec } from '../runtime/json-codec.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { CallOptions, RequestOptions } from './request-options.js';

export interface GraphQLClientOptions extends RequestOptions, FetchTransportOptions {
  /** How credentials travel. Leave it out for a public API. */
  authentication?: Authentication;
  /** Shares refreshes and resets with other clients. Default: the transport's session, or else one of the client's own. */
  session?: AuthSession;
  /** Sent with every call. A function is asked each time a call is sent; a throw rejects that call. */
  defaultHeaders?: HeaderMap | (() => MaybePromise<HeaderMap | undefined>);
  /** Carries operations instead of `fetch`. */
  transport?: Transport & {
    /** Present if the transport has credentials of its own. A reset of that session then cancels every call. */
    readonly session?: AuthSession;
  };
  /** Wraps the transport. The first is outermost. */
  middleware?: readonly Middleware[];
  /** Keeps results. Without it nothing is cached. See `graphql-keel/cache`. */
  cache?: Cache;
  /**
   * Begins this client's keys in `graphql-keel/tanstack`. Clients with the same one share results, as a server's and a
   * browser's must for hydration. Default: a random name, which no other client has.
   */
  queryKeyPrefix?: string;
  /** A larger reply is refused with `HttpError`. Default: 128 MiB. */
  maxResponseBytes?: number;
  /** Replaces `JSON` for requests and replies, to keep 64-bit numbers whole. With it, variables may hold `BigInt`s. Default: `JSON`. */
  json?: JsonCodec;
  /**
   * Which objects among the variables are files. Default: `Blob`, `File`, bytes (`Buffer`, `ArrayBuffer` and its views),
   * Node and web streams, and React Native's file objects.
   */
  isFile?: (value: object) => boolean;
}

/** What the two clients need of a cache. `graphql-keel/cache` has two. */
export interface Cache {
  /** Told of a client's session when the client is made, so that no reset goes unheard. */
  join(session: AuthSession): void;
  /** Resolves with what `finish` returns. `send` takes a call, changed or not, the rest of the way. */
  handle(call: CacheCall, send: (call: CacheCall) => Promise<unknown>): Promise<unknown>;
  /** Returns the document to subscribe with, whose `decode` sees each result. */
  adaptSubscription(document: PreparedDocument, session: AuthSession): PreparedDocument;
}

/** A call on its way from a method to the network, before any waiting and before the token is attached. */
export interface CacheCall {
  readonly document: PreparedDocument;
  /** As the caller gave them. */
  readonly variables: unknown;
  /** Those of the client, the method and the call, merged. */
  readonly options: CallOptions & GraphQLClientOptions & { readonly session: AuthSession };
  /** Turns a response in wire form into the call's result. `error` is the converted error, if it has errors. */
  readonly finish: (response: OperationResponse, error?: unknown) => unknown;
}
