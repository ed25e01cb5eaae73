import type { CachedOperation, WatchableCache } from '../observers/watchable-cache.js';
import { guard } from '../runtime/guard.js';
import { share } from '../runtime/share.js';
import type { ResolvedQuery } from './source-resolver.js';

export interface FragmentState<Data> {
  /** In wire form. It is `undefined` while the cache lacks the entity or any of the fields. */
  readonly data?: Data;
}

/** One entity's fields as they change. It only reads the cache, and never fetches. */
export interface FragmentObserver<Data> {
  /** A new object after each change. */
  readonly state: FragmentState<Data>;
  /** A throw is reported. Returns a function that unsubscribes. */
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
