import { useEffect, useMemo, useRef } from 'react';
import type { InParts, Method } from '../client/method.js';
import type { MutationTrigger } from '../observers/mutation-triggers.js';
import { QueryObserver } from '../observers/query-observer.js';
import type { WatchOptions } from '../observers/query-options.js';
import type { Variables } from '../operation/document.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { useMethod, variablesKey, type HookSource, type SourceOptions } from './use-method.js';
import { useQueryObserver, type QueryResult } from './use-query-observer.js';

export interface QueryOptions<Vars, Result> extends WatchOptions<Vars>, SourceOptions {
  /** Fetches nothing, and has no data. */
  skip?: boolean;
  /** `false` leaves the query to the browser in `renderWithData`. */
  ssr?: boolean;
  /** Until new variables have data, `data` stays that of the last ones. */
  keepPreviousData?: boolean;
  /** Joins what was on show when the variables changed with their result, as for an infinite list. A throw becomes the `error`. */
  updateData?: (previous: Result, next: Result, variables: Vars | undefined) => Result;
  /** Fetches again after `useMutation` has run one of these on the same session, or on mounting if that was meanwhile. */
  refetchAfterMutations?: MutationTrigger | readonly MutationTrigger[];
}

/** Fetches a query and follows the cache. New variables, or unmounting, abort its request. */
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
