import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import type { PreparedDocument, Variables } from '../operation/document.js';
import { packJson, unpackJson, type JsonObject } from '../runtime/json.js';
import type { CacheStorage, StoredOperation, WriteOutcome } from './cache-storage.js';
import { agreesWithPartial, markFailures } from './failed-paths.js';
import { LayeredStore } from './layered-store.js';
import type { Origin } from './origin.js';
import { queryKey } from './query-key.js';
import { FORMAT_VERSION, openSnapshot, type CacheSnapshot } from './snapshot.js';
import type { Effect } from './verdict.js';
import { Watchers } from './watchers.js';
import { WriteOrder, type Scope } from './write-order.js';

/** One result as a {@link ResultStore} holds it. It is JSON-safe. */
export interface StoredResult {
  /** The version of this format. An entry with another counts as missing. */
  readonly version: number;
  /** The `data`, as JSON text, or in a form of the cache's own if it holds a `BigInt`. */
  readonly json: string;
  /** When it was stored, in milliseconds since 1970. `ttlMs` counts from then. */
  readonly writtenAt: number;
}

/**
 * Where a {@link ResultCache} keeps its results. It must be synchronous, and nothing else may use it. A `Map` will do.
 */
export interface ResultStore {
  /** Gives the result that was stored under a key, if there is one. */
  get(key: string): StoredResult | null | undefined;
  /** Stores a result, in place of any that has the same key. */
  set(key: string, result: StoredResult): unknown;
  /** Removes the result under a key. */
  delete(key: string): unknown;
  /** Removes every result. */
  clear(): unknown;
  /** Lists the key of every stored result. */
  keys(): Iterable<string>;
}

interface ResultSettings {
  readonly store: ResultStore;
  readonly maxSize: number;
  readonly ttlMs: number;
  readonly initialState?: CacheSnapshot;
}

