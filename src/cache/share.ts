import { isJsonObject, type JsonObject } from './json.js';

/** What tells a list item from its neighbours, if anything does. An edge goes by its node. */
function identityOf(item: unknown): string | undefined {
  const { id, __typename, node } = Object(item) as { id?: string; __typename?: string; node?: unknown };
  return id == null ? (node ? identityOf(node) : undefined) : `${__typename ?? ''}:${id}`;
}

/** A value equal to `next` in which every part that `previous` already had is `previous`'s own object. */
export function share<T>(previous: unknown, next: T): T {
  if (previous === next || !previous || !next || typeof next !== 'object') return next;
  let same: boolean;
  let shared: unknown;

  if (Array.isArray(previous) && Array.isArray(next)) {
    let byIdentity: Map<unknown, unknown> | undefined;
    const items = next.map((item: unknown, index) => {
      const identity = identityOf(item);
      // An insertion moves the items after it.
      const moved = identity && identity !== identityOf(previous[index]);
      return share(
        moved ? (byIdentity ??= new Map(previous.map((old) => [identityOf(old), old]))).get(identity) : previous[index],
        item,
      );
    });
    same = items.length === previous.length && items.every((item, index) => item === previous[index]);
    shared = items;
  } else if (isJsonObject(previous) && isJsonObject(next)) {
    const fields: JsonObject = { ...next };
    const keys = Object.keys(next);
    same = keys.length === Object.keys(previous).length;
    for (const key of keys)
      if ((fields[key] = share(previous[key], next[key])) !== previous[key] || !(key in previous)) same = false;
    shared = fields;
  } else {
    same = previous instanceof Date && next instanceof Date && +previous === +next;
    shared = next;
  }
  return (same ? previous : shared) as T;
}
