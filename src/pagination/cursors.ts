import { canonicalKey } from '../runtime/canonical-key.js';
import { PaginationError } from './pagination-error.js';

const REMEMBERED = 1000;

export type Direction = 'forward' | 'backward';

export interface Connection {
  readonly pageInfo?: Readonly<Record<string, unknown>>;
  readonly edges?: readonly ({ readonly node?: unknown } | null)[] | null;
  readonly nodes?: readonly unknown[] | null;
}

/** A connection's nodes in the direction of travel, without those that are null. */
export function itemsOf({ edges, nodes }: Connection, direction?: Direction): unknown[] {
  const edgesHaveNodes = edges !== undefined && !edges?.some((edge) => edge != null && edge.node === undefined);
  if (nodes === undefined && !edgesHaveNodes) {
    throw new PaginationError(
      'The connection has neither nodes nor edges { node } to take items from. Select one of them.',
    );
  }
  const items = (nodes ?? edges?.map((edge) => edge?.node) ?? []).filter((item) => item != null);
  return direction === 'backward' ? items.reverse() : items;
}

/** The cursor to go on from, or `undefined` at the end. */
export function nextCursor({ pageInfo }: Connection, direction?: Direction): unknown {
  const [more, cursor] =
    direction === 'backward' ? (['hasPreviousPage', 'startCursor'] as const) : (['hasNextPage', 'endCursor'] as const);
  if (pageInfo?.[more] === false) return undefined;
  if (pageInfo?.[more] === undefined || pageInfo[cursor] === undefined) {
    throw new PaginationError(`Select pageInfo { ${more} ${cursor} } on the connection.`);
  }
  if (pageInfo[cursor] === null || pageInfo[cursor] === '') {
    throw new PaginationError(`The server says ${more}, but gives no ${cursor}.`);
  }
  return pageInfo[cursor];
}

/** Notices, in constant memory, a cursor that comes round again. */
export class CursorTrail {
  readonly #recent = new Set<string>();
  /** One older cursor, replaced at ever longer intervals, catches a circle too long for `#recent`. */
  #landmark?: string;
  #count = 0;

  visit(cursor: unknown): void {
    const key = canonicalKey(cursor);
    if (this.#recent.has(key) || key === this.#landmark) {
      throw new PaginationError('The server gave a cursor for the second time, so its pages go round in a circle.');
    }
    this.#count++;
    const isPowerOfTwo = Number.isInteger(Math.log2(this.#count));
    if (isPowerOfTwo) this.#landmark = key;
    this.#recent.add(key);
    const [oldest] = this.#recent;
    if (this.#recent.size > REMEMBERED) this.#recent.delete(oldest as string);
  }
}
