import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import { describe, type PreparedDocument, type Variables } from '../operation/document.js';
import { guard } from '../runtime/guard.js';
import { cloneJson, type JsonObject } from '../runtime/json.js';
import { share } from '../runtime/share.js';
import type { CacheStorage, StoredOperation, WriteOutcome } from './cache-storage.js';
import { CompiledOperations, type Compiled } from './compiled-operations.js';
import { EntityRemover } from './entity-remover.js';
import { differenceSince, ROOT, type EntityChanges, type Fields } from './entity-store.js';
import { markFailures, markNulls } from './failed-paths.js';
import { expiredFields, fieldsSelectedBy, unreachableKeys } from './find-garbage.js';
import { Freshness } from './freshness.js';
import { identify } from './identity.js';
import { Invalidator } from './invalidator.js';
import { LayeredStore, type Before } from './layered-store.js';
import { visitLinks } from './links.js';
import { normalize } from './normalize.js';
import { isFromServer, type Origin } from './origin.js';
import { parseSelections } from './parse-selections.js';
import { planFragment, planOperation, type PlanRules } from './plan.js';
import { queryKey } from './query-key.js';
import { readData, type Reading } from './read-data.js';
import { keysOfType } from './scope-contents.js';
import { FORMAT_VERSION, openSnapshot, type CacheSnapshot } from './snapshot.js';
import type { StorageParts } from './storage-parts.js';
import { TypeMatches } from './type-matches.js';
import { Watchers } from './watchers.js';
import { writeData } from './write-data.js';
import { WriteOrder, type Scope } from './write-order.js';

interface NormalizedSettings {
  readonly rules: Omit<PlanRules, 'typeMatches'>;
  readonly ttlMs?: number;
  readonly initialState?: CacheSnapshot;
}

interface Write {
  readonly data: unknown;
  readonly origin: Origin;
  readonly errors?: readonly GraphQLErrorJson[];
}

/** What is behind a `NormalizedCache`. */
export class NormalizedStorage implements CacheStorage {
  readonly watchers = new Watchers();
  readonly order = new WriteOrder();
  readonly listeners = new Set<(changes: EntityChanges) => unknown>();
  readonly #parts: StorageParts;
  readonly #remover: EntityRemover;
  readonly #invalidator: Invalidator;
  readonly #compiled: CompiledOperations;
  /** What each operation that has been opened selects. */
  readonly #opened = new WeakMap<object, () => Compiled>();
  /** By query, the paths that failed in its last reply. */
  readonly #failedPaths = new Map<string, ReadonlySet<string>>();

