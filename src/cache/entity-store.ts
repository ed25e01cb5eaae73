import { guard } from '../runtime/guard.js';
import type { JsonObject } from '../runtime/json.js';
import { share } from '../runtime/share.js';

export const ROOT = 'Query';

/**
 * An object's fields by stored key. It is never changed, only replaced. A link is an entity's key, the fields
 * of an object that has no identity, `null`, or a list of those.
 */
export type Fields = Readonly<JsonObject>;

/** The keys of the entities that one change touched. */
export interface EntityChanges {
  readonly added: readonly string[];
  readonly changed: readonly string[];
  readonly removed: readonly string[];
}

export interface Difference {
  /** Entities by key, but root fields one by one, since nearly every query reads the root. */
  readonly touched: Set<string>;
  readonly changes: EntityChanges;
}

/** Entities by key, with optimistic layers over them. */
export class EntityStore {
  readonly base = new Map<string, Fields>();
  /** Each layer is a write, run again after every change so that it always stands on what is really below it. */
  readonly layers = new Set<() => void>();
  #overlay = new Map<string, Fields>();
  #writing = this.base;
  /** How each entity that the running change has touched looked before it. */
  #before?: Map<string, Fields | undefined>;

  get(key: string): Fields | undefined {
    const optimistic = this.#overlay.size > 0 ? this.#overlay.get(key) : undefined;
    return optimistic ?? this.base.get(key);
  }

  set(key: string, fields: Fields | undefined): void {
    if (this.#before && !this.#before.has(key)) this.#before.set(key, this.get(key));
    if (fields) this.#writing.set(key, fields);
    else this.#writing.delete(key);
  }

  /** Runs `change` on what lies under the layers. `done` is told what differs, even if it throws halfway. */
  transact(change: () => void, done?: (difference: Difference) => void): void {
    const before = this.#overlay;
    this.#before = done ? before : undefined;
    this.#overlay = new Map();
    try {
      change();
    } finally {
      this.#writing = this.#overlay;
      for (const layer of this.layers) guard('optimisticData', layer);
      this.#writing = this.base;
      this.#before = undefined;
      done?.(this.#compare(before));
    }
  }

  #compare(before: Iterable<[string, Fields | undefined]>): Difference {
    const touched = new Set<string>();
    const changes = { added: [] as string[], changed: [] as string[], removed: [] as string[] };
    for (const [key, old] of before) {
      const now = this.get(key);
      if (key === ROOT) {
        for (const field of Object.keys({ ...old, ...now })) {
          if (old?.[field] !== now?.[field]) touched.add(field);
        }
      } else if (share(old, now) !== old) {
        touched.add(key);
        if (!old) changes.added.push(key);
        else if (now) changes.changed.push(key);
        else changes.removed.push(key);
      }
    }
    return { touched, changes };
  }
}
