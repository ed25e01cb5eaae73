import { ROOT } from './entity-store.js';
import { visitLinks } from './links.js';
import type { Selection } from './read-data.js';
import { storedFields } from './scope-contents.js';
import { selectedFields } from './selected-fields.js';
import type { StorageParts } from './storage-parts.js';

type FieldsByEntity = ReadonlyMap<string, ReadonlySet<string>>;

/** With or without the optimistic updates. */
export function fieldsSelectedBy({ store, base }: StorageParts, selections: readonly Selection[]): FieldsByEntity {
  const sources = store.layers.size > 0 ? [store, base] : [base];
  const found = selections.flatMap((one) => sources.flatMap((source) => [...selectedFields(source, one, 'arguments')]));
  const selected = new Map<string, Set<string>>();
  for (const [entity, fields] of found) {
    const known = selected.get(entity);
    if (known) fields.forEach((field) => known.add(field));
    else selected.set(entity, fields);
  }
  return selected;
}

/** By entity, the fields that are too old or stale, and not `spared`. */
export function expiredFields({ base, freshness }: StorageParts, spared: FieldsByEntity): Map<string, string[]> {
  const expired = new Map<string, string[]>();
  const isExpired = freshness.expiryTest();
  if (!isExpired) return expired;
  for (const [entity, fields] of base) {
    const garbage = storedFields(fields).filter((field) => isExpired(entity, field) && !spared.get(entity)?.has(field));
    if (garbage.length > 0) expired.set(entity, garbage);
  }
  return expired;
}

/** The keys that neither the root nor one of `others` leads to, with or without the optimistic updates. */
export function unreachableKeys({ store, base }: StorageParts, others: Iterable<string>): string[] {
  const reached = new Set([ROOT, ...others]);
  for (const key of reached) {
    for (const fields of new Set([store.get(key), base.get(key)])) {
      if (fields) visitLinks(fields, (link) => reached.add(link));
    }
  }
  return [...base.keys()].filter((key) => !reached.has(key));
}
