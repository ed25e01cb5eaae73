import { checkOption, mergeOptions } from '../runtime/check-options.js';
import { guard } from '../runtime/guard.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import type { PreparedDocument, Variables } from '../operation/document.js';
import { EntityStore, ROOT, type Difference, type EntityChanges } from './entity-store.js';
import { cloneJson, isJsonObject, type JsonObject } from './json.js';
import { fieldName, visitLinks } from './links.js';
import { parseSelections } from './parse-selections.js';
import { identifier, planOperation, type PlanRules, type Shape } from './plan.js';
import { QueryCache, type CachedOperation, type QuerySource } from './query-cache.js';
import { readData } from './read-data.js';
import { share } from './share.js';
import { FORMAT_VERSION, openSnapshot, type CacheSnapshot } from './snapshot.js';
import { writeData, type Timestamps } from './write-data.js';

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

/** A compiled operation, with its last result so that the next can share what has not changed. */
interface Compiled {
  readonly shape: Shape;
  last?: JsonObject;
}

const COMPILED_CAPACITY = 200;

/** Keeps each entity once, so that every result that mentions it updates every query that shows it. */
export class NormalizedCache extends QueryCache {
  readonly #store = new EntityStore();
  readonly #listeners = new Set<(changes: EntityChanges) => unknown>();
  readonly #compiled = new Map<string, Compiled>();
  readonly #rules: PlanRules;
  readonly #timestamps?: Timestamps;
  readonly #isExpired?: (entity: string, field: string) => boolean;

  constructor(options?: NormalizedCacheOptions) {
    super();
    const {
      possibleTypes: types,
      ttlMs,
      initialState,
      ...rules
    } = mergeOptions({ idFields: ['id'], keys: {}, connections: [] }, options);
    const possibleTypes = (isJsonObject(types?.possibleTypes) ? types.possibleTypes : types) as
      PossibleTypes | undefined;
    checkOption(Object.values(possibleTypes ?? {}).every(Array.isArray), 'possibleTypes', 'lists of type names');
    this.#rules = { ...rules, possibleTypes };

    const snapshot = initialState && openSnapshot(initialState, 'normalized', visitLinks);
    for (const [key, fields] of snapshot?.entries ?? []) this.#store.base.set(key, fields);
    if (ttlMs === undefined) return;
    const timestamps = (this.#timestamps = new Map(snapshot?.writtenAt));
    // A snapshot with no times, as from a server-rendered page, counts from now.
    const loadedAt = Date.now();
    this.#isExpired = (entity, field) =>
      Date.now() - ((timestamps.get(entity)?.[field] as number | undefined) ?? loadedAt) >= ttlMs;
  }

  /** Stores a result, in wire form. Of a mutation or a subscription it keeps only the entities. */
  write<Data, Vars>(source: QuerySource<Data, Vars>, variables: NoInfer<Vars> | undefined, data: NoInfer<Data>): void {
    this.open(...this.resolve(source, variables)).write(data);
  }

  /** Reads a query, in wire form. Parts that have not changed since it was last read are the same objects. */
  read<Data, Vars>(source: QuerySource<Data, Vars>, variables?: NoInfer<Vars>): ReadResult<Data> {
    const compiled = this.#compile(...this.resolve(source, variables));
    const { partial, keys, objects, ...reading } = readData(this.#store, compiled.shape, {
      isExpired: this.#isExpired,
    });
    // The result is built anew and then compared, so a caller who has changed the last one harms nobody.
    const data = (compiled.last = share(compiled.last, reading.data));
    let byKey: ReadResult<Data>['objects'] | undefined;
    return {
      data: (partial && !Object.keys(data).length ? null : data) as Data | null,
      partial,
      get objects() {
        if (byKey) return byKey;
        const table: typeof this.objects = (byKey = {});
        keys.forEach((key, index) => objects[index] && (table[key] = { ...table[key], ...objects[index] }));
        return table;
      },
    };
  }

  /** Calls `listener` after each change to entities. A throw is reported. Returns a function that removes it. */
  listen(listener: (changes: EntityChanges) => unknown): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** An object's key, such as `Product:1`, from its `__typename` and its id fields. */
  identify(object: object): string | undefined {
    return identifier(
      this.#rules,
      (object as { __typename?: string }).__typename,
      (name) => name,
    )(object as JsonObject);
  }

  /** Removes an entity, given as its key or as an object, or one field of it. `'Query'` is the root. */
  evict(entity: string | object, field?: string): void {
    const key = typeof entity === 'string' ? entity : this.identify(entity);
    checkOption(key, 'What is evicted', 'a key, or an object with __typename and id');
    this.#change(() => this.#remove(key, field ? (stored) => fieldName(stored) === field : undefined), true);
  }

  /** Removes every entity of a type. */
  evictType(typename: string): void {
    this.#removeAll((key) => key.startsWith(`${typename}:`));
  }

