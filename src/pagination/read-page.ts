import type { CallOptions } from '../client/request-options.js';
import { describe, type PreparedDocument } from '../operation/document.js';
import { itemsOf, nextCursor, type Connection } from './cursors.js';
import { PaginationError } from './pagination-error.js';
import { selectsPageInfo } from './read-query.js';

/** The type of a page's items: the nodes of the Relay connection in its result. */
export type ItemOf<Result, Depth extends unknown[] = []> = unknown extends Result
  ? unknown
  : Result extends { readonly nodes: readonly (infer Item)[] | null }
    ? NonNullable<Item>
    : Result extends { readonly edges: readonly (infer Edge)[] | null }
      ? NonNullable<Edge> extends { readonly node: infer Item }
        ? NonNullable<Item>
        : never
      : Result extends readonly unknown[]
        ? never
        : Result extends object
          ? Depth['length'] extends 6
            ? never
            : ItemOf<Result[keyof Result], [...Depth, 0]>
          : never;

/** The options of a call, and how to find the items and the next cursor in a page. */
export interface PagingOptions<Result, Item> extends CallOptions {
  /**
   * `forward` pages by `after` and `endCursor`. `backward` pages by `before` and `startCursor`, and gives the last item
   * first.
   *
   * @defaultValue `'forward'`
   */
  direction?: 'forward' | 'backward';
  /**
   * Picks the Relay connection out of each page.
   *
   * @defaultValue The least deeply nested object that has `pageInfo`.
   */
  connection?: (page: Result) => object | null | undefined;
  /**
   * For an API with plain tokens in place of a connection: gives the next page's token, or `null`, `undefined` or `''`
   * at the end.
   */
  nextToken?: (page: Result) => unknown;
  /**
   * Gives the items of each page.
   *
   * @defaultValue The connection's nodes, without nulls.
   */
  items?: (page: Result) => readonly Item[] | null | undefined;
  /**
   * Names the variable that takes the cursor or token.
   *
   * @defaultValue The one that the document passes as `after` or `before`.
   */
  cursorVariable?: string;
}

/** A page's result, with its connection if it goes by one. */
export interface OpenPage {
  /** Of a type that only the options' functions know. */
  readonly page: never;
  readonly connection?: Connection;
}

export function findConnection(page: unknown, document: PreparedDocument): Connection | undefined {
  let sawNull = false;
  for (let level = [page]; level.length;) {
    sawNull ||= level.includes(null);
    const objects = level.filter(
      (value): value is Connection => typeof value === 'object' && value !== null && !Array.isArray(value),
    );
    const [found, another] = objects.filter(({ pageInfo }) => pageInfo);
    if (another) throw new PaginationError('The result has several connections. Pick one with the connection option.');
    if (found) return found;
    level = objects.flatMap((object) => Object.values(object) as unknown[]);
  }
  // A null on the way, such as an owner that does not exist, means no items.
  if (sawNull && selectsPageInfo(document)) return undefined;
  throw new PaginationError('The result has no pageInfo. Select it, or give the nextToken option.');
}

export function openPage(
  result: unknown,
  document: PreparedDocument,
  options: PagingOptions<never, unknown>,
): OpenPage {
  // The options' functions were written for this document's result.
  const page = result as never;
  if (options.nextToken) return { page };
  const connection = options.connection ? options.connection(page) : findConnection(page, document);
  return { page, connection: connection ?? undefined };
}

export function checkIsQuery(document: PreparedDocument): void {
  if (document.kind === 'query') return;
  throw new TypeError(`The ${describe(document)} cannot be paged through. Pass a query that takes a cursor.`);
}

export function checkHasItems(document: PreparedDocument, { nextToken, items }: PagingOptions<never, unknown>): void {
  if (!nextToken || items) return;
  throw new TypeError(
    `The pages of ${describe(document)} go by nextToken, so there is no connection to take items from. Give the items option, a function from a page to its items.`,
  );
}

export function itemsIn(
  { page, connection }: OpenPage,
  { items, direction }: PagingOptions<never, unknown>,
): readonly unknown[] {
  if (items) return items(page) ?? [];
  return connection ? itemsOf(connection, direction) : [];
}

/** The cursor or token of the next page, or `undefined` at the end. */
export function cursorAfter(
  { page, connection }: OpenPage,
  { nextToken, direction }: PagingOptions<never, unknown>,
): unknown {
  if (!nextToken) return connection ? nextCursor(connection, direction) : undefined;
  const token = nextToken(page);
  return token === null || token === '' ? undefined : token;
}
