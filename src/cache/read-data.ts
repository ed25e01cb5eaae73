import { cloneJson, type JsonObject } from '../runtime/json.js';
import { ROOT, type EntityStore, type Fields } from './entity-store.js';
import { covers, nodeOf } from './merge-page.js';
import type { Plan, PlannedField, Shape } from './plan.js';

export interface Reading {
  data: JsonObject;
  partial: boolean;
  /** It met a later page of a merged connection. */
  isLaterPage?: boolean;
  /** The keys of the entities that were looked for, and the stored keys of the root fields. */
  readonly keys: string[];
  /** Beside each of `keys`, what was read of it. */
  readonly objects: (JsonObject | undefined)[];
}

export interface ReadRules {
  /** Asked about each field of each entity. */
  readonly isExpired?: (entity: string, field: string) => boolean;
  /** Without it a later page of a merged connection is a miss, since only fetching it adds it to the list. */
  readonly withLaterPages?: boolean;
}

/** Builds a new result from the store. */
export function readData(
  store: Pick<EntityStore, 'get'>,
  shape: Shape,
  { isExpired, withLaterPages = false }: ReadRules,
): Reading {
  const keys = shape.fields.map(({ key }) => key);
  const reading: Reading = { data: {}, partial: false, keys, objects: keys.map(() => undefined) };

  function readFields({ fields }: Shape, stored: Fields, entity?: string): JsonObject {
    const result: JsonObject = {};
    for (const field of fields) {
      const isTooOld = entity !== undefined && isExpired?.(entity, field.key) === true;
      const value = isTooOld ? undefined : readField(field, stored[field.key]);
      if (value === undefined) reading.partial = true;
      else result[field.alias] = value;
    }
    return result;
  }

  function readField({ plan, page, joins }: PlannedField, stored: unknown): unknown {
    if (joins) reading.isLaterPage = true;
    if (!stored) return stored;
    if (page) {
      const answersPage = joins ? withLaterPages : covers(stored as Fields, page);
      if (!answersPage) return undefined;
    }
    return plan ? follow(plan, stored) : cloneJson(stored);
  }

  function follow(plan: Plan, link: unknown): unknown {
    if (typeof link === 'string') return readEntity(plan, link);
    if (Array.isArray(link)) return readList(plan, link);
    if (!link) return link;
    const fields = link as Fields;
    return readFields(plan(fields.__typename as string | undefined), fields);
  }

  function readEntity(plan: Plan, key: string): JsonObject | undefined {
    const stored = store.get(key);
    const result = stored ? readFields(plan(stored.__typename as string), stored, key) : undefined;
    keys.push(key);
    reading.objects.push(result);
    return result;
  }

  function readList(plan: Plan, links: unknown[]): unknown[] {
    const items: unknown[] = [];
    for (const link of links) {
      const node = typeof link === 'object' ? nodeOf(link) : undefined;
      // An evicted entity leaves its lists, and takes its edge along.
      const isEdgeOfEvicted = typeof node === 'string' && !store.get(node);
      const item = follow(plan, isEdgeOfEvicted ? node : link);
      if (item !== undefined) items.push(item);
    }
    return items;
  }

  reading.data = readFields(shape, store.get(ROOT) ?? {}, ROOT);
  return reading;
}
