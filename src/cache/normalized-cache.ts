import { ServerView, serverViews } from '../observers/server-view.js';
import type { DataOrUpdater, EntityFragment, QuerySource, UpdatableCache } from '../client/updatable-cache.js';
import { watchableCaches } from '../observers/watchable-cache.js';
import type { Variables } from '../operation/document.js';
import { mergeOptions } from '../runtime/merge-options.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';
import { isJsonObject } from '../runtime/json.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { writeFromApp, type StoredOperation } from './cache-storage.js';
import { warnOfUnknownOptions, warnOfUnmatchedConnections } from './check-options.js';
import { ROOT, type EntityChanges } from './entity-store.js';
import { observeFragment, type FragmentObserver } from './fragment-observer.js';
import { NormalizedStorage } from './normalized-storage.js';
import { QueryCache, resolveFragment, resolveQuery } from './query-cache.js';
import { withObjects } from './read-objects.js';
import type { CacheSnapshot } from './snapshot.js';
import type { ResolvedQuery } from './source-resolver.js';

/**
 * The names of the object types behind each interface and union.
 *
 * @inline
 */
type PossibleTypes = Readonly<Record<string, readonly string[]>>;

/** The argument of {@link NormalizedCache}'s constructor. */
export interface NormalizedCacheOptions {
  /**
   * The fields that can hold an object's id. The first that has a value counts.
   *
   * @defaultValue `['id']`
   */
  idFields?: readonly string[];
  /**
   * Replaces `idFields` for some types: with one field, several that identify an object together, or `false` for none.
   */
  keys?: Readonly<Record<string, string | readonly string[] | false>>;
  /**
   * The members of each interface and union, from the plugin's `emit: possibleTypes` or Codegen's `fragment-matcher`.
   * The cache needs them to tell which fragments apply to an object.
   *
   * @defaultValue They are learnt from replies.
   */
  possibleTypes?:
    | PossibleTypes
    | {
        /** The same table, where `fragment-matcher` puts it. */
        readonly possibleTypes: PossibleTypes;
      };
  /**
   * The Relay connections whose pages are merged into one list, each written as `Query.products`.
   *
   * @defaultValue None, so each page is stored on its own.
   */
  connections?: readonly string[];
  /**
   * The fields that return one entity by its id, so that an entity which a list has cached can answer them. Give the
   * entity's type, as in `{ 'Query.product': 'Product' }`, or a function from the field's arguments to the entity's
   * key, or to an object with its `__typename` and id.
   *
   * @defaultValue None.
   */
  lookups?: Readonly<Record<string, string | ((args: Variables) => string | object | undefined)>>;
  /**
   * The name of the schema's root query type. An object of that type inside a reply is stored as the root.
   *
   * @defaultValue `'Query'`
   */
  queryType?: string;
  /**
   * How long a cached field can answer a query.
   *
   * @defaultValue No limit.
   */
  ttlMs?: number;
  /** A snapshot from `flush()` to start with. The constructor throws if it is damaged or in a newer format. */
  initialState?: CacheSnapshot;
}

/** What {@link NormalizedCache.read} returns. */
export interface ReadResult<Data> {
  /** The query's data. If `partial`, it lacks the fields that are not cached, and is `null` if no root field is. */
  readonly data: Data | null;
  /** The fields that `data` has of each entity, by the entity's key. */
  readonly objects: Record<string, Record<string, unknown>>;
  /** Whether the query selects something that is not cached. */
  readonly partial: boolean;
}

const storages = /* @__PURE__ */ hiddenSlot<NormalizedStorage>('normalizedStorage');

function readPossibleTypes(given: NormalizedCacheOptions['possibleTypes']): PossibleTypes | undefined {
  const possibleTypes = (isJsonObject(given?.possibleTypes) ? given.possibleTypes : given) as PossibleTypes | undefined;
  for (const [typename, members] of Object.entries(possibleTypes ?? {})) {
    if (!Array.isArray(members)) {
      throw new TypeError(
        `NormalizedCache was given possibleTypes in which ${typename} is not a list. ` +
          "Give each interface and union the names of its members, as in { Node: ['User', 'Post'] }.",
      );
    }
  }
  return possibleTypes;
}

