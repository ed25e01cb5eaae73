import { resetSignalOf } from '../auth/auth-session.js';
import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { GraphQLClient } from '../client/graphql-client.js';
import type { Method } from '../client/method.js';
import { abortReason } from '../runtime/abort.js';
import { describe, type DocumentInput, type Variables } from '../operation/document.js';
import { asyncIterable } from '../runtime/async-iterable.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { Pager } from './pager.js';
import type { ItemOf, PagingOptions } from './read-page.js';

/** The options of {@link paginate}: those of a call, and how to find the items and the next cursor in a page. */
export interface PaginateOptions<Result, Item> extends PagingOptions<Result, Item> {
  /**
   * Stops after this many pages, or for `items()` this many items.
   *
   * @defaultValue No limit.
   */
  limit?: number;
  /** The client that sends a document. An SDK method needs none. */
  client?: GraphQLClient;
  /** Names the operation to send, if the document has several. */
  operationName?: string;
}

/**
 * What {@link paginate} returns. Each loop over it starts from the first page, and fetches the next only when asked.
 */
export interface Pages<Result, Item> extends AsyncIterable<Result> {
  /** Gives the items of all the pages one by one, in place of the pages. */
  items(): AsyncIterable<Item>;
}

/**
 * Runs a query again and again with each next cursor, and holds one page at a time. The query must select `pageInfo`
 * and take its cursor as a variable, unless you give `nextToken`.
 *
 * @example
 * ```ts
 * import { paginate } from 'graphql-keel/pagination';
 *
 * for await (const product of paginate(api.getProducts, { first: 50 }).items()) console.log(product.title);
 * ```
 */
export function paginate<Vars = Variables, Data = unknown, Result = Data, Item = ItemOf<Result>>(
  source: Method<Vars, Data, Result> | DocumentInput<Data, Vars>,
  variables: NoInfer<Vars>,
  options: PaginateOptions<NoInfer<Result>, Item> = {},
): Pages<Result, Item> {
  const { limit = Infinity, client, operationName, signal } = options;
  const method = (typeof source === 'function' ? source : client?.makeQuery(source, { operationName })) as
    UntypedMethod | undefined;
  if (!method) {
    throw new TypeError(
      'paginate() has no client to send its query with. Pass a method of your SDK, or a document together with the client option.',
    );
  }
  const isLimitValid = limit >= 0;
  if (!isLimitValid) {
    throw new TypeError(
      `paginate() cannot stop the ${describe(method.document)} at a limit of ${limit}. Give a number, 0 or more, or leave it out to walk every page.`,
    );
  }
  const { defaults } = definitionOf(method);
  const { session } = defaults;

  async function* walk(unit: 'page' | 'item'): AsyncGenerator {
    const pager = new Pager(method as UntypedMethod, variables, options);
    // One user's cursor is never sent as another.
    const reset = resetSignalOf(session);
    const throwIfEnded = (): void => {
      if (signal?.aborted) throw abortReason(signal);
      const isAuthenticated = options.authenticated ?? defaults.authenticated;
      if (isAuthenticated && reset.aborted) throw abortReason(reset);
    };
    let left = limit;
    while (left > 0 && pager.hasMore) {
      throwIfEnded();
      const values = unit === 'item' ? (await pager.nextItems(options)).items : [await pager.nextPage(options)];
      for (const value of unit === 'item' ? values.slice(0, left) : values) {
        throwIfEnded();
        left--;
        yield value;
      }
    }
  }
  return {
    ...asyncIterable(() => walk('page') as AsyncIterator<Result>),
    items: () => walk('item') as AsyncIterable<Item>,
  };
}
