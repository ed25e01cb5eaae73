import type { HeaderMap } from '../http/headers.js';
import type { Variables } from '../operation/document.js';
import type { FetchOptions } from '../operation/operation.js';
import type { UpdatableCache } from './updatable-cache.js';

/**
 * Where a query looks for its result, when the client has a cache.
 *
 * - `cache-first`: in the cache if that has everything, or else on the network.
 * - `cache-and-network`: the same, but a cached result is also fetched again in the background.
 * - `network-only`: on the network, and the reply is cached.
 * - `no-cache`: on the network, and the cache is left alone.
 * - `cache-only`: in the cache. If it is not there, the call rejects with a `CacheMissError`.
 */
export type FetchPolicy = 'cache-first' | 'cache-and-network' | 'network-only' | 'no-cache' | 'cache-only';

/** Options that a client, a method and a call can each set. The most specific one wins. */
export interface RequestOptions {
  /**
   * Whether the call carries credentials, waits for a running refresh, and starts one if its token has expired. With
   * `'optional'` it does so if there is a token, and is otherwise sent without one.
   *
   * @defaultValue `false`
   */
  authenticated?: boolean | 'optional';
  /**
   * Limits the whole call, including its retries and any wait for a refresh. When the time is up, the call rejects with
   * a `TimeoutError`.
   *
   * @defaultValue 0, which means no limit.
   */
  timeoutMs?: number;
  /** Passed on to `fetch`, such as `credentials`. Those of the client, the method and the call are merged. */
  fetchOptions?: FetchOptions;
  /**
   * Sends queries by GET, so that HTTP caches can keep them. An upload, or a URL past 2,047 characters, goes by POST.
   *
   * @defaultValue `false`
   */
  useGETForQueries?: boolean;
  /** Values for middleware to read as `operation.context`. Those of the client, the method and the call are merged. */
  context?: Variables;
  /**
   * How a query uses the client's cache, if it has one.
   *
   * @defaultValue `'cache-first'`
   */
  fetchPolicy?: FetchPolicy;
}

/** The options of `makeQuery`, `makeMutation`, `createQuery` and `createMutation`. They apply to each call. */
export interface MethodOptions<Result, Converted = Result> extends RequestOptions {
  /**
   * Turns the data of each successful call into what the method resolves with. It may be async. A throw rejects the
   * call.
   *
   * @defaultValue The data as it is.
   */
  converter?: (data: Result) => Converted | PromiseLike<Converted>;
  /** Names the operation to send, if the document has several. */
  operationName?: string;
}

/** The options of one call, which a method takes after its variables. */
export interface CallOptions<Data = unknown> extends RequestOptions {
  /** Aborting rejects the call with the signal's reason. A call that is still waiting is never sent. */
  signal?: AbortSignal;
  /** Headers for this call, which override the default headers and the token. `null` removes one. */
  headers?: HeaderMap;
  /**
   * The `data` that a mutation is expected to get, written as the server would send it. A `NormalizedCache` shows it
   * until the call ends.
   */
  optimisticData?: Variables;
  /**
   * Changes the cache in ways that a mutation's reply does not, such as adding a row to a list. It is called with the
   * reply's `data` as the server sent it, unless the reply has errors. It must be synchronous, and a throw is only
   * logged.
   *
   * With `optimisticData` it is first called with that, perhaps many times, and what it then writes is undone when the
   * call ends.
   */
  update?(cache: UpdatableCache, data: Data): unknown;
}