  constructor({ rules, ttlMs, initialState }: NormalizedSettings) {
    const snapshot = initialState ? openSnapshot(initialState, 'normalized', visitLinks) : undefined;
    const base = new Map(snapshot?.entries);
    this.#parts = {
      base,
      store: new LayeredStore<Fields>(base),
      order: this.order,
      freshness: new Freshness(ttlMs, snapshot?.writtenAt),
      watchers: this.watchers,
      rules: { ...rules, typeMatches: new TypeMatches(snapshot?.typeMatches) },
    };
    this.#compiled = new CompiledOperations(this.#parts.rules);
    this.#remover = new EntityRemover(this.#parts);
    this.#invalidator = new Invalidator(this.#parts);
  }

  get layers(): Set<() => void> {
    return this.#parts.store.layers;
  }

  get isInLayer(): boolean {
    return this.#parts.store.isInLayer;
  }

  documentToSend(document: PreparedDocument): PreparedDocument {
    return parseSelections(document).withTypenames;
  }

  open(document: PreparedDocument, variables: Variables): StoredOperation {
    let compiled: Compiled | undefined;
    return this.#open(() => {
      compiled ??= this.#compiled.get(document, variables);
      return compiled;
    });
  }

  /** `document` is from `fragmentDocument`. */
  openFragment(document: PreparedDocument, variables: Variables, entity: string): StoredOperation {
    const plan = planFragment(this.documentToSend(document), variables, this.#parts.rules);
    const compiled = { key: entity + queryKey(document, variables), document, entity, plan };
    return this.#open(() => compiled);
  }

  /** Reads as much as there is. Parts that have not changed since the last such read are the same objects. */
  read(document: PreparedDocument, variables: Variables): Reading {
    const compiled = this.#compiled.get(document, variables);
    const reading = readData(this.#parts.store, compiled, { isExpired: this.#parts.freshness.expiryTest() });
    // The result is built anew and then compared, so a caller who has changed the last one harms nobody.
    compiled.lastData = share(compiled.lastData, reading.data);
    return { ...reading, data: compiled.lastData };
  }

  identify(object: object): string | undefined {
    return identify(this.#parts.rules, object);
  }

  change(change: () => void): void {
    // Comparing every entity is wasted on a cache that nobody watches.
    const isWatched = !this.watchers.isEmpty || this.listeners.size > 0;
    const announce = isWatched ? (before: Before<Fields>) => this.#announce(before) : undefined;
    this.watchers.batch(() => this.#parts.store.transact(change, announce));
  }

  /** What lies below the root fields is marked too, or another query that fetched those would revive this one. */
  removeQuery(document: PreparedDocument, variables?: Variables): void {
    const plan = planOperation(document, variables, this.#parts.rules);
    this.change(() => {
      this.#invalidator.markSelectionStale({ entity: ROOT, plan }, variables ? 'arguments' : 'name');
      for (const { key, name } of plan(ROOT).fields) {
        if (name !== '__typename') this.#remover.evict({ entity: ROOT, field: variables ? key : name });
      }
    });
  }

  clear(): void {
    this.#compiled.clear();
    this.#failedPaths.clear();
    this.change(() => {
      for (const key of [...this.#parts.base.keys()]) this.#remover.removeEntity(key);
    });
  }

  evict(scope: Scope): void {
    this.change(() => this.#remover.evict(scope));
  }

  evictType(typename: string): void {
    this.change(() => {
      for (const entity of keysOfType(this.#parts.base, typename)) this.#remover.evict({ entity });
      // For those of the type that are still on their way.
      this.#invalidator.markStale({ entity: `${typename}:` });
    });
  }

  invalidate(scopes: readonly Scope[]): void {
    this.change(() => this.#invalidator.invalidate(scopes));
  }

  invalidateType(typename: string): void {
    const entities =
      typename === this.#parts.rules.queryType ? [ROOT] : [...keysOfType(this.#parts.base, typename), `${typename}:`];
    this.invalidate(entities.map((entity) => ({ entity })));
  }

  invalidateAll(): void {
    for (const entity of this.#parts.base.keys()) this.#invalidator.markStale({ entity });
  }

  /** It records nothing in the order: a reply that is on its way may bring back what this takes. */
  collectGarbage(): string[] {
    if (this.isInLayer) return [];
    const selections = this.watchers.all.flatMap(({ operation }) => this.#opened.get(operation)?.() ?? []);
    const watched = fieldsSelectedBy(this.#parts, selections);
    // No reader can see this, so nobody is told.
    this.#parts.store.transact(() => {
      for (const [entity, fields] of expiredFields(this.#parts, watched)) this.#remover.removeFields(entity, fields);
    });
    const removed = unreachableKeys(this.#parts, watched.keys());
    this.change(() => removed.forEach((key) => this.#remover.removeEntity(key)));

    const watchedQueries = new Set(selections.map(({ key }) => key));
    for (const key of this.#failedPaths.keys()) if (!watchedQueries.has(key)) this.#failedPaths.delete(key);
    return removed;
  }

  /** Stale fields are left out, so that they do not pass for current in the cache that opens it. */
  snapshot(): CacheSnapshot {
    const { base, freshness, rules } = this.#parts;
    const { writtenAt } = freshness;
    const entries = [...base].map(([key, fields]) => [key, freshness.withoutStale(key, fields)] as const);
    return cloneJson({
      version: FORMAT_VERSION,
      kind: 'normalized',
      entries: Object.fromEntries(entries),
      writtenAt: writtenAt ? Object.fromEntries(writtenAt) : undefined,
      typeMatches: rules.typeMatches.snapshot(),
    });
  }

  #open(compile: () => Compiled): StoredOperation {
    let last: { keys: readonly string[]; isLaterPage: boolean } = { keys: [], isLaterPage: false };
    let dependencies: Set<string> | undefined;
    const store: StoredOperation['store'] = (data, origin, errors) => this.#write(compile(), { data, origin, errors });
    const operation: StoredOperation = {
      get dependencies() {
        dependencies ??= new Set(last.keys);
        return dependencies;
      },
      get isLaterPage() {
        return last.isLaterPage;
      },
      read: ({ includeExpired } = {}) => {
        const compiled = compile();
        const rules = includeExpired
          ? { withLaterPages: true, failedPaths: this.#failedPaths.get(compiled.key) }
          : { isExpired: this.#parts.freshness.expiryTest() };
        const { data, partial, visited, isLaterPage } = readData(this.#parts.store, compiled, rules);
        last = { keys: visited.keys(), isLaterPage };
        dependencies = undefined;
        return partial ? undefined : data;
      },
      store,
      write: (data) => void store(data, this.order.byApp('value')),
      roots: () =>
        compile()
          .plan(ROOT)
          .fields.map(({ key }) => key),
      expire: () => this.#invalidator.markSelectionStale(compile(), 'arguments'),
      check: (data) => void asData(compile().document, data),
      isStale: () => this.#invalidator.isStale(compile()),
      hasFailedFields: () => this.#failedPaths.has(compile().key),
    };
    this.#opened.set(operation, compile);
    return operation;
  }

  #write(compiled: Compiled, write: Write): WriteOutcome {
    const { document, plan } = compiled;
    const { origin } = write;
    const entity = document.kind === 'query' ? compiled.entity : undefined;
    const given = asData(document, write.data);
    const data = this.#markFailed(compiled, given, write);
    let outcome: WriteOutcome = { hasChanged: false };
    this.change(() => {
      try {
        const result = normalize(data, {
          document,
          plan,
          entity,
          isFromServer: isFromServer(origin),
          isPartial: data !== given,
        });
        const written = writeData(this.#parts, result, { document, origin });
        this.#invalidator.tellReaders(written.doubted);
        outcome = written;
      } catch (error) {
        // What was there is older than the reply that could not be stored.
        if (entity === ROOT) {
          this.#remover.removeFields(
            ROOT,
            plan(ROOT).fields.map(({ key }) => key),
          );
        }
        throw error;
      }
    });
    return outcome;
  }

  /** Keeps a query's failed paths up to date, and gives the data with `FAILED` at them. */
  #markFailed({ key, document }: Compiled, data: JsonObject, { origin, errors }: Write): JsonObject {
    if (errors?.length) {
      const partial = markFailures(data, errors);
      if (document.kind === 'query') this.#failedPaths.set(key, partial.failedPaths);
      return partial.data;
    }
    const failedPaths = this.#failedPaths.get(key);
    if (failedPaths && origin.kind === 'edit') return markNulls(data, failedPaths);
    if (!this.isInLayer) this.#failedPaths.delete(key);
    return data;
  }

  #announce(before: Before<Fields>): void {
    const { touched, changes } = differenceSince(before, this.#parts.store);
    this.watchers.tell(this.watchers.reading(touched), 'write');
    const { added, changed, removed } = changes;
    if (added.length + changed.length + removed.length === 0) return;
    for (const listener of [...this.listeners]) guard('A cache listener', () => listener(changes));
  }
}

function asData(document: PreparedDocument, data: unknown): JsonObject {
  if (typeof data === 'object' && data !== null) return data as JsonObject;
  throw new TypeError(
    `The data for the ${describe(document)} cannot be cached, because it is not an object. ` +
      "Pass the whole of a reply's data, with the root fields as its keys.",
  );
}
