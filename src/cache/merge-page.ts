import type { Fields } from './entity-store.js';
import type { JsonObject } from './json.js';
import { LINK, type PageArguments } from './plan.js';

const [EDGES, NODES, NODE, PAGE_INFO] = [
  '>edges',
  '>nodes',
  '>node',
  '>pageInfo',
] as const satisfies `${typeof LINK}${string}`[];

/** Where a connection keeps the size that its first page was asked for with. The page may have come out shorter. */
export const ASKED = '#';

export function nodeOf(item: unknown): unknown {
  return typeof item === 'string' ? item : (item as Fields | null)?.[NODE];
}

/** Whether a merged connection can stand for the first page that these arguments ask for. */
export function covers(connection: Fields, { first, last }: PageArguments): boolean {
  const { length } = (connection[EDGES] ?? connection[NODES] ?? []) as unknown[];
  const info = connection[PAGE_INFO] as Fields | undefined;
  const complete = info?.[last == null ? 'hasNextPage' : 'hasPreviousPage'] === false;
  return complete || Math.max(length, (connection[ASKED] ?? 0) as number) >= (first ?? last ?? 0);
}

/** Joins a later page to a stored connection. A page that does not meet it would leave a gap, and is left out. */
export function mergePage(stored: Fields, page: Fields, { after, before }: PageArguments): Fields {
  const forward = after != null;
  const cursor = after ?? before;
  const [storedInfo, pageInfo] = [stored[PAGE_INFO], page[PAGE_INFO]] as (Fields | undefined)[];
  const edges = (stored[EDGES] ?? []) as (Fields | null)[];
  const index = edges.findIndex((edge) => edge?.cursor === cursor);
  const [end, more] = forward ? (['endCursor', 'hasNextPage'] as const) : (['startCursor', 'hasPreviousPage'] as const);
  if (index < 0 && storedInfo?.[end] !== cursor) return stored;

  const merged: JsonObject = { ...stored, ...page };
  for (const key of [EDGES, NODES]) {
    const [old, added] = [stored[key], page[key]] as (unknown[] | undefined)[];
    const kept = index < 0 ? old : forward ? old?.slice(0, index + 1) : old?.slice(index);
    // An item can move to a later page between two requests.
    const seen = new Set(kept?.map(nodeOf));
    const fresh = added?.filter((item) => !nodeOf(item) || !seen.has(nodeOf(item)));
    merged[key] = kept && fresh && (forward ? [...kept, ...fresh] : [...fresh, ...kept]);
  }
  // An empty page has no cursor of its own.
  merged[PAGE_INFO] = pageInfo && { ...storedInfo, [end]: pageInfo[end] ?? cursor, [more]: pageInfo[more] };
  return merged;
}
