export { CacheMissError } from './cache-miss-error.js';
export type { EntityChanges } from './entity-store.js';
export { NormalizedCache, type NormalizedCacheOptions, type ReadResult } from './normalized-cache.js';
export type { QueryCache, QuerySource } from './query-cache.js';
export { watchQuery, type QueryObserver, type QueryState, type WatchOptions } from './query-observer.js';
export { ResultCache, type ResultCacheOptions, type ResultStore, type StoredResult } from './result-cache.js';
export type { CacheSnapshot } from './snapshot.js';
