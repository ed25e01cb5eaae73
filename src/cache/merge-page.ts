import type { JsonObject } from '../runtime/json.js';
import { share } from '../runtime/share.js';
import type { Entities, Fields } from './entity-store.js';
import type { PageArguments, Plan } from './plan.js';
import type { LINK } from './stored-keys.js';

type LinkKey = `${typeof LINK}${string}`;

const EDGES = '>edges' satisfies LinkKey;
const NODES = '>nodes' satisfies LinkKey;
const NODE = '>node' satisfies LinkKey;
const PAGE_INFO = '>pageInfo' satisfies LinkKey;
const LISTS = [EDGES, NODES] as const;

/** The fields of a connection that describe the same rows, and so stand or fall together. */
export const ROW_FIELDS = [EDGES, NODES, PAGE_INFO] as const;

/** Where a connection keeps the size that its first page was asked for with. The page may have come out shorter. */
export const ASKED_SIZE = '#';

/** What differs between paging forward and backward. */
interface Direction {
  readonly cursorField: string;
  readonly hasMoreField: string;
  /** Puts a list into the order of travel, and back. */
  orient(items: readonly unknown[]): readonly unknown[];
}

const FORWARD: Direction = {
  cursorField: 'endCursor',
  hasMoreField: 'hasNextPage',
  orient: (items) => items,
};

const BACKWARD: Direction = {
  cursorField: 'startCursor',
  hasMoreField: 'hasPreviousPage',
  orient: (items) => [...items].reverse(),
};

/** Where a page lies in a stored list. */
interface Place {
  readonly direction: Direction;
  readonly start: number;
}

type Rows = Readonly<Partial<Record<LinkKey, readonly unknown[]>>>;

interface FirstPageQuery {
  readonly page: PageArguments;
  /** What the query selects on the connection. */
  readonly plan: Plan;
  readonly entities: Entities;
}

export function nodeOf(item: unknown): unknown {
  return typeof item === 'string' ? item : (item as Fields | null)?.[NODE];
}

/** Whether a merged connection can stand for the first page that these arguments ask for. */
export function covers(connection: Fields, { first, last }: PageArguments): boolean {
  const { hasMoreField } = last == null ? FORWARD : BACKWARD;
  const pageInfo = connection[PAGE_INFO] as Fields | undefined;
  const isComplete = pageInfo?.[hasMoreField] === false;
  const items = (connection[EDGES] ?? connection[NODES] ?? []) as unknown[];
  const storedSize = Math.max(items.length, (connection[ASKED_SIZE] ?? 0) as number);
  const wantedSize = first ?? last ?? 0;
  return isComplete || storedSize >= wantedSize;
}

/** A connection's edges or nodes, in the order of travel. */
function listOf(connection: Fields, key: LinkKey, direction: Direction): readonly unknown[] | undefined {
  const items = connection[key] as unknown[] | null | undefined;
  return items ? direction.orient(items) : undefined;
}

function pageInfoOf(connection: Fields): Fields | undefined {
  return (connection[PAGE_INFO] as Fields | null | undefined) ?? undefined;
}

/** An item can move to a later page between two requests. */
function withoutRepeats(added: readonly unknown[], kept: readonly unknown[]): unknown[] {
  const seen = new Set(kept.map(nodeOf));
  return added.filter((item) => {
    const node = nodeOf(item);
    const isRepeat = typeof node === 'string' && seen.has(node);
    seen.add(node);
    return !isRepeat;
  });
}

/** A row with no identity is taken for the stored one only if it is equal. */
function isSameRow(stored: unknown, fetched: unknown): boolean {
  const node = nodeOf(fetched);
  return typeof node === 'string' ? node === nodeOf(stored) : share(stored, fetched) === stored;
}

/**
 * The stored rows that lie beyond a page, if it has found its own rows unchanged and there is more after it.
 * The page begins at `start` in the stored lists.
 */
function rowsBeyond(stored: Fields, page: Fields, { direction, start }: Place): Rows | undefined {
  const pageInfo = pageInfoOf(page);
  const end = pageInfo?.[direction.cursorField];
  // As does a list that the app has edited and written back whole.
  const endsWhereStoredDoes = end != null && end === pageInfoOf(stored)?.[direction.cursorField];
  if (endsWhereStoredDoes || pageInfo?.[direction.hasMoreField] === false) return undefined;

  let beyond: Rows | undefined;
  for (const key of LISTS) {
    const fetched = listOf(page, key, direction);
    if (!fetched) continue;
    const old = listOf(stored, key, direction) ?? [];
    const rows = start === 0 ? fetched : withoutRepeats(fetched, old.slice(0, start));
    const after = old.slice(start + rows.length);
    const isUnchanged = rows.length > 0 && rows.every((row, index) => isSameRow(old[start + index], row));
    if (!isUnchanged || after.length === 0) return undefined;
    beyond = { ...beyond, [key]: after };
  }
  return beyond;
}

