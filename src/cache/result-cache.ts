import { mergeOptions } from '../runtime/check-options.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import type { PreparedDocument, Variables } from '../operation/document.js';
import type { JsonObject } from './json.js';
import { QueryCache, type CachedOperation } from './query-cache.js';
import { FORMAT_VERSION, openSnapshot, type CacheSnapshot } from './snapshot.js';

/** One result, JSON-safe. */
export interface StoredResult {
  readonly version: number;
  /** The `data`, as JSON text. */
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

export interface ResultCacheOptions {
  /** How many results are kept. The one used longest ago goes first. Default: 1,000. */
  maxSize?: number;
  /** How long a result can answer a query. Default: for ever. */
  ttlMs?: number;
  /** Default: a `Map`. */
  store?: ResultStore;
  /** What `flush()` gave. One that is damaged or newer throws. */
  initialState?: CacheSnapshot;
}

function prefixOf({ name = '', text }: PreparedDocument): string {
  return JSON.stringify([name, text]);
}

function dataOf(entry: StoredResult | JsonObject | null | undefined): unknown {
  try {
    return entry?.version === FORMAT_VERSION && typeof entry.writtenAt === 'number'
      ? JSON.parse(entry.json as string)
      : undefined;
  } catch {
    return undefined;
  }
}

/** Keeps whole results by operation and variables. It knows nothing of entities, so mutations update nothing. */
export class ResultCache extends QueryCache {
  readonly #store: ResultStore;
  readonly #maxSize: number;
  readonly #ttlMs: number;
  /** The store's keys, the one used longest ago first. */
  readonly #order: Set<string>;

  constructor(options?: ResultCacheOptions) {
    super();
    const {
      maxSize,
      ttlMs,
      store = new Map(),
      initialState,
    } = mergeOptions({ maxSize: 1000, ttlMs: Infinity }, options);
    this.#store = store;
    this.#maxSize = maxSize;
    this.#ttlMs = ttlMs;
    this.#order = new Set(store.keys());
    // A server-rendered page's results have no time, and count from now.
    const dated = (entry: JsonObject): StoredResult => ({ writtenAt: Date.now(), ...entry }) as StoredResult;
    const entries = initialState ? openSnapshot(initialState, 'result', (entry) => !!dataOf(dated(entry))).entries : [];
    for (const [key, entry] of entries) this.#put(key, dated(entry));
  }

  flush(): CacheSnapshot {
    const entries = [...this.#order].map((key) => [key, { ...this.#store.get(key) }] as const);
    return {
      version: FORMAT_VERSION,
      kind: 'result',
      entries: Object.fromEntries(entries.filter(([, entry]) => dataOf(entry))),
    };
  }

  /** @internal */
  open(document: PreparedDocument, variables: Variables): CachedOperation {
    const key = prefixOf(document) + canonicalKey(variables);
    const dependencies = new Set([key]);
    return {
      dependencies,
      read: (expiredToo) => {
        const entry = this.#store.get(key);
        if (!entry || !(expiredToo || Date.now() - entry.writtenAt < this.#ttlMs)) return undefined;
        this.#touch(key);
        return dataOf(entry);
      },
      write: (data) => {
        if (document.kind !== 'query') return;
        this.#put(key, { version: FORMAT_VERSION, json: JSON.stringify(data), writtenAt: Date.now() });
        this.notify(dependencies);
      },
    };
  }

  /** @internal */
  protected drop(document?: PreparedDocument, variables?: Variables): void {
    const prefix = document ? prefixOf(document) + (variables ? canonicalKey(variables) : '') : '';
    const keys = new Set([...this.#store.keys()].filter((key) => key.startsWith(prefix)));
    for (const key of keys) this.#delete(key);
    if (!document) this.#store.clear();
    this.notify(keys, true);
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
