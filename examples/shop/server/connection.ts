export interface PageArguments {
  first?: number | null;
  after?: string | null;
  last?: number | null;
  before?: string | null;
}

/** Cuts a Relay connection out of a list. A cursor is an index in that list. */
export function connection(items: readonly object[], { first, after, last, before }: PageArguments): object {
  let start = after == null ? 0 : Number(after) + 1;
  let end = before == null ? items.length : Number(before);
  if (first != null) end = Math.min(end, start + first);
  if (last != null) start = Math.max(start, end - last);
  const edges = items.slice(start, end).map((node, offset) => ({ cursor: String(start + offset), node }));
  return {
    edges,
    totalCount: items.length,
    pageInfo: {
      hasNextPage: end < items.length,
      hasPreviousPage: start > 0,
      startCursor: edges[0]?.cursor,
      endCursor: edges.at(-1)?.cursor,
    },
  };
}
