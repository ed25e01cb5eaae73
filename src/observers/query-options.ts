import type { CallOptions } from '../client/request-options.js';
import type { MutationTriggers } from './mutation-triggers.js';
import type { QueryState } from './query-state.js';

/** When a query is fetched again without being asked, while anyone is subscribed. */
export interface RefetchTimes {
  /**
   * Fetches again this long after each request ends, for as long as the query is watched.
   *
   * @defaultValue No polling.
   */
  pollMs?: number;
  /**
   * Holds a poll that falls due in a hidden tab until the tab is shown.
   *
   * @defaultValue `false`
   */
  pausePollingWhenHidden?: boolean;
  /**
   * Fetches again when the tab is shown or the window gets the focus, unless a request is under way.
   *
   * @defaultValue `false`
   */
  refetchOnFocus?: boolean;
  /**
   * Fetches again when the browser comes back online.
   *
   * @defaultValue `false`
   */
  refetchOnReconnect?: boolean;
}

/** The options of {@link watchQuery}: those of a call, the variables, and when to fetch again. */
export interface WatchOptions<Vars> extends Omit<CallOptions, 'signal' | 'optimisticData' | 'update'>, RefetchTimes {
  /** The variables to run the query with. */
  variables?: Vars;
}

/**
 * The argument of `refetch`.
 *
 * @inline
 */
export interface RefetchOptions<Vars, Result> {
  /** Variables to merge into the query's own. They apply until other ones are given, or the session is reset. */
  variables?: Partial<Vars>;
  /**
   * Merges the current `data` with the result for these `variables`.
   *
   * @defaultValue The hook's `updateData`, if it has one.
   */
  updateData?: (previous: Result, next: Result) => Result;
}

/**
 * The form with no parameter fits any event handler.
 *
 * @inline
 */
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
