import type { HeaderMap } from '../http/headers.js';
import type { Variables } from '../operation/document.js';
import type { FetchOptions } from '../operation/operation.js';
import type { UpdatableCache } from './updatable-cache.js';

/**
 * - `cache-first`: the cache if it has everything, else the network.
 * - `cache-and-network`: the same, but a hit is also fetched again behind the caller's back.
 * - `network-only`: the network, and the reply is cached.
 * - `no-cache`: the network, and the cache is left alone.
 * - `cache-only`: the cache, and a miss is an error.
 */
export type FetchPolicy = 'cache-first' | 'cache-and-network' | 'network-only' | 'no-cache' | 'cache-only';

/** Options that a client, a method and a call can each set. The most specific one wins. */
export interface RequestOptions {
  /**
   * Whether the call carries credentials and takes part in refreshes. With `'optional'` it does so if there is a token,
   * and otherwise goes without. Default: `false`.
   */
  authenticated?: boolean | 'optional';
  /** Limits the whole call: queueing, refresh and retries. 0 means no limit, the default. */
  timeoutMs?: number;
  /** Passed on to `fetch`. Merged across client, method and call. */
  fetchOptions?: FetchOptions;
  /** Sends queries by GET, unless the URL would pass 2,047 characters. Default: `false`. */
  useGETForQueries?: boolean;
  /** Anything for middleware to read. Merged across client, method and call. */
  context?: Variables;
  /** How a query uses the cache, if there is one. Default: `cache-first`. */
  fetchPolicy?: FetchPolicy;
}

export interface MethodOptions<Result, Converted = Result> extends RequestOptions {
  /** Turns the result into what the method resolves with. A throw rejects the call. */
  converter?: (data: Result) => Converted | PromiseLike<Converted>;
  /** Picks one of a document's several operations. */
  operationName?: string;
}

export interface CallOptions<Data = unknown> extends RequestOptions {
  /** Aborting rejects the call with the signal's reason. A call that is still waiting is never sent. */
  signal?: AbortSignal;
  /** Laid over the default headers and the token. */
  headers?: HeaderMap;
  /** A mutation's expected `data`, in wire form, which a normalized cache shows until the reply comes. */
  optimisticData?: Variables;
  /**
   * Changes the cache in ways that a mutation's reply does not, such as adding a row to a list. It is called with the
   * reply's `data`, in wire form, if that has no errors. With `optimisticData` it is first called with that, perhaps many
   * times, and what it then writes is undone when the call ends. It has to be synchronous. A throw is reported.
   */
  update?(cache: UpdatableCache, data: Data): unknown;
}
