/**
 * Two caches for a client's `cache` option, {@link NormalizedCache} and {@link ResultCache}, and {@link watchQuery} to
 * follow a result.
 *
 * @module graphql-keel/cache
 */

export { CacheMissError } from '../errors/cache-miss-error.js';
export { cacheOf } from './cache-of.js';
export type { EntityChanges } from './entity-store.js';
export { NormalizedCache, type NormalizedCacheOptions, type ReadResult } from './normalized-cache.js';
export type { QueryCache } from './query-cache.js';
export type { WatchOptions } from '../observers/query-options.js';
export type { QueryState } from '../observers/query-state.js';
export { watchQuery, type QueryObserver } from '../observers/watch-query.js';
export { ResultCache, type ResultCacheOptions } from './result-cache.js';
export type { ResultStore, StoredResult } from './result-storage.js';
export type { CacheSnapshot } from './snapshot.js';
export type { EntityFragment, QuerySource } from '../client/updatable-cache.js';
export type { FragmentObserver, FragmentState } from './fragment-observer.js';