function readLookups(lookups: NonNullable<NormalizedCacheOptions['lookups']>): typeof lookups {
  for (const [field, lookup] of Object.entries(lookups)) {
    if (!/^\w+\.\w+$/.test(field) || (typeof lookup !== 'string' && typeof lookup !== 'function')) {
      throw new TypeError(
        `NormalizedCache cannot use the entry ${field} of lookups. ` +
          "Give a type and a field the name of a type, as in { 'Query.product': 'Product' }, or a function.",
      );
    }
  }
  return lookups;
}

function keyOf(cache: NormalizedCache, entity: string | object, action: { method: string; verb: string }): string {
  const key = typeof entity === 'string' ? entity : cache.identify(Object(entity) as object);
  if (key) return key;
  throw new TypeError(
    `${action.method} cannot tell which entity to ${action.verb}. Pass a key such as 'Product:1', ` +
      'or an object with its __typename and its id fields.',
  );
}

function openFragment(
  cache: NormalizedCache,
  source: EntityFragment,
  entity: string,
): ResolvedQuery & { operation: StoredOperation } {
  const { document, variables } = resolveFragment(cache, source);
  return { document, variables, operation: storages.get(cache).openFragment(document, variables, entity) };
}

/** The data for a fragment, with the type and the id that its entity was named by. */
function withIdentity(cache: NormalizedCache, { entity }: EntityFragment, data: unknown): unknown {
  if (typeof data !== 'object' || data === null) return data;
  const key = typeof entity === 'string' ? entity : cache.identify(entity);
  const whole = { __typename: key?.split(':')[0], ...data };
  const ownKey = cache.identify(whole);
  if (ownKey === undefined || ownKey === key) return whole;
  throw new TypeError(
    `writeFragment was told to write ${String(key)}, and given the data of ${ownKey}. Name that entity.`,
  );
}

/**
 * A cache that stores each entity (an object with an id) once, so that a mutation or an event updates every query that
 * shows it. Its methods take and return data as the server sends it, before any codec or converter.
 *
 * @example
 * ```ts
 * import { NormalizedCache } from 'graphql-keel/cache';
 *
 * const cache = new NormalizedCache({ connections: ['Query.products'] });
 * const api = new Api(url, { cache, authentication });
 *
 * cache.invalidate({ __typename: 'Product', id: '1' }); // the queries that show it are fetched again
 * ```
 */
export class NormalizedCache extends QueryCache implements UpdatableCache {
  /** Makes a cache for one user, to pass to each of their clients as its `cache` option. */
  constructor(options?: NormalizedCacheOptions) {
    const defaults = { idFields: ['id'], keys: {}, connections: [], lookups: {}, queryType: ROOT };
    const { idFields, keys, connections, lookups, queryType, possibleTypes, ttlMs, initialState } = mergeOptions(
      defaults,
      options,
    );
    warnOfUnknownOptions('NormalizedCache', options, [
      ...Object.keys(defaults),
      'possibleTypes',
      'ttlMs',
      'initialState',
    ]);
    warnOfUnmatchedConnections(connections);
    const rules = {
      idFields,
      keys,
      connections,
      queryType,
      lookups: readLookups(lookups),
      possibleTypes: readPossibleTypes(possibleTypes),
    };
    const storage = new NormalizedStorage({ rules, ttlMs, initialState });
    super(storage);
    storages.set(this, storage);
    const lasting = { ...options, ttlMs: undefined, initialState: undefined };
    const reopen = (snapshot?: CacheSnapshot): NormalizedCache =>
      new NormalizedCache({ ...lasting, initialState: snapshot });
    serverViews.set(this, new ServerView({ initialState, reopen, flush: () => storage.snapshot() }));
  }

  /** Stores an operation's whole `data`. Of a mutation or a subscription it keeps only the entities. */
  write<Data, Vars>(source: QuerySource<Data, Vars>, variables: NoInfer<Vars> | undefined, data: NoInfer<Data>): void {
    const query = resolveQuery(this, source, variables);
    storages.get(this).open(query.document, query.variables).write(data);
  }

