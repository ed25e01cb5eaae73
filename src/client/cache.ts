import type { AuthSession } from '../auth/auth-session.js';
import type { PreparedDocument } from '../operation/document.js';
import type { OperationResponse } from '../operation/operation.js';
import type { CallOptions, GraphQLClientOptions } from './options.js';

/**
 * - `cache-first`: the cache if it has everything, else the network.
 * - `cache-and-network`: the same, but a hit is also fetched again behind the caller's back.
 * - `network-only`: the network, and the reply is cached.
 * - `no-cache`: the network, and the cache is left alone.
 * - `cache-only`: the cache, and a miss is an error.
 */
export type FetchPolicy = 'cache-first' | 'cache-and-network' | 'network-only' | 'no-cache' | 'cache-only';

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

/** What the two clients need of a cache. `graphql-keel/cache` has two. */
export interface Cache {
  /** Told of a client's session when the client is made, so that no reset goes unheard. */
  join(session: AuthSession): void;
  /** Resolves with what `finish` returns. `send` takes a call, changed or not, the rest of the way. */
  handle(call: CacheCall, send: (call: CacheCall) => Promise<unknown>): Promise<unknown>;
  /** Returns the document to subscribe with, whose `decode` sees each result. */
  adaptSubscription(document: PreparedDocument, session: AuthSession): PreparedDocument;
}
