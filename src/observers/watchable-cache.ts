import type { CallObserver } from '../client/method-definition.js';
import type { PreparedDocument, Variables } from '../operation/document.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';

export interface CacheReadOptions {
  /**
   * Reads for a watcher: also takes what has expired or been invalidated, and has `null` for a missing field that
   * failed in the query's last reply.
   */
  readonly includeExpired?: boolean;
}

/** One operation with its variables, as a cache sees it. All data is in wire form. */
export interface CachedOperation {
  /** What the last `read` looked at. */
  readonly dependencies: ReadonlySet<string>;
  /** Whether the last `read` met a later page of a connection, which the cache merges into the first. */
  readonly isLaterPage?: boolean;
  /** All the data in a copy of its own, or `undefined`. */
  read(options?: CacheReadOptions): unknown;
  write(data: unknown): void;
  /** Whether some of its data has been invalidated. A watcher that was away, and so was not told, fetches again. */
  isStale?(): boolean;
  /** Whether fields failed in its last reply. What a watcher then reads is partial, so the reply's error still holds. */
  hasFailedFields?(): boolean;
}

/**
 * - `write`: data has changed, and some may have been pushed out by accident.
 * - `removal`: data was taken away on purpose.
 * - `stale`: the data was invalidated, or a reply lost part of itself to a newer fact. The watcher shows what it can
 *   read and fetches again, even while its own reply is being cached. The cache sees to it that this does not loop.
 */
export type ChangeCause = 'write' | 'removal' | 'stale';

export interface Watcher {
  readonly document: PreparedDocument;
  readonly variables: Variables;
  readonly operation: CachedOperation;
  /** `writer` follows the call whose reply made the change, if an observer made that call. */
  readonly changed: (cause: ChangeCause, writer?: CallObserver) => void;
}

/** What an observer needs of a cache. */
export interface WatchableCache {
  open(document: PreparedDocument, variables: Variables): CachedOperation;
  /** Returns a function that ends the watch. */
  watch(watcher: Watcher): () => void;
}

/** Filled by the package's own caches. A user's own `Cache` cannot be watched. */
export const watchableCaches = /* @__PURE__ */ hiddenSlot<WatchableCache>('watchableCache');
