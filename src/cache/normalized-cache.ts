import { ServerView, serverViews } from '../observers/server-view.js';
import { mergeOptions } from '../runtime/merge-options.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';
import { isJsonObject, type JsonObject } from '../runtime/json.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import type { NoInfer } from '../runtime/no-infer.js';
import type { EntityChanges } from './entity-store.js';
import { NormalizedStorage } from './normalized-storage.js';
import { QueryCache, resolveQuery } from './query-cache.js';
import type { Reading } from './read-data.js';
import type { CacheSnapshot } from './snapshot.js';
import type { QuerySource } from './source-resolver.js';

type PossibleTypes = Readonly<Record<string, readonly string[]>>;

export interface NormalizedCacheOptions {
  /** The fields that can identify an object. The first that has a value counts. Default: `['id']`. */
  idFields?: readonly string[];
  /** By type: its own id field, several that identify it together, or `false` for none. */
  keys?: Readonly<Record<string, string | readonly string[] | false>>;
  /** The members of each interface and union, from our plugin or from `fragment-matcher`. */
  possibleTypes?: PossibleTypes | { readonly possibleTypes: PossibleTypes };
  /** The Relay connections whose pages are merged into one list, as `Query.products`. */
  connections?: readonly string[];
  /** How long a field can answer a query. Default: for ever. */
  ttlMs?: number;
  /** What `flush()` gave. One that is damaged or newer throws. */
  initialState?: CacheSnapshot;
}

export interface ReadResult<Data> {
  /** If `partial`, it lacks the fields that are not cached, and is `null` if no root field is. */
  readonly data: Data | null;
  /** What `data` holds of each entity, by key. */
  readonly objects: Record<string, Record<string, unknown>>;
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

function objectsByKey({ keys, objects }: Reading): Record<string, JsonObject> {
  const table: Record<string, JsonObject> = {};
  for (const [index, key] of keys.entries()) {
    const object = objects[index];
    if (object) table[key] = { ...table[key], ...object };
  }
  return table;
}

/** Keeps each entity once, so that every result that mentions it updates every query that shows it. */
export class NormalizedCache extends QueryCache {
  constructor(options?: NormalizedCacheOptions) {
    const defaults = { idFields: ['id'], keys: {}, connections: [] };
    const { idFields, keys, connections, possibleTypes, ttlMs, initialState } = mergeOptions(defaults, options);
    const rules = { idFields, keys, connections, possibleTypes: readPossibleTypes(possibleTypes) };
    const storage = new NormalizedStorage({ rules, ttlMs, initialState });
    super(storage);
    storages.set(this, storage);
    const lasting = { ...options, ttlMs: undefined, initialState: undefined };
    const reopen = (snapshot?: CacheSnapshot): NormalizedCache =>
      new NormalizedCache({ ...lasting, initialState: snapshot });
    serverViews.set(this, new ServerView({ initialState, reopen, flush: () => storage.snapshot() }));
  }

  /** Stores a result, in wire form. Of a mutation or a subscription it keeps only the entities. */
  write<Data, Vars>(source: QuerySource<Data, Vars>, variables: NoInfer<Vars> | undefined, data: NoInfer<Data>): void {
    const query = resolveQuery(this, source, variables);
    storages.get(this).open(query.document, query.variables).write(data);
  }

  /** Reads a query, in wire form. Parts that have not changed since it was last read are the same objects. */
  read<Data, Vars>(source: QuerySource<Data, Vars>, variables?: NoInfer<Vars>): ReadResult<Data> {
    const query = resolveQuery(this, source, variables);
    const reading = storages.get(this).read(query.document, query.variables);
    const { data, partial } = reading;
    const foundNothing = partial && Object.keys(data).length === 0;
    let objects: ReadResult<Data>['objects'] | undefined;
    return {
      data: foundNothing ? null : (data as Data),
      partial,
      get objects() {
        objects ??= objectsByKey(reading);
        return objects;
      },
    };
  }

  /** Calls `listener` after each change to entities. A throw is reported. Returns a function that removes it. */
  listen(listener: (changes: EntityChanges) => unknown): () => void {
    const { listeners } = storages.get(this);
    listeners.add(listener);
    return () => {
      listeners.delete(listener);
    };
  }

  /** An object's key, such as `Product:1`, from its `__typename` and its id fields. */
  identify(object: object): string | undefined {
    return storages.get(this).identify(object as JsonObject);
  }

  /** Removes an entity, given as its key or as an object, or one field of it. `'Query'` is the root. */
  evict(entity: string | object, field?: string): void {
    const key = typeof entity === 'string' ? entity : this.identify(entity);
    if (!key) {
      throw new TypeError(
        "evict cannot tell which entity to remove. Pass a key such as 'Product:1', " +
          'or an object with its __typename and its id fields.',
      );
    }
    if (field) storages.get(this).evictField(key, field);
    else storages.get(this).evictEntity(key);
  }

  /** Removes every entity of a type. */
  evictType(typename: string): void {
    storages.get(this).evictWhere((key) => key.startsWith(`${typename}:`));
  }

  /** Removes the entities that no cached query and no optimistic update leads to. Returns their keys. */
  gc(): string[] {
    const storage = storages.get(this);
    const reachable = storage.reachableKeys();
    return storage.evictWhere((key) => !reachable.has(key));
  }

  flush(): CacheSnapshot {
    return storages.get(this).snapshot();
  }
}

matchAcrossCopies(NormalizedCache, 'NormalizedCache');
