import { dependenciesOn, fieldsIn } from './scope-contents.js';
import type { StorageParts } from './storage-parts.js';
import { ownKey } from './stored-keys.js';
import type { Scope } from './write-order.js';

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
}
