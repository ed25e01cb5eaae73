import type { CachedOperation, ChangeCause } from '../observers/watchable-cache.js';
import { describe, type PreparedDocument, type Variables } from '../operation/document.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { guard } from '../runtime/guard.js';
import { cloneJson, type JsonObject } from '../runtime/json.js';
import { share } from '../runtime/share.js';
import type { CacheStorage, OptimisticUpdate } from './cache-storage.js';
import { EntityStore, ROOT, type Difference, type EntityChanges } from './entity-store.js';
import { fieldName, visitLinks } from './links.js';
import { parseSelections } from './parse-selections.js';
import { identifier, planOperation, type PlanRules, type Shape } from './plan.js';
import { readData, type Reading, type ReadRules } from './read-data.js';
import { FORMAT_VERSION, openSnapshot, type CacheSnapshot } from './snapshot.js';
import { Watchers } from './watchers.js';
import { writeData, type Timestamps } from './write-data.js';

interface NormalizedSettings {
  readonly rules: PlanRules;
  readonly ttlMs?: number;
  readonly initialState?: CacheSnapshot;
}

/** A compiled operation, with its last result so that the next can share what has not changed. */
interface Compiled {
  readonly document: PreparedDocument;
  readonly shape: Shape;
  lastData?: JsonObject;
}

const MAX_COMPILED = 200;

/** What is behind a `NormalizedCache`. */
export class NormalizedStorage implements CacheStorage {
  readonly watchers = new Watchers();
  readonly listeners = new Set<(changes: EntityChanges) => unknown>();
  readonly #store = new EntityStore();
  /** The one used longest ago first. */
  readonly #compiled = new Map<string, Compiled>();
  readonly #rules: PlanRules;
  readonly #timestamps?: Timestamps;
  readonly #isExpired: ReadRules['isExpired'];

