import { ROOT } from './entity-store.js';
import { visitLinks } from './links.js';
import type { Selection } from './read-data.js';
import { dependenciesOn, fieldsIn, storedFields } from './scope-contents.js';
import { selectedFields } from './selected-fields.js';
import type { StorageParts } from './storage-parts.js';
import { ownKey } from './stored-keys.js';
import type { Scope } from './write-order.js';

type FieldsByEntity = ReadonlyMap<string, ReadonlySet<string>>;

/** Takes entities and fields out of the store. It is called inside a change. In an optimistic layer it only hides them. */
export class EntityRemover {
  readonly #parts: StorageParts;

  constructor(parts: StorageParts) {
    this.#parts = parts;
  }

  /** `scope.field` is a name, or one stored key. */
  evict(scope: Scope): void {
    const { store, order, watchers } = this.#parts;
    const { entity } = scope;
    const fields = fieldsIn(store, scope);
    const dependencies = dependenciesOn(store, scope, fields);
    if (scope.field === undefined) this.removeEntity(entity);
    else this.removeFields(entity, fields);
    if (store.isInLayer) return;
    order.evicted(scope);
    watchers.tell(watchers.reading(dependencies), 'removal');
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
}
