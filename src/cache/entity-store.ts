import type { JsonObject } from '../runtime/json.js';
import { share } from '../runtime/share.js';
import type { Before, LayeredStore } from './layered-store.js';
import { ownKey } from './stored-keys.js';

export const ROOT = 'Query';

/**
 * An object's fields by stored key. It is never changed, only replaced. A link is an entity's key, the fields
 * of an object that has no identity, `null`, or a list of those.
 */
export type Fields = Readonly<JsonObject>;

export type EntityStore = LayeredStore<Fields>;

export interface Entities {
  get(key: string): Fields | undefined;
}

/**
 * The keys, such as `Product:1`, of the entities that one change touched. {@link NormalizedCache.listen} reports them.
 */
export interface EntityChanges {
  /** The entities that were not in the cache before. */
  readonly added: readonly string[];
  /** The entities that have a new value in some field. */
  readonly changed: readonly string[];
  /** The entities that have left the cache. */
  readonly removed: readonly string[];
}

export interface Difference {
  /** The dependencies that it concerns. */
  readonly touched: Set<string>;
  readonly changes: EntityChanges;
}

/** What a watcher of this field depends on: its entity, but a root field itself, since every query reads the root. */
export function dependencyOn(entity: string, field: string): string {
  return entity === ROOT ? field : entity;
}

export function differenceSince(before: Before<Fields>, entities: Entities): Difference {
  const touched = new Set<string>();
  const changes = { added: [] as string[], changed: [] as string[], removed: [] as string[] };
  for (const [key, old] of before) {
    const now = entities.get(key);
    if (key === ROOT) {
      for (const field of Object.keys({ ...old, ...now })) {
        if (old?.[field] !== now?.[field]) touched.add(ownKey(field));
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
