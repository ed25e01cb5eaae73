// What an eviction or an invalidation comes to in the store.
import { dependencyOn, ROOT, type Entities, type Fields } from './entity-store.js';
import { fieldName, ownKey } from './stored-keys.js';
import type { Scope } from './write-order.js';

/** An entity is known by its type for as long as it is stored, or its lists could not be read. */
export function storedFields(fields: Fields | undefined): string[] {
  return Object.keys(fields ?? {}).filter((key) => key !== '__typename' && key === ownKey(key));
}

export function keysOfType(entities: ReadonlyMap<string, Fields>, typename: string): string[] {
  return [...entities.keys()].filter((key) => key.startsWith(`${typename}:`));
}

/** The stored keys of the fields in a scope. */
export function fieldsIn(entities: Entities, { entity, field }: Scope): string[] {
  const fields = entities.get(entity);
  if (field === undefined) return storedFields(fields);
  const isStoredKey = field !== fieldName(field);
  if (isStoredKey) return fields?.[field] === undefined ? [] : [field];
  return storedFields(fields).filter((key) => fieldName(key) === field);
}

/** What the watchers of a scope depend on. `fields` are those in it. */
export function dependenciesOn(entities: Entities, { entity, field }: Scope, fields: readonly string[]): Set<string> {
  const isWholeEntity = field === undefined && entity !== ROOT && entities.get(entity) !== undefined;
  return new Set(isWholeEntity ? [entity] : fields.map((one) => dependencyOn(entity, one)));
}
