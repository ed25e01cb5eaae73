import { ServerView, serverViews } from '../observers/server-view.js';
import { mergeOptions } from '../runtime/merge-options.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { warnOfUnknownOptions } from './check-options.js';
import { QueryCache } from './query-cache.js';
import { ResultStorage, type ResultStore } from './result-storage.js';
import type { CacheSnapshot } from './snapshot.js';

/** The argument of {@link ResultCache}'s constructor. */
export interface ResultCacheOptions {
  /**
   * How many results are kept. The one that was used longest ago goes first.
   *
   * @defaultValue 1,000
   */
  maxSize?: number;
  /**
   * How long a cached result can answer a query.
   *
   * @defaultValue No limit.
   */
  ttlMs?: number;
  /**
   * Where the results are kept.
   *
   * @defaultValue A `Map`.
   */
  store?: ResultStore;
  /** A snapshot from `flush()` to start with. The constructor throws if it is damaged or in a newer format. */
  initialState?: CacheSnapshot;
}

const storages = /* @__PURE__ */ hiddenSlot<ResultStorage>('resultStorage');

/**
 * A cache that stores whole results, by operation and variables. It does not look inside them, so a mutation changes it
 * only through its `update` option.
 *
 * @example
 * ```ts
 * import { ResultCache } from 'graphql-keel/cache';
 *
 * const api = new Api(url, { cache: new ResultCache({ ttlMs: 60_000 }) });
 * ```
 */
export class ResultCache extends QueryCache {
  /** Makes a cache for one user, to pass to their client as its `cache` option. */
  constructor(options?: ResultCacheOptions) {
    const defaults = { maxSize: 1000, ttlMs: Infinity, store: new Map() };
    warnOfUnknownOptions('ResultCache', options, [...Object.keys(defaults), 'initialState']);
    const storage = new ResultStorage(mergeOptions(defaults, options));
    super(storage);
    storages.set(this, storage);
    const reopen = (initialState?: CacheSnapshot): ResultCache => new ResultCache({ maxSize: Infinity, initialState });
    serverViews.set(
      this,
      new ServerView({ initialState: options?.initialState, reopen, flush: () => storage.snapshot() }),
    );
  }

  /** Removes the results that have expired and that nobody watches. Returns how many. */
  gc(): number {
    return storages.get(this).collectGarbage();
  }

  /**
   * Gives a JSON-safe snapshot, for another cache's `initialState`. It leaves out optimistic changes, and empties
   * nothing.
   */
  flush(): CacheSnapshot {
    return storages.get(this).snapshot();
  }
}

matchAcrossCopies(ResultCache, 'ResultCache');
