import type { Entities } from './entity-store.js';
import { idFieldsOf } from './identity.js';
import type { Selection } from './read-data.js';
import { dependenciesOn, fieldsIn } from './scope-contents.js';
import { selectedFields, type Matching } from './selected-fields.js';
import type { StorageParts } from './storage-parts.js';
import type { Scope } from './write-order.js';

/** Marks fields as stale, and finds who reads them. In an optimistic layer it marks nothing: that waits for the reply. */
export class Invalidator {
  readonly #parts: StorageParts;

  constructor(parts: StorageParts) {
    this.#parts = parts;
  }

  /** Marks them, and tells their watchers. */
  invalidate(scopes: readonly Scope[]): void {
    this.tellReaders(new Set(scopes.flatMap((scope) => [...this.markStale(scope)])));
  }

  /** Tells nobody. Returns the dependencies that it concerns. */
  markStale(scope: Scope): Set<string> {
    const { store, order, freshness } = this.#parts;
    if (store.isInLayer) return new Set();
    const fields = fieldsIn(store, scope);
    for (const field of fields) freshness.markStale(scope.entity, field);
    order.invalidated(scope);
    return dependenciesOn(store, scope, fields);
  }

  /** Marks all that a selection leads to, and tells nobody. */
  markSelectionStale(selection: Selection, matching: Matching): void {
    const { store, rules } = this.#parts;
    for (const [entity, fields] of selectedFields(store, selection, matching)) {
      // Every query about the entity selects these, and they cannot have changed.
      const identity = ['__typename', ...idFieldsOf(rules, String(store.get(entity)?.__typename))];
      const facts = [...fields].filter((field) => !identity.includes(field));
      for (const field of facts) this.markStale({ entity, field });
    }
  }

  /** Whether a selection leads to any stale field, through the links of the store or of `entities`. */
  isStale(selection: Selection, entities: Entities = this.#parts.store): boolean {
    const { freshness } = this.#parts;
    if (!freshness.hasStaleFields) return false;
    const selected = [...selectedFields(entities, selection, 'arguments')];
    return selected.some(([entity, fields]) => [...fields].some((field) => freshness.isStale(entity, field)));
  }

  /** Of the watchers with these dependencies, tells those that select a stale field. */
  tellReaders(dependencies: ReadonlySet<string>): void {
    const { watchers } = this.#parts;
    const staleReaders = watchers.reading(dependencies).filter(({ operation }) => operation.isStale?.());
    watchers.tell(staleReaders, 'stale');
  }
}