/** To the order, a result is an entity with one field. */
function scopeOf(key: string): Required<Scope> {
  return { entity: key, field: 'data' };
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
  readonly order = new WriteOrder();
  readonly #store: ResultStore;
  readonly #results = new LayeredStore<StoredResult>({
    get: (key) => this.#store.get(key) ?? undefined,
    set: (key, entry) => this.#put(key, entry),
    delete: (key) => this.#delete(key),
  });
  readonly #maxSize: number;
  readonly #ttlMs: number;
  /** The store's keys, the one used longest ago first. */
  readonly #usage: Set<string>;

  constructor({ store, maxSize, ttlMs, initialState }: ResultSettings) {
    this.#store = store;
    this.#maxSize = maxSize;
    this.#ttlMs = ttlMs;
    this.#usage = new Set(store.keys());
    if (!initialState) return;
    const { entries } = openSnapshot(initialState, 'result', (entry) => hasData(dated(entry)));
    for (const [key, entry] of entries) this.#put(key, dated(entry));
  }

  get layers(): Set<() => void> {
    return this.#results.layers;
  }

  get isInLayer(): boolean {
    return this.#results.isInLayer;
  }

  documentToSend(document: PreparedDocument): PreparedDocument {
    return document;
  }

  open(document: PreparedDocument, variables: Variables): StoredOperation {
    const key = queryKey(document, variables);
    const store: StoredOperation['store'] = (data, origin, errors) => {
      let outcome: WriteOutcome = { hasChanged: false };
      if (document.kind !== 'query') return outcome;
      this.change(() => {
        outcome = errors?.length ? this.#heedPartial(key, origin, { data, errors }) : this.#write(key, origin, data);
      });
      return outcome;
    };
    return {
      dependencies: new Set([key]),
      read: ({ includeExpired } = {}) => {
        const entry = this.#results.get(key);
        if (!entry || (this.#hasExpired(entry) && !includeExpired)) return undefined;
        const isOnlyInLayer = this.layers.size > 0 && !this.#usage.has(key);
        if (!isOnlyInLayer) this.#touch(key);
        return dataOf(entry);
      },
      store,
      roots: () => [key],
      expire: () => this.change(() => this.#results.set(key, undefined)),
      write: (data) => void store(data, this.order.byApp('value')),
    };
  }

  change(change: () => void): void {
    const { watchers } = this;
    const announce = (before: ReadonlyMap<string, unknown>): void =>
      watchers.tell(watchers.reading(new Set(before.keys())), 'write');
    watchers.batch(() => this.#results.transact(change, watchers.isEmpty ? undefined : announce));
  }

  removeQuery(document: PreparedDocument, variables?: Variables): void {
    const prefix = queryKey(document, variables);
    this.#removeWhere((key) => key.startsWith(prefix));
  }

  invalidateAll(): void {
    this.clear();
  }

  clear(): void {
    this.#removeWhere(() => true);
    this.#store.clear();
  }

  /** Returns how many results it has removed. */
  collectGarbage(): number {
    if (this.isInLayer) return 0;
    const watched = new Set(this.watchers.all.flatMap(({ operation }) => [...operation.dependencies]));
    return this.#removeWhere((key) => {
      const entry = this.#store.get(key);
      return !watched.has(key) && (!entry || this.#hasExpired(entry));
    });
  }

  snapshot(): CacheSnapshot {
    const entries = [...this.#usage].map((key) => [key, { ...this.#store.get(key) }] as const);
    return {
      version: FORMAT_VERSION,
      kind: 'result',
      entries: Object.fromEntries(entries.filter(([, entry]) => hasData(entry))),
    };
  }

  #hasExpired({ writtenAt }: StoredResult): boolean {
    const isFresh = Date.now() - writtenAt < this.#ttlMs;
    return !isFresh;
  }

  #write(key: string, origin: Origin, data: unknown): WriteOutcome {
    const json = packJson(data);
    const old = this.#results.get(key);
    const changing: Effect = old ? 'overwrites' : 'creates';
    const effect = old?.json === json ? 'nothing' : changing;
    const isNews = origin.kind !== 'edit' || effect !== 'nothing';
    const { isStored, isDoubted, loss } = this.order.judge(origin, scopeOf(key), effect);
    // An edit is worked out from what is cached, so it is no younger than that.
    const isEditOfOld = origin.kind === 'edit' && old !== undefined && hasData(old);
    const writtenAt = isEditOfOld ? old.writtenAt : Date.now();
    if (isStored) this.#results.set(key, { version: FORMAT_VERSION, json, writtenAt });
    const outcome = { hasChanged: isStored && effect !== 'nothing', loss };
    if (this.isInLayer || !isNews) return outcome;

    if (isStored) this.order.wrote(origin, scopeOf(key), effect);
    if (isDoubted) this.#doubt(key);
    return outcome;
  }

  /** A result with a hole cannot answer its query. The older one stays, unless the rest of this shows it to be out of date. */
  #heedPartial(
    key: string,
    origin: Origin,
    reply: { data: unknown; errors: readonly GraphQLErrorJson[] },
  ): WriteOutcome {
    const old = this.#results.get(key);
    const { data } = markFailures(reply.data as JsonObject, reply.errors);
    if (!old || agreesWithPartial(dataOf(old), data)) return { hasChanged: false };
    const { isStored: isNewer, loss } = this.order.judge(origin, scopeOf(key), 'overwrites');
    if (isNewer) {
      this.#results.set(key, undefined);
      this.order.wrote(origin, scopeOf(key), 'overwrites');
    }
    return { hasChanged: isNewer, loss };
  }

  /** Its watchers keep what they have on show while they fetch. */
  #doubt(key: string): void {
    this.#results.set(key, undefined);
    this.order.evicted(scopeOf(key));
    this.watchers.tell(this.watchers.reading(new Set([key])), 'stale');
  }

  #removeWhere(isChosen: (key: string) => boolean): number {
    const keys = [...this.#store.keys()].filter(isChosen);
    this.change(() => keys.forEach((key) => this.#results.set(key, undefined)));
    return keys.length;
  }

  #put(key: string, entry: StoredResult): void {
    // First, so that a store which is full does not keep the older result.
    this.#delete(key);
    this.#store.set(key, entry);
    this.#touch(key);
    for (const oldest of this.#usage) {
      if (this.#usage.size <= this.#maxSize) break;
      this.#delete(oldest);
    }
  }

  #touch(key: string): void {
    this.#usage.delete(key);
    this.#usage.add(key);
  }

  #delete(key: string): void {
    this.#usage.delete(key);
    this.#store.delete(key);
  }
}
