import { dependencyOn, ROOT, type EntityStore, type Fields } from './entity-store.js';
import type { Freshness } from './freshness.js';
import { visitLinks } from './links.js';
import type { Selection } from './read-data.js';
import { selectedFields } from './selected-fields.js';
import { fieldName, ownKey } from './stored-keys.js';
import type { Watchers } from './watchers.js';
import type { Scope, WriteOrder } from './write-order.js';

type FieldsByEntity = ReadonlyMap<string, ReadonlySet<string>>;

interface Parts {
  readonly base: ReadonlyMap<string, Fields>;
  readonly store: EntityStore;
  readonly order: WriteOrder;
  readonly freshness: Freshness;
  readonly watchers: Watchers;
}

/** An entity is known by its type for as long as it is stored, or its lists could not be read. */
function storedFields(fields: Fields | undefined): string[] {
  return Object.keys(fields ?? {}).filter((key) => key !== '__typename' && key === ownKey(key));
}

/**
 * Takes entities and fields out of the store, or marks them stale. It is called inside a change. In an optimistic layer a
 * removal only hides, and an invalidation waits for the reply.
 */
export class EntityRemover {
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  keysOfType(typename: string): string[] {
    return [...this.#parts.base.keys()].filter((key) => key.startsWith(`${typename}:`));
  }

  /** `scope.field` is a name, or one stored key. */
  evict(scope: Scope): void {
    const { store, order, watchers } = this.#parts;
    const { entity } = scope;
    const fields = this.#fieldsIn(scope);
    const dependencies = this.#dependenciesOn(scope, fields);
    if (scope.field === undefined) this.removeEntity(entity);
    else this.removeFields(entity, fields);
    if (store.isInLayer) return;
    order.evicted(scope);
    watchers.tell(watchers.reading(dependencies), 'removal');
  }

  /** Returns the dependencies that it concerns. */
  markStale(scope: Scope): Set<string> {
    const { store, order, freshness } = this.#parts;
    if (store.isInLayer) return new Set();
    const fields = this.#fieldsIn(scope);
    for (const field of fields) freshness.markStale(scope.entity, field);
    order.invalidated(scope);
    return this.#dependenciesOn(scope, fields);
  }

  removeEntity(entity: string): void {
    const { store, freshness } = this.#parts;
    if (!store.isInLayer) freshness.forgetEntity(entity);
    if (store.get(entity)) store.set(entity, undefined);
  }

  removeFields(entity: string, removed: readonly string[]): void {
    const { store, freshness } = this.#parts;
    const fields = store.get(entity);
    if (!fields || removed.length === 0) return;
    const isRemoved = new Set(removed);
    store.set(entity, Object.fromEntries(Object.entries(fields).filter(([key]) => !isRemoved.has(ownKey(key)))));
    if (store.isInLayer) return;
    for (const field of removed) freshness.forgetField(entity, field);
  }

  /** By entity, with or without the optimistic updates. */
  fieldsSelectedBy(selections: readonly Selection[]): FieldsByEntity {
    const { store, base } = this.#parts;
    const sources = store.layers.size > 0 ? [store, base] : [base];
    const found = selections.flatMap((one) =>
      sources.flatMap((source) => [...selectedFields(source, one, 'arguments')]),
    );
    const selected = new Map<string, Set<string>>();
    for (const [entity, fields] of found) {
      const known = selected.get(entity);
      if (known) fields.forEach((field) => known.add(field));
      else selected.set(entity, fields);
    }
    return selected;
  }

  removeExpiredFields(spared: FieldsByEntity): void {
    const isExpired = this.#parts.freshness.expiryTest();
    if (!isExpired) return;
    for (const [entity, fields] of this.#parts.base) {
      const garbage = storedFields(fields).filter(
        (field) => isExpired(entity, field) && !spared.get(entity)?.has(field),
      );
      this.removeFields(entity, garbage);
    }
  }

  /** The keys that neither the root nor one of `others` leads to, with or without the optimistic updates. */
  unreachableKeys(others: Iterable<string>): string[] {
    const { store, base } = this.#parts;
    const reached = new Set([ROOT, ...others]);
    for (const key of reached) {
      for (const fields of new Set([store.get(key), base.get(key)])) {
        if (fields) visitLinks(fields, (link) => reached.add(link));
      }
    }
    return [...base.keys()].filter((key) => !reached.has(key));
  }

  #fieldsIn({ entity, field }: Scope): string[] {
    const fields = this.#parts.store.get(entity);
    if (field === undefined) return storedFields(fields);
    const isStoredKey = field !== fieldName(field);
    if (isStoredKey) return fields?.[field] === undefined ? [] : [field];
    return storedFields(fields).filter((key) => fieldName(key) === field);
  }

  #dependenciesOn({ entity, field }: Scope, fields: readonly string[]): Set<string> {
    const isWholeEntity = field === undefined && entity !== ROOT && this.#parts.store.get(entity) !== undefined;
    return new Set(isWholeEntity ? [entity] : fields.map((one) => dependencyOn(entity, one)));
  }
}
