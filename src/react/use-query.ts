import { useEffect, useMemo, useRef } from 'react';
import type { InParts, Method } from '../client/method.js';
import type { MutationTrigger } from '../observers/mutation-triggers.js';
import { QueryObserver } from '../observers/query-observer.js';
import type { WatchOptions } from '../observers/query-options.js';
import type { Variables } from '../operation/document.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { useMethod, variablesKey, type HookSource, type SourceOptions } from './use-method.js';
import { useQueryObserver, type QueryResult } from './use-query-observer.js';

/** The options of {@link useQuery}. They need not be memoised: `variables` are compared by value. */
export interface QueryOptions<Vars, Result> extends WatchOptions<Vars>, SourceOptions {
  /**
   * Fetches nothing, and gives no data.
   *
   * @defaultValue `false`
   */
  skip?: boolean;
  /**
   * Whether {@link renderWithData} fetches the query. `false` leaves it to the browser.
   *
   * @defaultValue `true`
   */
  ssr?: boolean;
  /**
   * When the variables change, keeps the old `data` until the new variables have theirs.
   *
   * @defaultValue `false`
   */
  keepPreviousData?: boolean;
  /**
   * When the variables change, merges the old `data` with the result for the new ones, as for an endless list. A throw
   * becomes the `error`.
   */
  updateData?: (previous: Result, next: Result, variables: Vars | undefined) => Result;
  /**
   * Fetches again after {@link useMutation} has run one of these mutations in the same session. A query that was not
   * mounted then fetches when it mounts.
   */
  refetchAfterMutations?: MutationTrigger | readonly MutationTrigger[];
}

/**
 * Fetches a query, and renders again whenever its result changes in the cache. New variables, or unmounting, abort its
 * request.
 *
 * @example
 * ```tsx
 * import { useQuery } from 'graphql-keel/react';
 *
 * function Order({ id }: { id: string }) {
 *   const { data, error } = useQuery(api.getOrder, { variables: { id } });
 *   return <p>{data?.product.title ?? error?.message ?? 'Loading…'}</p>;
 * }
 * ```
 */
export function useQuery<Vars = Variables, Data = unknown, Result = Data, SoFar = Result>(
  source: HookSource<Vars, Data, Result> | (Method<Vars, Data, Result> & InParts<SoFar>),
  options: QueryOptions<NoInfer<Vars>, NoInfer<SoFar>> = {},
): QueryResult<SoFar, Vars> {
  const { skip, variables, fetchPolicy } = options;
  const { method } = useMethod(source, options);
  const key = skip ? undefined : variablesKey(method.document, variables);
  const onShow = useRef<QueryObserver>(undefined);
  const observer = useMemo(
    () => (skip ? undefined : new QueryObserver(method, options, onShow.current)),
    [method, key, fetchPolicy],
  );
  useEffect(() => {
    onShow.current = observer;
  }, [observer]);
  return useQueryObserver(observer, { options }) as QueryResult<SoFar, Vars>;
}
