export { CacheMissError } from '../errors/cache-miss-error.js';
export type { EntityChanges } from './entity-store.js';
export { NormalizedCache, type NormalizedCacheOptions, type ReadResult } from './normalized-cache.js';
export type { QueryCache } from './query-cache.js';
export { watchQuery, type QueryObserver, type QueryState, type WatchOptions } from '../observers/query-observer.js';
export { ResultCache, type ResultCacheOptions } from './result-cache.js';
export type { ResultStore, StoredResult } from './result-storage.js';
export type { CacheSnapshot } from './snapshot.js';
export type { QuerySource } from './source-resolver.js';
