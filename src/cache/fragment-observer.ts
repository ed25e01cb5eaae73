import type { CachedOperation, WatchableCache } from '../observers/watchable-cache.js';
import { guard } from '../runtime/guard.js';
import { share } from '../runtime/share.js';
import type { ResolvedQuery } from './source-resolver.js';

/** What {@link FragmentObserver} and `useFragment` show of an entity. */
export interface FragmentState<Data> {
  /** The fragment's fields as the server sent them, or `undefined` while the cache lacks any of them. */
  readonly data?: Data;
}

/** Follows some fields of one entity, as {@link NormalizedCache.watchFragment} returns it. It never fetches. */
export interface FragmentObserver<Data> {
  /** The current state, which is a new object after each change. */
  readonly state: FragmentState<Data>;
  /** Calls `listener` with each new state. A throw is only logged. Returns a function that unsubscribes. */
  readonly subscribe: (listener: (state: FragmentState<Data>) => unknown) => () => void;
}

/** It keeps nothing that the cache does not have, so a reset needs no handling of its own. */
export function observeFragment(
  cache: WatchableCache,
  fragment: ResolvedQuery & { readonly operation: CachedOperation },
): FragmentObserver<unknown> {
  let state: FragmentState<unknown> = { data: undefined };

  function read(): FragmentState<unknown> {
    const data = share(state.data, fragment.operation.read({ includeExpired: true }));
    if (data !== state.data) state = { data };
    return state;
  }

  return {
    get state() {
      return read();
    },
    subscribe(listener) {
      let told = read();
      const changed = (): void => {
        if (read() === told) return;
        told = state;
        guard("A fragment's listener", () => listener(state));
      };
      return cache.watch({ ...fragment, changed });
    },
  };
}
