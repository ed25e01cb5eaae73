import { useEffect, useMemo } from 'react';
import type { PagesOptions, UntypedPagesOptions } from '../observers/page-loader.js';
import { PagesObserver, type PagesState } from '../observers/pages-observer.js';
import type { Variables } from '../operation/document.js';
import type { ItemOf } from '../pagination/read-page.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { useLatest } from './use-latest.js';
import { useMethod, variablesKey, type HookSource, type SourceOptions } from './use-method.js';
import { useObserver } from './use-observer.js';

/**
 * The options of {@link usePaginatedQuery}. A poll fetches the first page, and the others only if its rows have
 * changed.
 */
export interface PaginatedQueryOptions<Vars, Result, Item> extends PagesOptions<Vars, Result, Item>, SourceOptions {
  /**
   * Fetches nothing, and gives no pages.
   *
   * @defaultValue `false`
   */
  skip?: boolean;
}

/** What {@link usePaginatedQuery} returns. */
export interface PaginatedQueryResult<Result, Item> extends PagesState<Result, Item> {
  /**
   * Fetches the next page, or after an error the same one again. It waits for a refresh or a poll, does nothing while
   * a new page is loading, and never rejects.
   */
  readonly loadMore: () => Promise<void>;
  /** Fetches every page again over the network, and shows the old ones until all have come. Never rejects. */
  readonly refresh: () => Promise<void>;
  /** Drops the pages and starts again from the first, over the network. */
  readonly refetch: () => void;
}

const SKIPPED: PagesState<never, never> = { pages: [], items: [], hasMore: false, loading: false };

const loadNothing = (): Promise<void> => Promise.resolve();

/**
 * Fetches the first page of a list, and one more on each `loadMore()`. It follows the cache, and new variables start it
 * over. The query must select `pageInfo` and take its cursor as a variable, unless you give `nextToken`.
 *
 * @example
 * ```tsx
 * import { usePaginatedQuery } from 'graphql-keel/react';
 *
 * function Catalogue() {
 *   const { items, hasMore, loadMore } = usePaginatedQuery(api.getProducts, { variables: { first: 10 } });
 *   return <button onClick={loadMore} disabled={!hasMore}>{items.length} products so far</button>;
 * }
 * ```
 */
export function usePaginatedQuery<Vars = Variables, Data = unknown, Result = Data, Item = ItemOf<Result>>(
  source: HookSource<Vars, Data, Result>,
  options: PaginatedQueryOptions<NoInfer<Vars>, NoInfer<Result>, Item> = {},
): PaginatedQueryResult<Result, Item> {
  const { skip, variables, direction } = options;
  const { method } = useMethod(source, options);
  // The observer gives the options' functions only this method's results and their items.
  const untyped = options as UntypedPagesOptions;
  const key = skip ? undefined : variablesKey(method.document, variables);
  const observer = useMemo(() => (skip ? undefined : new PagesObserver(method, untyped)), [method, key, direction]);
  const state = useObserver(observer, { idle: SKIPPED }) as PagesState<Result, Item>;
  useEffect(() => observer?.setOptions(untyped));

  const latest = useLatest(observer);
  const commands = useMemo(
    () => ({ refresh: async () => latest.current?.refresh(), refetch: () => latest.current?.refetch() }),
    [],
  );
  return { ...state, ...commands, loadMore: observer?.loadMore ?? loadNothing };
}
