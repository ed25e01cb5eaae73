import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import type { CachedOperation } from '../observers/watchable-cache.js';
import type { PreparedDocument, Variables } from '../operation/document.js';
import type { Origin } from './origin.js';
import type { Loss } from './verdict.js';
import type { Watchers } from './watchers.js';
import type { WriteOrder } from './write-order.js';

export interface WriteOutcome {
  readonly hasChanged: boolean;
  /** Present if a query's reply has lost something to a newer fact. */
  readonly loss?: Loss;
}

export interface StoredOperation extends CachedOperation {
  /** Stores what is newer than the cache's own, and has not failed. Each of `errors` has to have a path. */
  store(data: unknown, origin: Origin, errors?: readonly GraphQLErrorJson[]): WriteOutcome;
  /** What it begins with. Two queries that share none of these have no list in common but through an entity. */
  roots(): readonly string[];
  /** Keeps what it has stored from answering a new query. Nobody is told. */
  expire(): void;
  /** Throws if data of this kind can never be stored. */
  check?(data: unknown): void;
}

/** How one kind of cache keeps its data. It tells its `watchers` of each change. */
export interface CacheStorage {
  readonly watchers: Watchers;
  readonly order: WriteOrder;
  /** The optimistic writes, in order. They are run anew at the end of each `change`, and must not throw. */
  readonly layers: Set<() => void>;
  /** Whether one of the layers is running. */
  readonly isInLayer: boolean;
  /** The document to send in place of this one. */
  documentToSend(document: PreparedDocument): PreparedDocument;
  open(document: PreparedDocument, variables: Variables): StoredOperation;
  /** Makes one change of several. Inside it the layers are lifted, and watchers are told nothing. */
  change(change: () => void): void;
  /** With no variables, removes all that the query has cached. */
  removeQuery(document: PreparedDocument, variables?: Variables): void;
  /** Lets nothing that is stored answer a new query. */
  invalidateAll(): void;
  clear(): void;
}

/** Writes a value from the app, or what an updater makes of the cached one. Returns whether anything has changed. */
export function writeFromApp(storage: CacheStorage, operation: StoredOperation, dataOrUpdater: unknown): boolean {
  const isUpdater = typeof dataOrUpdater === 'function';
  let hasChanged = false;
  storage.change(() => {
    const data = isUpdater
      ? (dataOrUpdater as (cached: unknown) => unknown)(operation.read({ includeExpired: true }))
      : dataOrUpdater;
    if (data === undefined) return;
    hasChanged = operation.store(data, storage.order.byApp(isUpdater ? 'edit' : 'value')).hasChanged;
  });
  return hasChanged;
}
