import { isJsonObject, type JsonObject } from './json.js';

/** What tells a list item from its neighbours, if anything does. An edge goes by its node. */
function identityOf(item: unknown): string | undefined {
  const { id, __typename, node } = Object(item) as { id?: string; __typename?: string; node?: unknown };
  if (id != null) return `${__typename ?? ''}:${id}`;
  return node ? identityOf(node) : undefined;
}

function shareList(previous: unknown[], next: unknown[]): unknown[] {
  let previousByIdentity: Map<unknown, unknown> | undefined;
  const items = next.map((item, index) => {
    const identity = identityOf(item);
    // An insertion moves the items after it.
    const hasMoved = identity !== undefined && identity !== identityOf(previous[index]);
    if (!hasMoved) return share(previous[index], item);
    previousByIdentity ??= new Map(previous.map((old) => [identityOf(old), old]));
    return share(previousByIdentity.get(identity), item);
  });
  const isSame = items.length === previous.length && items.every((item, index) => item === previous[index]);
  return isSame ? previous : items;
}

function shareObject(previous: JsonObject, next: JsonObject): JsonObject {
  const fields = { ...next };
  const keys = Object.keys(next);
  let isSame = keys.length === Object.keys(previous).length;
  for (const key of keys) {
    const value = share(previous[key], next[key]);
    fields[key] = value;
    if (value !== previous[key] || !(key in previous)) isSame = false;
  }
  return isSame ? previous : fields;
}

/** A value equal to `next` in which every part that `previous` already had is `previous`'s own object. */
export function share<T>(previous: unknown, next: T): T {
  if (previous === next || !previous || !next || typeof next !== 'object') return next;
  if (Array.isArray(previous) && Array.isArray(next)) return shareList(previous, next) as T;
  if (isJsonObject(previous) && isJsonObject(next)) return shareObject(previous, next) as T;
  const isSameDate = previous instanceof Date && next instanceof Date && previous.getTime() === next.getTime();
  return isSameDate ? (previous as T) : next;
}
