import { hiddenSlot } from '../runtime/hidden-slot.js';
import type { JsonObject } from '../runtime/json.js';
import type { Reading } from './read-data.js';

type ObjectsByKey = Record<string, JsonObject>;

const sources = /* @__PURE__ */ hiddenSlot<{ readonly reading: Reading; objects?: ObjectsByKey }>('readObjects');

function objectsByKey({ visited }: Reading): ObjectsByKey {
  const table: ObjectsByKey = {};
  visited.forEach((key, object) => {
    if (object) table[key] = { ...table[key], ...object };
  });
  return table;
}

/**
 * One getter for all results. V8 puts a getter among its long-lived objects, so one that closed over a reading would
 * keep all that was read until the next full garbage collection.
 */
function getObjects(this: object): ObjectsByKey {
  const source = sources.get(this);
  source.objects ??= objectsByKey(source.reading);
  return source.objects;
}

/** Gives the result of a read its `objects`, which are worked out when they are first asked for. */
export function withObjects<Result extends object>(
  result: Result,
  reading: Reading,
): Result & { readonly objects: ObjectsByKey } {
  sources.set(result, { reading });
  Object.defineProperty(result, 'objects', { get: getObjects, enumerable: true, configurable: true });
  // The compiler does not follow `defineProperty`.
  return result as Result & { readonly objects: ObjectsByKey };
}
