import type { AuthSession } from '../auth/auth-session.js';
import type { Authentication } from '../auth/authentication.js';
import type { FetchTransportOptions } from '../http/fetch-transport.js';
import type { HeaderMap } from '../http/headers.js';
import type { PreparedDocument } from '../operation/document.js';
import type { Middleware, OperationResponse, Transport } from '../operation/operation.js';
import type { JsonCodec } from '../runtime/json-codec.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { CallOptions, RequestOptions } from './request-options.js';

/**
 * The second argument of {@link GraphQLClient}'s constructor. Those that it shares with {@link RequestOptions} are the
 * defaults for every method. An unknown option draws a warning, so take your SDK's own out before you call `super`.
 */
export interface GraphQLClientOptions extends RequestOptions, FetchTransportOptions {
  /**
   * How authenticated calls carry their credentials, and how an expired token is recognised.
   *
   * @defaultValue None, as for a public API.
   */
  authentication?: Authentication;
  /**
   * Shares each token refresh and each logout with the other clients that have this session.
   *
   * @defaultValue The transport's session if it has one, or else a session of the client's own.
   */
  session?: AuthSession;
  /**
   * Headers for every call. A function is called each time a call is sent, so again for a replay after a refresh, and a
   * throw rejects that call. `setHeader`, the token and a call's own `headers` override them, in that order.
   */
  defaultHeaders?: HeaderMap | (() => MaybePromise<HeaderMap | undefined>);
  /**
   * Sends the operations in place of `fetch`: `nodeTransport()`, a {@link SubscriptionClient.transport | socket's}, a
   * test double or your own.
   *
   * @defaultValue HTTP through `fetch`.
   */
  transport?: Transport & {
    /** Present if the transport has credentials of its own. A reset of that session then cancels every call. */
    readonly session?: AuthSession;
  };
  /**
   * Functions that wrap each request, such as `retry()` from `graphql-keel/middleware`. The first is outermost. They
   * run after the token is attached, and a throw rejects the call.
   */
  middleware?: readonly Middleware[];
  /**
   * Keeps the results of queries: a `NormalizedCache` or a `ResultCache` from `graphql-keel/cache`.
   *
   * @defaultValue None, so nothing is cached.
   */
  cache?: Cache;
  /**
   * The start of this client's query keys in `graphql-keel/tanstack`. Clients with the same prefix share results, as a
   * server's and a browser's must for hydration.
   *
   * @defaultValue A random name, which no other client has.
   */
  queryKeyPrefix?: string;
  /**
   * The largest reply that is read, after decompression. A larger one rejects the call with an `HttpError`.
   *
   * @defaultValue 128 MiB
   */
  maxResponseBytes?: number;
  /**
   * Writes requests and reads replies in place of `JSON`, to keep 64-bit numbers whole. With it, variables may hold
   * `BigInt`s.
   *
   * @defaultValue `JSON`
   */
  json?: JsonCodec;
  /**
   * Says whether an object among the variables is a file, which makes the call a multipart upload. It is asked about
   * each object when the call is made, and a throw rejects the call.
   *
   * @defaultValue True of a `Blob`, a `File`, bytes (`Buffer`, `ArrayBuffer` and its views), a Node or web stream, and
   * React Native's file objects.
   */
  isFile?: (value: object) => boolean;
}

/** What the two clients need of a cache. `NormalizedCache` and `ResultCache`, in `graphql-keel/cache`, implement it. */
export interface Cache {
  /** Called when a client is made, with its session, so that the cache can empty itself when that is reset. */
  join(session: AuthSession): void;
  /**
   * Called for each query and mutation. It answers from the cache with `call.finish`, or passes the call, changed or
   * not, to `send`. It resolves with what `finish` returns, and a rejection rejects the call.
   */
  handle(call: CacheCall, send: (call: CacheCall) => Promise<unknown>): Promise<unknown>;
  /** Returns the document that a subscription is sent with. Give it a `decode` to see each result. */
  adaptSubscription(document: PreparedDocument, session: AuthSession): PreparedDocument;
}

/** A call as a {@link Cache} sees it: before it waits for any refresh, and before the token is attached. */
export interface CacheCall {
  /** The operation that was called. */
  readonly document: PreparedDocument;
  /** The variables as the caller gave them, before any codec. */
  readonly variables: unknown;
  /** The options of the client, the method and the call, merged. */
  readonly options: CallOptions &
    GraphQLClientOptions & {
      /** The client's session. */
      readonly session: AuthSession;
    };
  /**
   * Turns a response, as the server sent it, into the call's result. If the response has errors, `error` is the one
   * that `errorMap` made of them.
   */
  readonly finish: (response: OperationResponse, error?: unknown) => unknown;
}
