import type { PreparedDocument, Variables } from '../operation/document.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';

export interface CacheReadOptions {
  /** Also takes what is too old to answer a new query. */
  readonly includeExpired?: boolean;
  readonly withoutOptimistic?: boolean;
}

/** One operation with its variables, as a cache sees it. All data is in wire form. */
export interface CachedOperation {
  /** What the last `read` looked at. */
  readonly dependencies: ReadonlySet<string>;
  /** All the data in a copy of its own, or `undefined`. */
  read(options?: CacheReadOptions): unknown;
  write(data: unknown): void;
}

/** A `removal` takes data away on purpose. A `write` may push some out by accident. */
export type ChangeCause = 'write' | 'removal';

export interface Watcher {
  readonly document: PreparedDocument;
  readonly variables: Variables;
  readonly operation: CachedOperation;
  changed(cause: ChangeCause): void;
}

/** What an observer needs of a cache. */
export interface WatchableCache {
  /** The observers whose refetching has led to the write that is under way. */
  repairers: readonly object[];
  open(document: PreparedDocument, variables: Variables): CachedOperation;
  /** Returns a function that ends the watch. */
  watch(watcher: Watcher): () => void;
}

/** Filled by the package's own caches. A user's own `Cache` cannot be watched. */
export const watchableCaches = /* @__PURE__ */ hiddenSlot<WatchableCache>('watchableCache');
