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

/** What both caches share: fetch policies, watchers, and the tie to the session. */
export abstract class QueryCache implements Cache {
  /** @internal */
  constructor(storage: CacheStorage) {
    // `update` is typed for the larger of the two caches, and says so.
    const coordinator = new CacheCoordinator(storage, this as unknown as UpdatableCache);
    internals.set(this, { coordinator, sources: new SourceResolver(), joinedSessions: new WeakSet() });
    watchableCaches.set(this, coordinator);
  }

  /** A JSON-safe snapshot, for `initialState`. Optimistic data is not in it. */
  abstract flush(): CacheSnapshot;

  /** Forgets everything. Watched queries are fetched again. `session.reset()` does this too. */
  clear(): void {
    internals.get(this).coordinator.clear();
  }

  /** Drops a query, for all its variables if none are given, and fetches it again wherever it is watched. */
  invalidateQuery<Vars>(source: QuerySource<unknown, Vars>, variables?: NoInfer<Vars>): void {
    const query = resolveQuery(this, source, variables);
    const chosenVariables = variables === undefined ? undefined : query.variables;
    internals.get(this).coordinator.invalidateQuery(query.document, chosenVariables);
  }

  /** Writes a query's whole `data`, in wire form. An updater is given what is cached, less optimistic data; `undefined` changes nothing. */
  setQueryData<Data, Vars>(
    source: QuerySource<Data, Vars>,
    variables: NoInfer<Vars> | undefined,
    data: DataOrUpdater<Data>,
  ): void {
    internals.get(this).coordinator.setQueryData(resolveQuery(this, source, variables), data);
  }

  /** Called by `GraphQLClient` for each call. */
  handle(call: CacheCall, send: (call: CacheCall) => Promise<unknown>): Promise<unknown> {
    this.join(call.options.session);
    return internals.get(this).coordinator.handle(call, send);
  }

  /** Called by `SubscriptionClient` for each subscription that it defines. */
  adaptSubscription(document: PreparedDocument, session: AuthSession): PreparedDocument {
    this.join(session);
    return internals.get(this).coordinator.adaptSubscription(document);
  }

  /** Called by `GraphQLClient` when it is made. From then on, a reset of the session clears the cache. */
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
