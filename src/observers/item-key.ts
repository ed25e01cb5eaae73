interface Row {
  readonly __typename?: unknown;
  readonly id?: unknown;
  readonly node?: unknown;
}

/** A normalized cache knows which fields identify each type. */
interface Identifier {
  identify?(object: object): string | undefined;
}

/** Gives what tells an item of a list from the others, or `undefined` if nothing does. An edge goes by its node. */
export function defaultItemKey(cache: object | undefined): (item: unknown) => unknown {
  const identifier: Identifier | undefined = cache;

  function keyOf(item: unknown): unknown {
    if (typeof item !== 'object' || item === null) return undefined;
    const { __typename, id } = item as Row;
    if (__typename !== undefined && identifier?.identify) return identifier.identify(item);
    const hasId = typeof id === 'string' || typeof id === 'number' || typeof id === 'bigint';
    // Two types in one list may use the same ids. Without their names, only their fields tell them apart.
    return hasId ? [__typename ?? Object.keys(item), id] : undefined;
  }

  return (item) => keyOf(item) ?? keyOf((item as Row | null | undefined)?.node);
}