  constructor({ rules, ttlMs, initialState }: NormalizedSettings) {
    this.#rules = rules;
    const snapshot = initialState ? openSnapshot(initialState, 'normalized', visitLinks) : undefined;
    for (const [key, fields] of snapshot?.entries ?? []) this.#store.base.set(key, fields);
    if (ttlMs === undefined) return;

    const timestamps = new Map(snapshot?.writtenAt);
    const loadedAt = Date.now();
    this.#timestamps = timestamps;
    this.#isExpired = (entity, field) => {
      // A snapshot with no times, as from a server-rendered page, counts from its loading.
      const writtenAt = (timestamps.get(entity)?.[field] as number | undefined) ?? loadedAt;
      return Date.now() - writtenAt >= ttlMs;
    };
  }

  documentToSend(document: PreparedDocument): PreparedDocument {
    return parseSelections(document).withTypenames;
  }

  open(document: PreparedDocument, variables: Variables): CachedOperation {
    let compiled: Compiled | undefined;
    const compileOnce = (): Compiled => {
      compiled ??= this.#compile(document, variables);
      return compiled;
    };
    let keysRead: string[] = [];
    let isLaterPage: boolean | undefined;
    let dependencies: Set<string> | undefined;
    return {
      get dependencies() {
        dependencies ??= new Set(keysRead);
        return dependencies;
      },
      get isLaterPage() {
        return isLaterPage;
      },
      read: ({ includeExpired, withoutOptimistic } = {}) => {
        const source = withoutOptimistic ? this.#store.base : this.#store;
        const rules = includeExpired ? { withLaterPages: true } : { isExpired: this.#isExpired };
        const reading = readData(source, compileOnce().shape, rules);
        keysRead = reading.keys;
        isLaterPage = reading.isLaterPage;
        dependencies = undefined;
        return reading.partial ? undefined : reading.data;
      },
      write: (data) => this.#change('write', this.#writer(compileOnce(), data, this.#timestamps)),
    };
  }

  /** Reads as much as there is. Parts that have not changed since the last such read are the same objects. */
  read(document: PreparedDocument, variables: Variables): Reading {
    const compiled = this.#compile(document, variables);
    const reading = readData(this.#store, compiled.shape, { isExpired: this.#isExpired });
    // The result is built anew and then compared, so a caller who has changed the last one harms nobody.
    compiled.lastData = share(compiled.lastData, reading.data);
    return { ...reading, data: compiled.lastData };
  }

  showOptimistic(document: PreparedDocument, variables: Variables, data: unknown): OptimisticUpdate {
    const compiled = this.#compile(document, variables);
    const { layers } = this.#store;
    const layer = this.#writer(compiled, cloneJson(data));
    this.#change('write', () => layers.add(layer));
    // In one change, so that no watcher sees the old value between the guess and the truth.
    const replaceLayer = (realData?: unknown): void => {
      const wasOnShow = layers.delete(layer);
      if (!wasOnShow) return;
      this.#change('write', realData ? this.#writer(compiled, realData, this.#timestamps) : () => undefined);
    };
    return { confirm: replaceLayer, withdraw: () => replaceLayer() };
  }

  identify(object: JsonObject): string | undefined {
    const identify = identifier(this.#rules, object.__typename as string | undefined, (name) => name);
    return identify(object);
  }

  removeQuery(document: PreparedDocument, variables?: Variables): void {
    const { fields } = planOperation(document, variables, this.#rules);
    const isSelected = (storedKey: string): boolean =>
      fields.some(({ key, name }) => (variables ? key === storedKey : name === fieldName(storedKey)));
    this.#change('removal', () => this.#removeFields(ROOT, isSelected));
  }

  clear(): void {
    this.#store.layers.clear();
    this.#compiled.clear();
    this.evictWhere(() => true);
  }

  evictEntity(key: string): void {
    this.#change('removal', () => this.#removeEntity(key));
  }

  evictField(key: string, field: string): void {
    this.#change('removal', () => this.#removeFields(key, (storedKey) => fieldName(storedKey) === field));
  }

  /** Returns the keys that it removed. */
  evictWhere(isChosen: (key: string) => boolean): string[] {
    const keys = [...this.#store.base.keys()].filter(isChosen);
    this.#change('removal', () => {
      for (const key of keys) this.#removeEntity(key);
    });
    return keys;
  }

  /** The keys that the root leads to, with or without the optimistic updates. */
  reachableKeys(): Set<string> {
    const reached = new Set([ROOT]);
    for (const key of reached) {
      for (const fields of [this.#store.get(key), this.#store.base.get(key)]) {
        if (fields) visitLinks(fields, (link) => reached.add(link));
      }
    }
    return reached;
  }

  snapshot(): CacheSnapshot {
    return cloneJson({
      version: FORMAT_VERSION,
      kind: 'normalized',
      entries: Object.fromEntries(this.#store.base),
      writtenAt: this.#timestamps ? Object.fromEntries(this.#timestamps) : undefined,
    });
  }

  #compile(document: PreparedDocument, variables: Variables): Compiled {
    const key = canonicalKey([document.name, variables]) + document.text;
    const compiled = this.#compiled.get(key) ?? { document, shape: planOperation(document, variables, this.#rules) };
    this.#compiled.delete(key);
    this.#compiled.set(key, compiled);
    if (this.#compiled.size > MAX_COMPILED) {
      const [oldest] = this.#compiled.keys();
      this.#compiled.delete(oldest as string);
    }
    return compiled;
  }

  #writer({ document, shape }: Compiled, data: unknown, timestamps?: Timestamps): () => void {
    if (typeof data !== 'object' || data === null) {
      throw new TypeError(
        `The data for the ${describe(document)} cannot be cached, because it is not an object. ` +
          "Pass the whole of a reply's data, with the root fields as its keys.",
      );
    }
    const root = document.kind === 'query' ? ROOT : undefined;
    return () => {
      try {
        writeData(this.#store, data as JsonObject, { document, shape, root, timestamps });
      } catch (error) {
        // What was there is older than the reply that could not be stored.
        if (root) this.#removeFields(root, (storedKey) => shape.fields.some(({ key }) => key === storedKey));
        throw error;
      }
    };
  }

  #removeEntity(key: string): void {
    this.#timestamps?.delete(key);
    if (this.#store.get(key)) this.#store.set(key, undefined);
  }

  #removeFields(key: string, isChosen: (storedKey: string) => boolean): void {
    const fields = this.#store.get(key);
    if (!fields) return;
    const kept = Object.entries(fields).filter(([storedKey]) => !isChosen(storedKey));
    this.#store.set(key, Object.fromEntries(kept));
  }

  #change(cause: ChangeCause, change: () => unknown): void {
    const announce = ({ touched, changes }: Difference): void => {
      this.watchers.notify(touched, cause);
      const { added, changed, removed } = changes;
      if (added.length + changed.length + removed.length === 0) return;
      for (const listener of [...this.listeners]) guard('A cache listener', () => listener(changes));
    };
    // Comparing every entity is wasted on a cache that nobody watches.
    const isWatched = !this.watchers.isEmpty || this.listeners.size > 0;
    this.#store.transact(change, isWatched || cause === 'removal' ? announce : undefined);
  }
}
