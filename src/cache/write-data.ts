import { checkOption } from '../runtime/check-options.js';
import { report } from '../runtime/guard.js';
import type { EntityStore, Fields } from './entity-store.js';
import { cloneJson, type JsonObject } from './json.js';
import { ASKED, mergePage } from './merge-page.js';
import type { Plan, Shape } from './plan.js';
import { share } from './share.js';

/** When each field of each entity was written. */
export type Timestamps = Map<string, JsonObject>;

/** Writes a result's entities, and its root fields under `root` if there is one. What is equal is left as it is. */
export function writeData(
  store: EntityStore,
  shape: Shape,
  data: JsonObject,
  root?: string,
  timestamps?: Timestamps,
): void {
  const now = Date.now();
  /** Counts the times that a stored value was replaced, outside of entities. */
  let overwrites = 0;
  /** Something was put in place of what this same write may have stored a moment before. */
  let displaced = false;

  function changedFields(
    { fields }: Shape,
    object: JsonObject,
    old: Fields | undefined,
    times?: JsonObject,
  ): JsonObject | undefined {
    let changes: JsonObject | undefined;
    for (const { alias, key, plan, page, joins } of fields) {
      const value = object[alias];
      if (value === undefined) continue;
      // Two aliases can name one field.
      const previous = (plan && changes?.[key]) ?? old?.[key];
      let next: unknown = value;
      if (plan) next = link(plan, value, previous);
      else if (typeof value === 'object') next = share(previous, cloneJson(value));
      const connection = page && asObject(next);
      if (connection && joins) {
        const list = asObject(changes?.[joins] ?? old?.[joins]);
        if (list) (changes ??= {})[joins] = mergePage(list, connection, page);
      } else if (connection) {
        const asked = page.first ?? page.last;
        if (connection[ASKED] !== asked) next = { ...connection, [ASKED]: asked };
      }

      if (times) times[key] = now;
      if (next === previous) continue;
      (changes ??= {})[key] = next;
      // An object that has only gained fields has not changed.
      if (
        previous !== undefined &&
        !(plan && next && previous && typeof next === 'object' && typeof previous === 'object')
      )
        overwrites++;
    }
    return changes;
  }

  function writeEntity(key: string, own: Shape, object: JsonObject): void {
    const outside = overwrites;
    const times = timestamps && (timestamps.get(key) ?? timestamps.set(key, {}).get(key));
    const first = store.get(key);
    const changes = changedFields(own, object, first, times);
    overwrites = outside;
    if (!changes) return;
    // Read again, because the entity may also have been written from inside itself.
    const old = store.get(key);
    displaced ||= old !== first;
    if (object.__typename) changes.__typename ??= object.__typename;
    store.set(key, old ? Object.assign({}, old, changes) : changes);
  }

  function linkList(plan: Plan, items: unknown[], previous: unknown): unknown[] {
    const old = Array.isArray(previous) && previous.length === items.length ? (previous as unknown[]) : undefined;
    if (previous && !old) overwrites++;
    const links = items.map((item, index) => {
      const before = overwrites;
      const next = link(plan, item, old?.[index]);
      // With no identity, an item is taken for the one that was in its place only if nothing contradicts that.
      if (typeof next === 'string' && next !== old?.[index]) overwrites++;
      if (overwrites === before || typeof next !== 'object') return next;
      displaced = true;
      return link(plan, item);
    });
    return old?.every((item, index) => item === links[index]) ? old : links;
  }

  function link(plan: Plan, value: unknown, previous?: unknown): unknown {
    if (!value) return null;
    if (Array.isArray(value)) return linkList(plan, value, previous);
    const object = value as JsonObject;
    const typename = object.__typename as string | undefined;
    const own = plan(typename);
    for (const alias of own.foreign)
      checkOption(!Object.hasOwn(object, alias), 'possibleTypes', `up to date for ${typename as string}`);
    const key = own.identify(object);
    if (key) {
      writeEntity(key, own, object);
      return key;
    }
    if (typeof previous === 'string' && previous.startsWith(`${typename as string}:`))
      report('Caching', new TypeError(`Every query must select the id of ${typename as string}.`));
    const old = asObject(previous)?.__typename === typename ? asObject(previous) : undefined;
    const changes = changedFields(own, object, old);
    return old && !changes ? old : Object.assign({ __typename: typename }, old, changes);
  }

  // A further pass finds nothing stale in its way, and puts back the fields that were displaced.
  for (let pass = 0; pass < 4 && (!pass || displaced); pass++) {
    displaced = false;
    if (root) writeEntity(root, shape, data);
    else changedFields(shape, data, undefined);
  }
}

function asObject(link: unknown): Fields | undefined {
  return link && typeof link === 'object' && !Array.isArray(link) ? (link as Fields) : undefined;
}
