import { useEffect, useMemo, useRef } from 'react';
import { resetSignalOf } from '../auth/auth-session.js';
import { definitionOf } from '../client/method-definition.js';
import { QueryObserver } from '../observers/query-observer.js';
import type { WatchOptions } from '../observers/query-options.js';
import { IDLE, type QueryState } from '../observers/query-state.js';
import type { Variables } from '../operation/document.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { useMethod, variablesKey, type HookSource, type SourceOptions } from './use-method.js';
import { useQueryObserver } from './use-query-observer.js';
import { useRefetchAfterMutations, type MutationTrigger } from './use-refetch-after-mutations.js';

export interface QueryOptions<Vars, Result> extends WatchOptions<Vars>, SourceOptions {
  /** Fetches nothing, and has no data. */
  skip?: boolean;
  /** `false` leaves the query to the browser in `renderWithData`. */
  ssr?: boolean;
  /** Until new variables have data, `data` stays that of the last ones. */
  keepPreviousData?: boolean;
  /** Joins what was on show when the variables changed with their result, as for an infinite list. */
  updateData?: (previous: Result, next: Result, variables: Vars | undefined) => Result;
  /** Fetches again after `useMutation` has run one of these on the same session. */
  refetchAfterMutations?: readonly MutationTrigger[];
}

export interface QueryResult<Result> extends QueryState<Result> {
  /** Asks the network. Resolves with the state after it, and never rejects. */
  readonly refetch: () => Promise<QueryState<Result>>;
}

const stayIdle = (): Promise<QueryState<never>> => Promise.resolve(IDLE);

/** Fetches a query and follows the cache. New variables, or unmounting, abort its request. */
export function useQuery<Vars = Variables, Data = unknown, Result = Data>(
  source: HookSource<Vars, Data, Result>,
  options: QueryOptions<NoInfer<Vars>, NoInfer<Result>> = {},
): QueryResult<Result> {
  const { skip, variables, fetchPolicy, keepPreviousData, updateData } = options;
  const { method } = useMethod(source, options);
  const { document } = method;
  const { defaults } = definitionOf(method);
  const key = skip ? '' : variablesKey(document, variables);
  const observer = useMemo(() => (skip ? undefined : new QueryObserver(method, options)), [method, key, fetchPolicy]);
  const state = useQueryObserver(observer, [key, document.name, document.text].join(), options) as QueryState<Result>;
  const refetch = (observer?.refetch ?? stayIdle) as QueryResult<Result>['refetch'];
  useRefetchAfterMutations(defaults.session, options.refetchAfterMutations, refetch);

  // What was on show before this observer, unless it was another user's.
  const resetSignal = resetSignalOf(defaults.session);
  const shown = useRef<{ resetSignal: AbortSignal; data: Result | undefined }>(undefined);
  const previous = useMemo(
    () => (!skip && shown.current?.resetSignal === resetSignal ? shown.current.data : undefined),
    [observer, resetSignal],
  );
  const data = useMemo(() => {
    if (state.data === undefined) return keepPreviousData || updateData ? previous : undefined;
    return updateData && previous !== undefined ? updateData(previous, state.data, variables) : state.data;
  }, [state.data, previous, keepPreviousData]);
  useEffect(() => {
    shown.current = { resetSignal, data };
  });
  return { ...state, data, refetch };
}
