import type { CachedOperation } from '../observers/watchable-cache.js';
import type { PreparedDocument, Variables } from '../operation/document.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { packJson, unpackJson, type JsonObject } from '../runtime/json.js';
import type { CacheStorage } from './cache-storage.js';
import { FORMAT_VERSION, openSnapshot, type CacheSnapshot } from './snapshot.js';
import { Watchers } from './watchers.js';

/** One result, JSON-safe. */
export interface StoredResult {
  readonly version: number;
  /** The `data`, as JSON text, or in a form of the cache's own if it holds a `BigInt`. */
  readonly json: string;
  readonly writtenAt: number;
}

/** Where results are kept. It has to be synchronous, and the cache's alone. A `Map` will do. */
export interface ResultStore {
  get(key: string): StoredResult | null | undefined;
  set(key: string, result: StoredResult): unknown;
  delete(key: string): unknown;
  clear(): unknown;
  keys(): Iterable<string>;
}

interface ResultSettings {
  readonly store: ResultStore;
  readonly maxSize: number;
  readonly ttlMs: number;
  readonly initialState?: CacheSnapshot;
}

/** With no variables, what all the keys of that document begin with. */
function keyOf({ name = '', text }: PreparedDocument, variables?: Variables): string {
  return JSON.stringify([name, text]) + (variables ? canonicalKey(variables) : '');
}

/** `undefined` for an entry that is damaged or in another format. */
function dataOf({ version, writtenAt, json }: Partial<StoredResult>): unknown {
  if (version !== FORMAT_VERSION || typeof writtenAt !== 'number') return undefined;
  try {
    return unpackJson(json as string);
  } catch {
    return undefined;
  }
}

function hasData(entry: Partial<StoredResult>): boolean {
  return Boolean(dataOf(entry));
}

/** A server-rendered page's results have no time, and count from now. */
function dated(entry: JsonObject): StoredResult {
  return { writtenAt: Date.now(), ...entry } as StoredResult;
}

/** What is behind a `ResultCache`. */
export class ResultStorage implements CacheStorage {
  readonly watchers = new Watchers();
  readonly #store: ResultStore;
  readonly #maxSize: number;
  readonly #ttlMs: number;
  /** The store's keys, the one used longest ago first. */
  readonly #order: Set<string>;

  constructor({ store, maxSize, ttlMs, initialState }: ResultSettings) {
    this.#store = store;
    this.#maxSize = maxSize;
    this.#ttlMs = ttlMs;
    this.#order = new Set(store.keys());
    if (!initialState) return;
    const { entries } = openSnapshot(initialState, 'result', (entry) => hasData(dated(entry)));
    for (const [key, entry] of entries) this.#put(key, dated(entry));
  }

  documentToSend(document: PreparedDocument): PreparedDocument {
    return document;
  }

  open(document: PreparedDocument, variables: Variables): CachedOperation {
    const key = keyOf(document, variables);
    const dependencies = new Set([key]);
    return {
      dependencies,
      read: ({ includeExpired } = {}) => {
        const entry = this.#store.get(key);
        if (!entry) return undefined;
        const isFresh = Date.now() - entry.writtenAt < this.#ttlMs;
        if (!isFresh && !includeExpired) return undefined;
        this.#touch(key);
        return dataOf(entry);
      },
      write: (data) => {
        if (document.kind !== 'query') return;
        this.#put(key, { version: FORMAT_VERSION, json: packJson(data), writtenAt: Date.now() });
        this.watchers.notify(dependencies, 'write');
      },
    };
  }

  removeQuery(document: PreparedDocument, variables?: Variables): void {
    const prefix = keyOf(document, variables);
    const keys = new Set([...this.#store.keys()].filter((key) => key.startsWith(prefix)));
    for (const key of keys) this.#delete(key);
    this.watchers.notify(keys, 'removal');
  }

  clear(): void {
    const keys = new Set(this.#store.keys());
    for (const key of keys) this.#delete(key);
    this.#store.clear();
    this.watchers.notify(keys, 'removal');
  }

  snapshot(): CacheSnapshot {
    const entries = [...this.#order].map((key) => [key, { ...this.#store.get(key) }] as const);
    return {
      version: FORMAT_VERSION,
      kind: 'result',
      entries: Object.fromEntries(entries.filter(([, entry]) => hasData(entry))),
    };
  }

  #put(key: string, entry: StoredResult): void {
    // First, so that a store which is full does not keep the older result.
    this.#delete(key);
    this.#store.set(key, entry);
    this.#touch(key);
    for (const oldest of this.#order) {
      if (this.#order.size <= this.#maxSize) break;
      this.#delete(oldest);
    }
  }

  #touch(key: string): void {
    this.#order.delete(key);
    this.#order.add(key);
  }

  #delete(key: string): void {
    this.#order.delete(key);
    this.#store.delete(key);
  }
}