  /** Reads a query without fetching. The parts that have not changed since it was last read are the same objects. */
  read<Data, Vars>(source: QuerySource<Data, Vars>, variables?: NoInfer<Vars>): ReadResult<Data> {
    const query = resolveQuery(this, source, variables);
    const reading = storages.get(this).read(query.document, query.variables);
    const { data, partial } = reading;
    const foundNothing = partial && Object.keys(data).length === 0;
    return withObjects({ data: foundNothing ? null : (data as Data), partial }, reading);
  }

  /** Gives a fragment's fields of one entity, even expired ones, or `undefined` if any is not cached. */
  readFragment<Data>(source: EntityFragment<Data>): Data | undefined {
    const key = keyOf(this, source.entity, { method: 'readFragment', verb: 'read' });
    return openFragment(this, source, key).operation.read({ includeExpired: true }) as Data | undefined;
  }

  /** Writes a fragment's fields of one entity. A function is given what is cached, without optimistic changes. */
  writeFragment<Data>(source: EntityFragment<Data>, data: DataOrUpdater<Data>): void {
    const key = keyOf(this, source.entity, { method: 'writeFragment', verb: 'write' });
    const complete = (given: unknown): unknown => withIdentity(this, source, given);
    const dataOrUpdater =
      typeof data === 'function'
        ? (cached: Data) => complete((data as (cached: Data) => unknown)(cached))
        : complete(data);
    writeFromApp(storages.get(this), openFragment(this, source, key).operation, dataOrUpdater);
  }

  /** Follows a fragment's fields of one entity. While it has subscribers, `gc` keeps them. */
  watchFragment<Data>(source: EntityFragment<Data>): FragmentObserver<Data> {
    const key = keyOf(this, source.entity, { method: 'watchFragment', verb: 'watch' });
    return observeFragment(watchableCaches.get(this), openFragment(this, source, key)) as FragmentObserver<Data>;
  }

  /** Calls `listener` after each change to entities. A throw is only logged. Returns a function that removes it. */
  listen(listener: (changes: EntityChanges) => unknown): () => void {
    const { listeners } = storages.get(this);
    listeners.add(listener);
    return () => {
      listeners.delete(listener);
    };
  }

  /** Gives an object's key, such as `Product:1`, from its `__typename` and id, or `undefined` if it has none. */
  identify(object: object): string | undefined {
    return storages.get(this).identify(object);
  }

  /**
   * Removes an entity, or one field of it. Watched queries drop it from their lists, and fetch again if they need it
   * elsewhere.
   *
   * @param entity - A key, or an object with its `__typename` and id. The key of the root is `'Query'`.
   */
  evict(entity: string | object, field?: string): void {
    const key = keyOf(this, entity, { method: 'evict', verb: 'remove' });
    storages.get(this).evict({ entity: key, field: field === '' ? undefined : field });
  }

  /** Removes every entity of a type, as `evict` does. */
  evictType(typename: string): void {
    storages.get(this).evictType(typename);
  }

  /** Marks an entity, or one field of it, as out of date. Watched queries go on showing it while they fetch again. */
  invalidate(entity: string | object, field?: string): void {
    storages.get(this).invalidate([{ entity: keyOf(this, entity, { method: 'invalidate', verb: 'mark' }), field }]);
  }

  /** Marks every entity of a type as out of date, as `invalidate` does. */
  invalidateType(typename: string): void {
    storages.get(this).invalidateType(typename);
  }

  /**
   * Frees memory, which the cache never does by itself. It removes the expired and invalidated fields that nobody
   * watches, and then the entities that no query, watched fragment or optimistic update leads to. Returns the keys of
   * those entities.
   */
  gc(): string[] {
    return storages.get(this).collectGarbage();
  }

  /**
   * Gives a JSON-safe snapshot, for another cache's `initialState`. It leaves out optimistic changes, and empties
   * nothing.
   */
  flush(): CacheSnapshot {
    return storages.get(this).snapshot();
  }
}

matchAcrossCopies(NormalizedCache, 'NormalizedCache');
