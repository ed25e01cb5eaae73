import type { UntypedMethod } from '../client/method-definition.js';
import type { InParts, Method } from '../client/method.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { QueryObserver as Implementation } from './query-observer.js';
import type { Refetch, WatchOptions } from './query-options.js';
import type { QueryState } from './query-state.js';

/** What {@link watchQuery} returns. It fetches, and follows the cache, only while it has subscribers. */
export interface QueryObserver<Result, Vars = never> {
  /** The current state, which is a new object after each change. */
  readonly state: QueryState<Result>;
  /**
   * Calls `listener` with each new state. A throw is only logged. Returns a function that unsubscribes, and the last
   * subscriber to leave aborts the request.
   */
  readonly subscribe: (listener: (state: QueryState<Result>) => unknown) => () => void;
  /**
   * Fetches from the network, in place of any request under way. Resolves with the state after it, and never rejects.
   */
  readonly refetch: Refetch<Vars, Result>;
}

/**
 * Follows an SDK method's result as the cache changes, outside any framework. It works with either cache, or with none.
 * For a document, pass `client.makeQuery(document)`.
 *
 * @example
 * ```ts
 * import { watchQuery } from 'graphql-keel/cache';
 *
 * const products = watchQuery(api.getProducts, { variables: { first: 6 }, pollMs: 60_000 });
 * const stop = products.subscribe(({ data, error }) => console.log(data?.totalCount, error));
 * ```
 */
export function watchQuery<Vars, Data, Result, SoFar = Result>(
  method: Method<Vars, Data, Result> & InParts<SoFar>,
  options?: WatchOptions<NoInfer<Vars>>,
): QueryObserver<SoFar, Vars> {
  // Copied, because the caller's object may go on changing, as a reactive store's does.
  const observer = new Implementation(method as unknown as UntypedMethod, { ...options });
  // A plain object hides what only the hooks use, and works behind a reactive store's `Proxy`.
  return {
    get state() {
      return observer.state;
    },
    subscribe: observer.subscribe,
    refetch: observer.refetch,
  } as QueryObserver<SoFar, Vars>;
}
