import { ROOT, type Entities, type Fields } from './entity-store.js';
import { isFailed } from './failed-paths.js';
import type { Plan, PlannedField } from './plan.js';
import type { Selection } from './read-data.js';
import { fieldName, LINK, ownKey } from './stored-keys.js';

/** Whether a stored field has to have the arguments that the selection gives it, or only its name. */
export type Matching = 'arguments' | 'name';

export function matchesField(field: PlannedField, storedKey: string, matching: Matching): boolean {
  return matching === 'name' ? fieldName(storedKey) === field.name : ownKey(storedKey) === field.key;
}

/** The stored keys of the fields that a selection leads to, by entity. Unlike a read, it goes on past what is missing. */
export function selectedFields(entities: Entities, selection: Selection, matching: Matching): Map<string, Set<string>> {
  const selected = new Map<string, Set<string>>();
  const visited = new Map<Plan, Set<string>>();

  function visitEntity(plan: Plan, entity: string): void {
    const seen = visited.get(plan) ?? new Set();
    const fields = entities.get(entity);
    if (!fields || seen.has(entity)) return;
    visited.set(plan, seen.add(entity));
    const keys = selected.get(entity) ?? new Set();
    selected.set(entity, keys);
    for (const key of visitFields(plan, entity === ROOT ? { __typename: ROOT, ...fields } : fields)) {
      keys.add(ownKey(key));
    }
  }

  function visitFields(plan: Plan, fields: Fields): string[] {
    return plan(fields.__typename as string | undefined).fields.flatMap((field) => {
      const candidates = matching === 'name' ? Object.keys(fields) : [field.key, field.versionsKey];
      const keys = candidates.filter((key) => fields[key] !== undefined && matchesField(field, key, matching));
      const links = keys.filter((key) => key.startsWith(LINK)).map((key) => fields[key]);
      if (field.plan) follow(field.plan, keys.length > 0 ? links : field.lookup);
      return keys;
    });
  }

  function follow(plan: Plan, link: unknown): void {
    if (typeof link === 'string') visitEntity(plan, link);
    else if (Array.isArray(link)) for (const item of link) follow(plan, item);
    else if (link && !isFailed(link)) visitFields(plan, link as Fields);
  }

  visitEntity(selection.plan, selection.entity);
  return selected;
}
