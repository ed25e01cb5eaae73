import type { UntypedMethod } from '../client/method-definition.js';
import type { InParts, Method } from '../client/method.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { QueryObserver as Implementation } from './query-observer.js';
import type { Refetch, WatchOptions } from './query-options.js';
import type { QueryState } from './query-state.js';

/** A query's state as it changes. It fetches and follows the cache only while it has subscribers. */
export interface QueryObserver<Result, Vars = never> {
  /** A new object after each change. */
  readonly state: QueryState<Result>;
  /** A throw is reported. Returns a function that unsubscribes; the last to do so aborts the request. */
  readonly subscribe: (listener: (state: QueryState<Result>) => unknown) => () => void;
  /** Asks the network, in place of any request under way. Resolves with the state after it, and never rejects. */
  readonly refetch: Refetch<Vars, Result>;
}

/** Watches an SDK method's result, with either cache or with none. For a document, pass `client.makeQuery(document)`. */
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
