import type { DataTag, DefaultError, InfiniteData, QueryKey, SkipToken } from '@tanstack/query-core';
import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { Method } from '../client/method.js';
import type { Variables, VariablesAnd } from '../operation/document.js';
import { CursorTrail } from '../pagination/cursors.js';
import { checkIsQuery, cursorAfter, openPage, type PagingOptions } from '../pagination/read-page.js';
import { findCursorVariable } from '../pagination/read-query.js';
import { copyPlain } from '../runtime/copy-plain.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { checkCallOptions, type KeyedCallOptions } from './call-options.js';
import { methodKey, queryKeyOf } from './keys.js';
import { markOwner } from './owner.js';
import { retry, runQuery, type QueryContext } from './run-query.js';

/** The options of {@link infiniteQueryOptions}: those of each call, and how to find the next cursor in a page. */
export interface InfiniteQueryCallOptions<Result>
  extends
    KeyedCallOptions,
    Pick<PagingOptions<Result, unknown>, 'direction' | 'connection' | 'nextToken' | 'cursorVariable'> {}

interface PageContext extends QueryContext {
  readonly pageParam: unknown;
}

/** What {@link infiniteQueryOptions} returns. Spread it to add TanStack Query's own options. */
export interface MethodInfiniteQueryOptions<Result, Skip = never> {
  /** `[client, method, variables, details]`, as plain JSON. Its first two parts match every query of the method. */
  readonly queryKey: DataTag<QueryKey, InfiniteData<Result>, DefaultError>;
  /** Fetches one page. When TanStack Query cancels it, the request is aborted. */
  readonly queryFn: ((context: PageContext) => Promise<Result>) | Skip;
  /** The cursor of the first page. */
  readonly initialPageParam: unknown;
  /** Reads the next cursor from the last page. */
  readonly getNextPageParam: (...args: [page: Result, pages: Result[], param: unknown, params: unknown[]]) => unknown;
  /** Allows a retry only after a network failure, a timeout, or the status 408, 429 or 5xx. */
  readonly retry: (failureCount: number, error: DefaultError) => boolean;
}

/**
 * Stands in for a cursor that could not be read. TanStack Query reads cursors while rendering, where a throw would take
 * down a page that was good, so the error waits until the next page is asked for.
 */
class BadCursor {
  constructor(readonly error: unknown) {}
}

/**
 * Makes the options of `useInfiniteQuery` and its like from an SDK method that pages by a Relay connection or by plain
 * tokens.
 *
 * @example
 * ```ts
 * import { useInfiniteQuery } from '@tanstack/react-query';
 * import { infiniteQueryOptions } from 'graphql-keel/tanstack';
 *
 * const useProducts = () => useInfiniteQuery(infiniteQueryOptions(api.getProducts, { first: 20 }));
 * ```
 */
export function infiniteQueryOptions<Vars, Data, Result>(
  method: Method<Vars, Data, Result>,
  ...args: VariablesAnd<NoInfer<Vars>, [options?: InfiniteQueryCallOptions<NoInfer<Result>>]>
): MethodInfiniteQueryOptions<Result>;
/** With `skipToken` in place of its variables, the query is not fetched. */
export function infiniteQueryOptions<Vars, Data, Result>(
  method: Method<Vars, Data, Result>,
  variables: NoInfer<Vars> | SkipToken,
  options?: InfiniteQueryCallOptions<NoInfer<Result>>,
): MethodInfiniteQueryOptions<Result, SkipToken>;
export function infiniteQueryOptions(
  source: object,
  given?: unknown,
  options: InfiniteQueryCallOptions<never> = {},
): object {
  const method = source as UntypedMethod;
  definitionOf(method);
  const { document } = method;
  checkIsQuery(document);
  checkCallOptions(document, options);
  const cursorVariable = findCursorVariable(document, options);

  const getNextPageParam: MethodInfiniteQueryOptions<unknown>['getNextPageParam'] = (...[page, , , earlierCursors]) => {
    try {
      const cursor = cursorAfter(openPage(page, document, options), options);
      const trail = new CursorTrail();
      if (cursor !== undefined) for (const visited of [...earlierCursors, cursor]) trail.visit(visited);
      return cursor;
    } catch (error) {
      return new BadCursor(error);
    }
  };
  const shared = { getNextPageParam, retry };
  if (typeof given === 'symbol') {
    const queryKey = [...methodKey(method, options), 'skipped pages'];
    return { ...shared, queryKey, queryFn: given, initialPageParam: null };
  }

  const variables = copyPlain(given) as Variables | undefined;
  const queryFn = async (context: PageContext): Promise<unknown> => {
    const { pageParam } = context;
    if (pageParam instanceof BadCursor) throw pageParam.error;
    const pageVariables = pageParam == null ? variables : { ...variables, [cursorVariable]: pageParam };
    return runQuery(method, { variables: pageVariables, options }, context);
  };
  markOwner(queryFn, method, options);
  const details = { pages: { direction: options.direction ?? 'forward', cursorVariable } };
  return {
    ...shared,
    queryKey: queryKeyOf(method, { variables, options, details }),
    queryFn,
    // `undefined` would not come back from JSON.
    initialPageParam: variables?.[cursorVariable] ?? null,
  };
}
