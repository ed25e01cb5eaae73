import { ServerView, serverViews } from '../observers/server-view.js';
import { mergeOptions } from '../runtime/merge-options.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { QueryCache } from './query-cache.js';
import { ResultStorage, type ResultStore } from './result-storage.js';
import type { CacheSnapshot } from './snapshot.js';

export interface ResultCacheOptions {
  /** How many results are kept. The one used longest ago goes first. Default: 1,000. */
  maxSize?: number;
  /** How long a result can answer a query. Default: for ever. */
  ttlMs?: number;
  /** Default: a `Map`. */
  store?: ResultStore;
  /** What `flush()` gave. One that is damaged or newer throws. */
  initialState?: CacheSnapshot;
}

const storages = /* @__PURE__ */ hiddenSlot<ResultStorage>('resultStorage');

/** Keeps whole results by operation and variables. It knows nothing of entities, so only a mutation's `update` changes it. */
export class ResultCache extends QueryCache {
  constructor(options?: ResultCacheOptions) {
    const storage = new ResultStorage(mergeOptions({ maxSize: 1000, ttlMs: Infinity, store: new Map() }, options));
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

  flush(): CacheSnapshot {
    return storages.get(this).snapshot();
  }
}

matchAcrossCopies(ResultCache, 'ResultCache');
