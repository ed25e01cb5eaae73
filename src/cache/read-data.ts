import { ROOT, type EntityStore, type Fields } from './entity-store.js';
import { cloneJson, type JsonObject } from './json.js';
import { covers, nodeOf } from './merge-page.js';
import type { Plan, Shape } from './plan.js';

export interface Reading {
  data: JsonObject;
  partial: boolean;
  /** The keys of the entities that were looked for, and the stored keys of the root fields. */
  readonly keys: string[];
  /** Beside each of `keys`, what was read of it. */
  readonly objects: (JsonObject | undefined)[];
}

/**
 * Builds a new result from the store. `isExpired` is asked about each field of each entity.
 * A later page of a merged connection is read only `withLaterPages`, since only fetching it adds it to the list.
 */
export function readData(
  store: Pick<EntityStore, 'get'>,
  shape: Shape,
  isExpired?: (entity: string, field: string) => boolean,
  withLaterPages?: boolean,
): Reading {
  const keys = shape.fields.map(({ key }) => key);
  const reading: Reading = { data: {}, partial: false, keys, objects: keys.map(() => undefined) };

  function readFields({ fields }: Shape, stored: Fields, entity?: string): JsonObject {
    const result: JsonObject = {};
    for (const { alias, key, plan, page, joins } of fields) {
      let value = isExpired && entity && isExpired(entity, key) ? undefined : stored[key];
      if (value && page && !(joins ? withLaterPages : covers(value as Fields, page))) value = undefined;
      if (value && plan) value = follow(plan, value);
      else if (typeof value === 'object') value = cloneJson(value);

      if (value === undefined) reading.partial = true;
      else result[alias] = value;
    }
    return result;
  }

  function follow(plan: Plan, link: unknown): unknown {
    if (typeof link === 'string') {
      const stored = store.get(link);
      const result = stored && readFields(plan(stored.__typename as string), stored, link);
      keys.push(link);
      reading.objects.push(result);
      return result;
    }
    if (!Array.isArray(link))
      return link && readFields(plan((link as Fields).__typename as string | undefined), link as Fields);

    const items: unknown[] = [];
    for (const item of link) {
      const node = typeof item === 'object' && nodeOf(item);
      // An evicted entity leaves its lists, and takes its edge along.
      const result = follow(plan, typeof node === 'string' && !store.get(node) ? node : item);
      if (result !== undefined) items.push(result);
    }
    return items;
  }

  reading.data = readFields(shape, store.get(ROOT) ?? {}, ROOT);
  return reading;
}