/** Whether what a link leads to has every field that a plan selects. An entity that is gone leaves its list. */
function hasSelection(link: unknown, plan: Plan, entities: Entities): boolean {
  if (Array.isArray(link)) return link.every((item) => hasSelection(item, plan, entities));
  const fields = typeof link === 'string' ? entities.get(link) : (link as Fields | null);
  if (!fields) return true;
  return plan(fields.__typename as string | undefined).fields.every(
    (field) =>
      fields[field.key] !== undefined && (!field.plan || hasSelection(fields[field.key], field.plan, entities)),
  );
}

/**
 * What to store when the first page comes again. If its rows are unchanged the later pages stay, and otherwise the list
 * starts over. It also does if the later rows lack a field that this query selects, since it could never be read back.
 */
export function mergeFirstPage(stored: Fields, page: Fields, query: FirstPageQuery): Fields {
  const { first, last } = query.page;
  const direction = last == null ? FORWARD : BACKWARD;
  const { cursorField, hasMoreField } = direction;
  const size = (listOf(page, EDGES, direction) ?? listOf(page, NODES, direction))?.length;
  const pageInfo = pageInfoOf(page);
  const hasMore = pageInfo?.[hasMoreField] ?? size === (first ?? last);
  const beyond = hasMore ? rowsBeyond(stored, page, { direction, start: 0 }) : undefined;
  if (!beyond) return page;

  const merged: JsonObject = { ...stored, ...page };
  if (pageInfo) {
    const storedInfo = pageInfoOf(stored);
    const storedEnd = { [cursorField]: storedInfo?.[cursorField], [hasMoreField]: storedInfo?.[hasMoreField] };
    merged[PAGE_INFO] = { ...storedInfo, ...pageInfo, ...storedEnd };
  }
  if (!hasSelection({ ...merged, ...beyond }, query.plan, query.entities)) return page;
  for (const key of LISTS) {
    const rows = listOf(page, key, direction);
    if (rows) merged[key] = direction.orient([...rows, ...(beyond[key] ?? [])]);
  }
  return share(stored, merged);
}

/** Whether a later page begins where the stored list ends, so that joining it takes nothing away. */
export function continuesList(stored: Fields, { after, before }: PageArguments): boolean {
  const { cursorField } = after == null ? BACKWARD : FORWARD;
  return pageInfoOf(stored)?.[cursorField] === (after ?? before);
}

/** How many stored rows come before the page that follows `cursor`, or `undefined` if the list does not have it. */
function rowsBefore(stored: Fields, cursor: unknown, direction: Direction): number | undefined {
  const edges = listOf(stored, EDGES, direction) as readonly (Fields | null)[] | undefined;
  const continuesFromEnd = pageInfoOf(stored)?.[direction.cursorField] === cursor;
  if (continuesFromEnd) return Math.max(edges?.length ?? 0, listOf(stored, NODES, direction)?.length ?? 0);
  const index = edges?.findIndex((edge) => edge?.cursor === cursor) ?? -1;
  return index < 0 ? undefined : index + 1;
}

/**
 * Joins a later page to a stored connection. A page that does not meet it would leave a gap, and is left out. One that
 * comes again drops the pages after it, unless its rows are unchanged.
 */
export function mergePage(stored: Fields, page: Fields, { after, before }: PageArguments): Fields {
  const direction = after == null ? BACKWARD : FORWARD;
  const { cursorField, hasMoreField } = direction;
  const cursor = after ?? before;
  const start = rowsBefore(stored, cursor, direction);
  if (start === undefined) return stored;
  const beyond = rowsBeyond(stored, page, { direction, start });

  function mergeList(key: LinkKey): readonly unknown[] | undefined {
    const old = listOf(stored, key, direction);
    const added = listOf(page, key, direction);
    if (!old || !added) return beyond ? (stored[key] as unknown[] | undefined) : undefined;
    const kept = old.slice(0, start);
    return direction.orient([...kept, ...withoutRepeats(added, kept), ...(beyond?.[key] ?? [])]);
  }

  function mergePageInfo(): unknown {
    if (beyond) return stored[PAGE_INFO];
    const pageInfo = pageInfoOf(page);
    if (!pageInfo) return page[PAGE_INFO];
    // An empty page has no cursor of its own.
    const end = pageInfo[cursorField] ?? cursor;
    return { ...pageInfoOf(stored), [cursorField]: end, [hasMoreField]: pageInfo[hasMoreField] };
  }

  return { ...stored, ...page, [EDGES]: mergeList(EDGES), [NODES]: mergeList(NODES), [PAGE_INFO]: mergePageInfo() };
}
