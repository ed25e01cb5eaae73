import type { Connection } from '../pagination/cursors.js';
import { isJsonObject } from '../runtime/json.js';

type Direction = 'forward' | 'backward';

/** A connection in wire data, and the response keys that lead to it. */
interface Found {
  readonly path: readonly string[];
  readonly connection: Connection;
}

function connectionsIn(data: unknown, path: readonly string[] = []): Found[] {
  if (!isJsonObject(data)) return [];
  const hasRows = Array.isArray(data.edges) || Array.isArray(data.nodes);
  if (hasRows) return [{ path, connection: data }];
  return Object.entries(data).flatMap(([key, value]) => connectionsIn(value, [...path, key]));
}

function valueAt(data: unknown, path: readonly string[]): unknown {
  return path.reduce((value, key) => (isJsonObject(value) ? value[key] : undefined), data);
}

function withValueAt(data: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  return key === undefined ? value : { ...(data as object), [key]: withValueAt(valueAt(data, [key]), rest, value) };
}

/** Counts from the end when going backward. */
function slice<Row>(
  rows: readonly Row[],
  { start, end }: { start: number; end?: number },
  direction: Direction,
): Row[] {
  return direction === 'forward' ? rows.slice(start, end) : [...rows].reverse().slice(start, end).reverse();
}

/**
 * Cuts a result whose connection a cache has merged back into pages of the sizes that `pages` have. The last takes what
 * is left. Gives `undefined` if the result has no connection, or several.
 */
export function splitConnection(
  merged: unknown,
  pages: readonly unknown[],
  direction: Direction,
): unknown[] | undefined {
  const [found, another] = connectionsIn(merged);
  if (!found || another) return undefined;
  const { path, connection } = found;
  let taken = 0;
  return pages.map((page, index) => {
    const own = (valueAt(page, path) ?? {}) as Connection;
    const isLast = index === pages.length - 1;
    const size = (own.edges ?? own.nodes ?? []).length;
    const range = { start: taken, end: isLast ? undefined : taken + size };
    taken += size;

    const part = { ...connection };
    if (connection.edges) part.edges = slice(connection.edges, range, direction);
    if (connection.nodes) part.nodes = slice(connection.nodes, range, direction);
    if (own.pageInfo && !isLast) part.pageInfo = own.pageInfo;
    return withValueAt(merged, path, part);
  });
}
