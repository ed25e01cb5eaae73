import type { UntypedMethod } from '../client/method-definition.js';
import type { CallOptions } from '../client/request-options.js';
import { checkOption } from '../runtime/check-options.js';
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

function findConnection(page: unknown, document: PreparedDocument): Connection | undefined {
  let sawNull = false;
  for (let level = [page]; level.length;) {
    sawNull ||= level.includes(null);
    const objects = level.filter(
      (value): value is Connection => !!value && typeof value === 'object' && !Array.isArray(value),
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
    checkOption(document.kind === 'query', `The ${describe(document)}`, 'a query');
    const name = findCursorVariable(document, options);
    this.#method = method;
    this.#cursorVariable = name;
    this.#variables = copyPlain({ ...(variables as Variables) });
    if (this.#variables[name] != null) this.#trail.visit(this.#variables[name]);
  }

  /** With `byItem`, also takes the page's items, and moves on only if that works. */
  async next(
    options: PagingOptions<never, unknown>,
    byItem: boolean,
  ): Promise<{ page: unknown; items: readonly unknown[] }> {
    if (this.#fault) throw this.#fault;
    const {
      direction,
      connection: pick = (page) => findConnection(page, this.#method.document),
      nextToken,
      items: pickItems,
    } = options as PagingOptions<unknown, unknown>;
    checkOption(pickItems ?? !(byItem && nextToken), 'With nextToken, the items option', 'given');
    const backward = direction === 'backward';
    const page = await this.#method(this.#variables, options);
    const connection = nextToken ? undefined : (pick(page) as Connection | undefined);
    const items = !byItem ? [] : pickItems ? pickItems(page) : connection && itemsOf(connection, backward);
    try {
      const cursor = nextToken ? nextToken(page) : connection && nextCursor(connection, backward);
      this.hasMore = cursor != null && cursor !== '';
      if (this.hasMore) this.#trail.visit(cursor);
      this.#variables = { ...this.#variables, [this.#cursorVariable]: cursor };
    } catch (fault) {
      this.#fault = fault as Error;
    }
    return { page, items: items ?? [] };
  }
}
