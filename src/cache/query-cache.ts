import type { AuthSession } from '../auth/auth-session.js';
import { onSessionReset } from '../auth/on-session-reset.js';
import type { Cache, CacheCall } from '../client/client-options.js';
import { serverViews } from '../observers/server-view.js';
import type { DataOrUpdater, EntityFragment, QuerySource, UpdatableCache } from '../client/updatable-cache.js';
import { watchableCaches } from '../observers/watchable-cache.js';
import type { PreparedDocument } from '../operation/document.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { originalOf } from '../runtime/original.js';
import { CacheCoordinator } from './cache-coordinator.js';
import type { CacheStorage } from './cache-storage.js';
import type { CacheSnapshot } from './snapshot.js';
import { SourceResolver, type ResolvedQuery } from './source-resolver.js';

interface CacheInternals {
  readonly coordinator: CacheCoordinator;
  readonly sources: SourceResolver;
  readonly joinedSessions: WeakSet<AuthSession>;
}

const internals = /* @__PURE__ */ hiddenSlot<CacheInternals>('cacheInternals');

export function resolveQuery(cache: QueryCache, source: QuerySource, variables: unknown): ResolvedQuery {
  return internals.get(cache).sources.resolve(source, variables);
}

export function resolveFragment(cache: QueryCache, source: EntityFragment): ResolvedQuery {
  return internals.get(cache).sources.resolveFragment(source);
}

/**
 * What {@link NormalizedCache} and {@link ResultCache} have in common. A reset of the client's session empties either.
 */
export abstract class QueryCache implements Cache {
  /** @internal */
  constructor(storage: CacheStorage) {
    // `update` is typed for the larger of the two caches, and says so.
    const coordinator = new CacheCoordinator(storage, this as unknown as UpdatableCache);
    internals.set(this, { coordinator, sources: new SourceResolver(), joinedSessions: new WeakSet() });
    watchableCaches.set(this, coordinator);
  }

  /**
   * Gives a JSON-safe snapshot, for another cache's `initialState`. It leaves out optimistic changes, and empties
   * nothing.
   */
  abstract flush(): CacheSnapshot;

  /** Empties the cache. Watched queries show their old data until they have been fetched again. */
  clear(): void {
    internals.get(this).coordinator.clear();
  }

  /**
   * Marks a query as out of date, for all its variables if none are given. Wherever it is watched, it is fetched again.
   */
  invalidateQuery<Vars>(source: QuerySource<unknown, Vars>, variables?: NoInfer<Vars>): void {
    const query = resolveQuery(this, source, variables);
    const chosenVariables = variables === undefined ? undefined : query.variables;
    internals.get(this).coordinator.invalidateQuery(query.document, chosenVariables);
  }

  /**
   * Writes a query's whole `data`, as the server would send it. A function is given what is cached, without optimistic
   * changes, and changes nothing if it returns `undefined`.
   */
  setQueryData<Data, Vars>(
    source: QuerySource<Data, Vars>,
    variables: NoInfer<Vars> | undefined,
    data: DataOrUpdater<Data>,
  ): void {
    internals.get(this).coordinator.setQueryData(resolveQuery(this, source, variables), data);
  }

  /** Answers a call by its fetch policy. `GraphQLClient` calls this, so you need not. */
  handle(call: CacheCall, send: (call: CacheCall) => Promise<unknown>): Promise<unknown> {
    this.join(call.options.session);
    return internals.get(this).coordinator.handle(call, send);
  }

  /** Has a subscription's results stored. `SubscriptionClient` calls this, so you need not. */
  adaptSubscription(document: PreparedDocument, session: AuthSession): PreparedDocument {
    this.join(session);
    return internals.get(this).coordinator.adaptSubscription(document);
  }

  /** Has each reset of the session empty the cache. `GraphQLClient` calls this, so you need not. */
  join(session: AuthSession): void {
    const { joinedSessions } = internals.get(this);
    if (joinedSessions.has(originalOf(session))) return;
    joinedSessions.add(originalOf(session));
    onSessionReset(session, () => {
      serverViews.find(this)?.forget();
      this.clear();
    });
  }
}

matchAcrossCopies(QueryCache, 'QueryCache');
