import type { UntypedMethod } from '../client/method-definition.js';
import type { CallOptions } from '../client/request-options.js';
import { describe, type PreparedDocument, type Variables } from '../operation/document.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { CursorTrail, itemsOf, nextCursor, type Connection } from './cursors.js';
import { PaginationError } from './pagination-error.js';
import { findCursorVariable, selectsPageInfo } from './read-query.js';

/** The nodes of the connections in a result. */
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

export interface PagingOptions<Result, Item> extends CallOptions {
  /** Default: `forward`. */
  direction?: 'forward' | 'backward';
  /** Picks the Relay connection. Default: the one object with `pageInfo` that is nearest the top. */
  connection?: (page: Result) => object | null | undefined;
  /** For an API with plain tokens: gives the next page's, or `null`, `undefined` or `''` at the end. */
  nextToken?: (page: Result) => unknown;
  /** Gives a page's items. Default: the connection's nodes. */
  items?: (page: Result) => readonly Item[] | null | undefined;
  /** The variable that takes the cursor or token. Default: the one that the document passes as `after` or `before`. */
  cursorVariable?: string;
}

interface Fetched {
  /** Of a type that only the options' functions know. */
  readonly page: never;
  readonly connection?: Connection;
}

function findConnection(page: unknown, document: PreparedDocument): Connection | undefined {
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

/** Fetches one page after another. A page that fails can be asked for again. */
export class Pager {
  hasMore = true;
  readonly #method: UntypedMethod;
  readonly #cursorVariable: string;
  readonly #trail = new CursorTrail();
  #variables: Variables;
  /** What is wrong with the last page's cursor. The page itself was good, so this waits for the next. */
  #fault?: Error;

  constructor(method: UntypedMethod, variables: unknown, options: PagingOptions<never, unknown>) {
    const { document } = method;
    if (document.kind !== 'query') {
      throw new TypeError(`The ${describe(document)} cannot be paged through. Pass a query that takes a cursor.`);
    }
    const name = findCursorVariable(document, options);
    this.#method = method;
    this.#cursorVariable = name;
    this.#variables = copyPlain({ ...(variables as Variables) });
    if (this.#variables[name] != null) this.#trail.visit(this.#variables[name]);
  }

  async nextPage(options: PagingOptions<never, unknown>): Promise<unknown> {
    const fetched = await this.#fetch(options);
    this.#moveOn(fetched, options);
    return fetched.page;
  }

  /** Moves on only if the page's items can be taken. */
  async nextItems(options: PagingOptions<never, unknown>): Promise<{ page: unknown; items: readonly unknown[] }> {
    if (options.nextToken && !options.items) {
      throw new TypeError(
        `The pages of ${describe(this.#method.document)} go by nextToken, so there is no connection to take items from. Give the items option, a function from a page to its items.`,
      );
    }
    const fetched = await this.#fetch(options);
    const items = itemsIn(fetched, options);
    this.#moveOn(fetched, options);
    return { page: fetched.page, items };
  }

  async #fetch(options: PagingOptions<never, unknown>): Promise<Fetched> {
    if (this.#fault) throw this.#fault;
    // The options' functions were written for this method's result.
    const page = (await this.#method(this.#variables, options)) as never;
    if (options.nextToken) return { page };
    const { connection: pick = (result) => findConnection(result, this.#method.document) } = options;
    return { page, connection: pick(page) ?? undefined };
  }

  #moveOn(fetched: Fetched, options: PagingOptions<never, unknown>): void {
    try {
      const cursor = cursorAfter(fetched, options);
      this.hasMore = cursor != null && cursor !== '';
      if (this.hasMore) this.#trail.visit(cursor);
      this.#variables = { ...this.#variables, [this.#cursorVariable]: cursor };
    } catch (fault) {
      this.#fault = fault as Error;
    }
  }
}

function itemsIn(
  { page, connection }: Fetched,
  { items, direction }: PagingOptions<never, unknown>,
): readonly unknown[] {
  if (items) return items(page) ?? [];
  return connection ? itemsOf(connection, direction) : [];
}

function cursorAfter({ page, connection }: Fetched, { nextToken, direction }: PagingOptions<never, unknown>): unknown {
  if (nextToken) return nextToken(page);
  return connection ? nextCursor(connection, direction) : undefined;
}
