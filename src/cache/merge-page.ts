import type { JsonObject } from '../runtime/json.js';
import type { Fields } from './entity-store.js';
import { LINK, type PageArguments } from './plan.js';

type LinkKey = `${typeof LINK}${string}`;

const EDGES = '>edges' satisfies LinkKey;
const NODES = '>nodes' satisfies LinkKey;
const NODE = '>node' satisfies LinkKey;
const PAGE_INFO = '>pageInfo' satisfies LinkKey;

/** Where a connection keeps the size that its first page was asked for with. The page may have come out shorter. */
export const ASKED_SIZE = '#';

/** What differs between paging forward and backward. */
interface Direction {
  readonly cursorField: string;
  readonly hasMoreField: string;
  /** The stored items that stay when a page continues from the one at `index`. */
  keep(items: unknown[], index: number): unknown[];
  join(kept: unknown[], added: unknown[]): unknown[];
}

const FORWARD: Direction = {
  cursorField: 'endCursor',
  hasMoreField: 'hasNextPage',
  keep: (items, index) => items.slice(0, index + 1),
  join: (kept, added) => [...kept, ...added],
};

const BACKWARD: Direction = {
  cursorField: 'startCursor',
  hasMoreField: 'hasPreviousPage',
  keep: (items, index) => items.slice(index),
  join: (kept, added) => [...added, ...kept],
};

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

/** An item can move to a later page between two requests. */
function withoutRepeats(added: unknown[], kept: unknown[]): unknown[] {
  const keptNodes = new Set(kept.map(nodeOf));
  return added.filter((item) => !nodeOf(item) || !keptNodes.has(nodeOf(item)));
}

/** Joins a later page to a stored connection. A page that does not meet it would leave a gap, and is left out. */
export function mergePage(stored: Fields, page: Fields, { after, before }: PageArguments): Fields {
  const direction = after == null ? BACKWARD : FORWARD;
  const { cursorField, hasMoreField } = direction;
  const cursor = after ?? before;
  const storedInfo = stored[PAGE_INFO] as Fields | undefined;
  const edges = (stored[EDGES] ?? []) as (Fields | null)[];
  const cursorIndex = edges.findIndex((edge) => edge?.cursor === cursor);
  const continuesFromEdge = cursorIndex >= 0;
  const continuesFromEnd = storedInfo?.[cursorField] === cursor;
  if (!continuesFromEdge && !continuesFromEnd) return stored;

  function mergeList(key: LinkKey): unknown[] | null | undefined {
    const old = stored[key] as unknown[] | null | undefined;
    const added = page[key] as unknown[] | null | undefined;
    if (!old) return continuesFromEdge ? undefined : old;
    if (!added) return undefined;
    const kept = continuesFromEdge ? direction.keep(old, cursorIndex) : old;
    return direction.join(kept, withoutRepeats(added, kept));
  }

  function mergePageInfo(): JsonObject | null | undefined {
    const pageInfo = page[PAGE_INFO] as Fields | null | undefined;
    if (!pageInfo) return pageInfo;
    // An empty page has no cursor of its own.
    return { ...storedInfo, [cursorField]: pageInfo[cursorField] ?? cursor, [hasMoreField]: pageInfo[hasMoreField] };
  }

  return { ...stored, ...page, [EDGES]: mergeList(EDGES), [NODES]: mergeList(NODES), [PAGE_INFO]: mergePageInfo() };
}
