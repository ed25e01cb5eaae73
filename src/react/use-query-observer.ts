import { useContext, useEffect, useMemo } from 'react';
import { hasPage } from '../observers/page-events.js';
import type { QueryObserver } from '../observers/query-observer.js';
import type { ObserverOptions, Refetch } from '../observers/query-options.js';
import { IDLE, WAITING, type QueryState } from '../observers/query-state.js';
import { ServerContext } from './context.js';
import { useObserver } from './use-observer.js';

/** What {@link useQuery} and {@link useSuspenseQuery} return. */
export interface QueryResult<Result, Vars = never> extends QueryState<Result> {
  /**
   * Fetches from the network, with any variables that it is given. Resolves with the state after it, and never rejects.
   */
  readonly refetch: Refetch<Vars, Result>;
}

interface Usage {
  readonly options: ObserverOptions & { ssr?: boolean };
  /** The component suspends until it has data, so the server's markup for it was never made with none. */
  readonly needsData?: boolean;
}

const stayIdle = (): Promise<QueryState<never>> => Promise.resolve(IDLE);

function stateOnServer(
  observer: QueryObserver,
  { options, needsData }: Usage,
  { isHydrating }: { isHydrating: boolean },
): QueryState<unknown> {
  if (options.ssr === false && !needsData) return WAITING;
  const rendered = isHydrating ? observer.stateAsRendered() : observer.state;
  return needsData && rendered.data === undefined ? observer.state : rendered;
}

/** Follows an observer, hands it the newest options, and on a server offers its request to `renderWithData`. */
export function useQueryObserver(observer: QueryObserver | undefined, usage: Usage): QueryResult<unknown, unknown> {
  const { options } = usage;
  const fetchOnServer = useContext(ServerContext);
  const isInBrowser = !fetchOnServer && hasPage();
  // React asks for this only on a server and while hydrating.
  const server = useMemo((): { state?: QueryState<unknown> } => ({}), [observer]);
  const onServer = (): QueryState<unknown> => {
    server.state ??= observer ? stateOnServer(observer, usage, { isHydrating: isInBrowser }) : IDLE;
    return server.state;
  };
  const state = useObserver(observer, { idle: IDLE, onServer });
  useEffect(() => {
    if (server.state) observer?.serverView?.fix();
    observer?.setOptions(options);
  });

  const awaitsFirstData = state.loading && !state.cacheHit;
  // What the cache would not give back cannot be hydrated, and is left to the browser.
  if (observer?.startsFromCache && awaitsFirstData && options.ssr !== false) {
    fetchOnServer?.(observer.key, () => observer.settled());
  }
  return { ...state, data: state.data, refetch: observer?.refetch ?? stayIdle };
}
