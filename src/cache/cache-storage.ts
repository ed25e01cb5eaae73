import type { CachedOperation } from '../observers/watchable-cache.js';
import type { PreparedDocument, Variables } from '../operation/document.js';
import type { Watchers } from './watchers.js';

/** Optimistic data that is on show. Only the first of these calls has an effect. */
export interface OptimisticUpdate {
  /** Puts the real data in its place. */
  confirm(data: unknown): void;
  withdraw(): void;
}

/** How one kind of cache keeps its data. It tells its `watchers` of each change. */
export interface CacheStorage {
  readonly watchers: Watchers;
  /** The document to send in place of this one. */
  documentToSend(document: PreparedDocument): PreparedDocument;
  open(document: PreparedDocument, variables: Variables): CachedOperation;
  /** With no variables, removes all that the query has cached. */
  removeQuery(document: PreparedDocument, variables?: Variables): void;
  clear(): void;
  showOptimistic?(document: PreparedDocument, variables: Variables, data: unknown): OptimisticUpdate;
}
