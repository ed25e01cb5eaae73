import { describe, type PreparedDocument } from '../operation/document.js';
import { report } from '../runtime/guard.js';
import { cloneJson, type JsonObject } from '../runtime/json.js';
import { share } from '../runtime/share.js';
import type { EntityStore, Fields } from './entity-store.js';
import { ASKED_SIZE, mergeFirstPage, mergePage } from './merge-page.js';
import type { PageArguments, Plan, PlannedField, Shape } from './plan.js';

/** When each field of each entity was written. */
export type Timestamps = Map<string, JsonObject>;

export interface WriteRules {
  readonly document: PreparedDocument;
  readonly shape: Shape;
  /** The key to store the root fields under. Without it, only entities are stored. */
  readonly root?: string;
  readonly timestamps?: Timestamps;
}

const MAX_PASSES = 4;

/** Writes a result into the store. What is equal is left as it is. */
export function writeData(store: EntityStore, data: JsonObject, rules: WriteRules): void {
  const { document, shape, root, timestamps } = rules;
  const now = Date.now();
  /** Counts the times that a stored value was replaced, outside of entities. */
  let overwrites = 0;
  /** Something was put in place of what this same write may have stored a moment before. */
  let displaced: boolean;

  function changedFields({ fields }: Shape, object: JsonObject, old?: Fields): JsonObject | undefined {
    let changes: JsonObject | undefined;
    for (const field of fields) {
      const { alias, key, plan, page, joins } = field;
      const value = object[alias];
      if (value === undefined) continue;
      // Two aliases can name one field.
      const linkedUnderOtherAlias = plan ? changes?.[key] : undefined;
      const previous = linkedUnderOtherAlias ?? old?.[key];
      const next = storedForm(field, value, previous);

      if (page && joins) {
        const laterPage = asObject(next);
        const list = asObject(changes?.[joins] ?? old?.[joins]);
        if (laterPage && list) {
          changes ??= {};
          changes[joins] = mergePage(list, laterPage, page);
        }
      }

      if (next === previous) continue;
      changes ??= {};
      changes[key] = next;
      // What changed inside an object or a list has been counted there. One that only gained fields has not changed.
      const isCountedInside = plan !== undefined && isObjectOrList(next) && isObjectOrList(previous);
      if (previous !== undefined && !isCountedInside) overwrites++;
    }
    return changes;
  }

  function storedForm({ plan, page, joins }: PlannedField, value: unknown, previous: unknown): unknown {
    const stored = plan ? link(plan, value, previous) : share(previous, cloneJson(value));
    if (!plan || !page || joins) return stored;
    const list = asObject(previous);
    const firstPage = asObject(stored);
    const merged = list && firstPage ? mergeFirstPage(list, firstPage, { page, plan, entities: store }) : stored;
    return withAskedSize(merged, page);
  }

  function recordTimes(entity: string, { fields }: Shape, object: JsonObject): void {
    if (!timestamps) return;
    const times = timestamps.get(entity) ?? {};
    timestamps.set(entity, times);
    for (const { alias, key } of fields) {
      if (object[alias] !== undefined) times[key] = now;
    }
  }

  function writeEntity(key: string, entityShape: Shape, object: JsonObject): void {
    const overwritesOutside = overwrites;
    const atStart = store.get(key);
    const changes = changedFields(entityShape, object, atStart);
    recordTimes(key, entityShape, object);
    overwrites = overwritesOutside;
    if (!changes) return;
    // Read again, because the entity may also have been written from inside itself.
    const current = store.get(key);
    if (current !== atStart) displaced = true;
    if (object.__typename) changes.__typename ??= object.__typename;
    store.set(key, current ? Object.assign({}, current, changes) : changes);
  }

  function linkList(plan: Plan, items: unknown[], previous: unknown): unknown[] {
    const old = Array.isArray(previous) && previous.length === items.length ? (previous as unknown[]) : undefined;
    if (previous && !old) overwrites++;
    const links = items.map((item, index) => {
      const overwritesBefore = overwrites;
      const next = link(plan, item, old?.[index]);
      if (typeof next === 'string' && next !== old?.[index]) overwrites++;
      // With no identity, an item is taken for the one that was in its place only if nothing contradicts that.
      const isAnotherObject = typeof next === 'object' && overwrites !== overwritesBefore;
      if (!isAnotherObject) return next;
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
    const objectShape = plan(typename);
    for (const alias of objectShape.foreign) {
      if (Object.hasOwn(object, alias)) throw outdatedPossibleTypes(document, String(typename), alias);
    }
    const key = objectShape.identify(object);
    if (key) {
      writeEntity(key, objectShape, object);
      return key;
    }
    const replacesEntity = typeof previous === 'string' && previous.startsWith(`${String(typename)}:`);
    if (replacesEntity) report('Caching', missingId(document, String(typename)));
    const previousObject = asObject(previous);
    const old = previousObject?.__typename === typename ? previousObject : undefined;
    const changes = changedFields(objectShape, object, old);
    return old && !changes ? old : Object.assign({ __typename: typename }, old, changes);
  }

  // A further pass finds nothing stale in its way, and puts back the fields that were displaced.
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    displaced = false;
    if (root) writeEntity(root, shape, data);
    else changedFields(shape, data);
    if (!displaced) break;
  }
}

function outdatedPossibleTypes(document: PreparedDocument, typename: string, field: string): TypeError {
  return new TypeError(
    `The ${describe(document)} cannot be cached: its ${typename} has the field ${field}, from a fragment that ` +
      `possibleTypes says does not apply to ${typename}. Generate possibleTypes again from the current schema.`,
  );
}

function missingId(document: PreparedDocument, typename: string): TypeError {
  return new TypeError(
    `The ${describe(document)} gave a ${typename} without its id, in place of one that is cached by id. ` +
      `Select the id of ${typename} in every operation.`,
  );
}

function withAskedSize(firstPage: unknown, { first, last }: PageArguments): unknown {
  const connection = asObject(firstPage);
  const askedSize = first ?? last;
  if (!connection || connection[ASKED_SIZE] === askedSize) return firstPage;
  return { ...connection, [ASKED_SIZE]: askedSize };
}

function isObjectOrList(link: unknown): boolean {
  return typeof link === 'object' && link !== null;
}

function asObject(link: unknown): Fields | undefined {
  return isObjectOrList(link) && !Array.isArray(link) ? (link as Fields) : undefined;
}
