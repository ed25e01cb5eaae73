import type { CallOptions } from '../client/request-options.js';
import type { MutationTriggers } from './mutation-triggers.js';
import type { QueryState } from './query-state.js';

/** When a query is fetched again without being asked, while anyone is subscribed. */
export interface RefetchTimes {
  /** Fetches again this long after each request ends, while anyone is subscribed. */
  pollMs?: number;
  /** A poll that falls due in a hidden tab waits until the tab is shown. Default: `false`. */
  pausePollingWhenHidden?: boolean;
  /** Fetches again when the tab is shown or the window gets the focus, unless a request is under way. Default: `false`. */
  refetchOnFocus?: boolean;
  /** Fetches again when the browser comes back online. Default: `false`. */
  refetchOnReconnect?: boolean;
}

export interface WatchOptions<Vars> extends Omit<CallOptions, 'signal' | 'optimisticData' | 'update'>, RefetchTimes {
  variables?: Vars;
}

export interface RefetchOptions<Vars, Result> {
  /** Laid over the query's own. They last until other ones are given, or the session is reset. */
  variables?: Partial<Vars>;
  /** Joins what is on show with the result for these `variables`. Default: the hook's, if it has one. */
  updateData?: (previous: Result, next: Result) => Result;
}

/** The form with no parameter fits any event handler. */
export type Refetch<Vars, Result> = ((options: RefetchOptions<Vars, Result>) => Promise<QueryState<Result>>) &
  (() => Promise<QueryState<Result>>);

/** With those that only the hooks offer. */
export interface ObserverOptions extends WatchOptions<unknown> {
  /** Shows nothing of a reply in parts until its last. */
  waitsForWhole?: boolean;
  keepPreviousData?: boolean;
  updateData?(previous: unknown, next: unknown, variables: unknown): unknown;
  refetchAfterMutations?: MutationTriggers;
}
