import type { PreparedDocument, Variables } from '../operation/document.js';
import { guard } from '../runtime/guard.js';
import { cloneJson } from '../runtime/json.js';
import { share } from '../runtime/share.js';
import { createWarnOnce } from '../runtime/warn-once.js';
import type { CacheStorage, StoredOperation } from './cache-storage.js';
import { CompiledOperations, type Compiled } from './compiled-operations.js';
import { EntityRemover } from './entity-remover.js';
import { differenceSince, ROOT, type EntityChanges, type Fields } from './entity-store.js';
import { expiredFields, fieldsSelectedBy, unreachableKeys } from './find-garbage.js';
import { Freshness } from './freshness.js';
import { identify } from './identity.js';
import { Invalidator } from './invalidator.js';
import { LayeredStore, type Before } from './layered-store.js';
import { visitLinks } from './links.js';
import { NormalizedOperation, type OperationHost } from './normalized-operation.js';
import { parseSelections } from './parse-selections.js';
import { planFragment, planOperation, type PlanRules } from './plan.js';
import { queryKey } from './query-key.js';
import { readData, type Reading } from './read-data.js';
import { keysOfType } from './scope-contents.js';
import { FORMAT_VERSION, openSnapshot, type CacheSnapshot } from './snapshot.js';
import type { StorageParts } from './storage-parts.js';
import { TypeMatches } from './type-matches.js';
import { Watchers } from './watchers.js';
import { WriteOrder, type Scope } from './write-order.js';

interface NormalizedSettings {
  readonly rules: Omit<PlanRules, 'typeMatches'>;
  readonly ttlMs?: number;
  readonly initialState?: CacheSnapshot;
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
  /** By query, the paths that failed in its last reply. */
  readonly #failedPaths = new Map<string, ReadonlySet<string>>();
  readonly #warnOnce = createWarnOnce();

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
    return this.#open(() => this.#compiled.get(document, variables));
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
    const selections = this.watchers.all.flatMap(({ operation }) =>
      operation instanceof NormalizedOperation ? operation.compiled : [],
    );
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

  #open(compile: () => Compiled): NormalizedOperation {
    const host: OperationHost = {
      parts: this.#parts,
      remover: this.#remover,
      invalidator: this.#invalidator,
      failedPaths: this.#failedPaths,
      change: (change) => this.change(change),
      warnOnce: this.#warnOnce,
    };
    return new NormalizedOperation(host, compile);
  }

  #announce(before: Before<Fields>): void {
    const { touched, changes } = differenceSince(before, this.#parts.store);
    this.watchers.tell(this.watchers.reading(touched), 'write');
    const { added, changed, removed } = changes;
    if (added.length + changed.length + removed.length === 0) return;
    for (const listener of [...this.listeners]) guard('A cache listener', () => listener(changes));
  }
}