  /** Removes the entities that no cached query and no optimistic update leads to. Returns their keys. */
  gc(): string[] {
    const reached = new Set([ROOT]);
    for (const key of reached) {
      for (const fields of [this.#store.get(key), this.#store.base.get(key)])
        if (fields) visitLinks(fields, (link) => reached.add(link));
    }
    return this.#removeAll((key) => !reached.has(key));
  }

  flush(): CacheSnapshot {
    const writtenAt = this.#timestamps && Object.fromEntries(this.#timestamps);
    return cloneJson({
      version: FORMAT_VERSION,
      kind: 'normalized',
      entries: Object.fromEntries(this.#store.base),
      writtenAt,
    });
  }

  /** @internal */
  open(document: PreparedDocument, variables: Variables): CachedOperation {
    let compiled: Compiled | undefined;
    const compile = (): Compiled => (compiled ??= this.#compile(document, variables));
    let keys: string[] = [];
    let dependencies: Set<string> | undefined;
    return {
      get dependencies() {
        return (dependencies ??= new Set(keys));
      },
      read: (expiredToo, withoutOptimistic) => {
        const source = withoutOptimistic ? this.#store.base : this.#store;
        const reading = readData(source, compile().shape, {
          isExpired: expiredToo ? undefined : this.#isExpired,
          withLaterPages: expiredToo,
        });
        ({ keys } = reading);
        dependencies = undefined;
        return reading.partial ? undefined : reading.data;
      },
      write: (data) => this.#change(this.#writer(document, compile(), data, this.#timestamps)),
    };
  }

  /** @internal */
  protected override adapt(document: PreparedDocument): PreparedDocument {
    return parseSelections(document).withTypenames;
  }

  /** @internal */
  protected override assume(document: PreparedDocument, variables: Variables, data: unknown): (real?: unknown) => void {
    const compiled = this.#compile(document, variables);
    const { layers } = this.#store;
    const layer = this.#writer(document, compiled, cloneJson(data));
    this.#change(() => layers.add(layer));
    // In one change, so that no watcher sees the old value between the guess and the truth.
    return (real) => {
      if (layers.delete(layer))
        this.#change(real ? this.#writer(document, compiled, real, this.#timestamps) : () => undefined);
    };
  }

  /** @internal */
  protected drop(document?: PreparedDocument, variables?: Variables): void {
    if (document) {
      const { fields } = planOperation(document, variables, this.#rules);
      const isSelected = (stored: string): boolean =>
        fields.some(({ key, name }) => (variables ? key === stored : name === fieldName(stored)));
      this.#change(() => this.#remove(ROOT, isSelected), true);
    } else {
      this.#store.layers.clear();
      this.#compiled.clear();
      this.#removeAll(() => true);
    }
  }

  #compile(document: PreparedDocument, variables: Variables): Compiled {
    const key = canonicalKey([document.name, variables]) + document.text;
    const compiled = this.#compiled.get(key) ?? { shape: planOperation(document, variables, this.#rules) };
    this.#compiled.delete(key);
    const [oldest] = this.#compiled.set(key, compiled).keys();
    if (this.#compiled.size > COMPILED_CAPACITY) this.#compiled.delete(oldest as string);
    return compiled;
  }

  #writer({ kind }: PreparedDocument, { shape }: Compiled, data: unknown, timestamps?: Timestamps): () => void {
    checkOption(data && typeof data === 'object', 'The data to cache', 'an object');
    const root = kind === 'query' ? ROOT : undefined;
    return () => {
      try {
        writeData(this.#store, data as JsonObject, { shape, root, timestamps });
      } catch (error) {
        // What was there is older than the reply that could not be stored.
        if (root) this.#remove(root, (stored) => shape.fields.some(({ key }) => key === stored));
        throw error;
      }
    };
  }

  #remove(key: string, isChosen?: (storedKey: string) => boolean): void {
    const fields = this.#store.get(key);
    if (!isChosen) this.#timestamps?.delete(key);
    if (fields)
      this.#store.set(
        key,
        isChosen && Object.fromEntries(Object.entries(fields).filter(([stored]) => !isChosen(stored))),
      );
  }

  #removeAll(isChosen: (key: string) => boolean): string[] {
    const keys = [...this.#store.base.keys()].filter(isChosen);
    this.#change(() => keys.forEach((key) => this.#remove(key)), true);
    return keys;
  }

  #change(change: () => unknown, dropped?: boolean): void {
    const tell = ({ touched, changes }: Difference): void => {
      this.notify(touched, dropped);
      if (Object.values(changes).flat().length)
        for (const listener of [...this.#listeners]) guard('A cache listener', () => listener(changes));
    };
    // Comparing every entity is wasted on a cache that nobody watches.
    this.#store.transact(change, dropped || this.watchers.size || this.#listeners.size ? tell : undefined);
  }
}
