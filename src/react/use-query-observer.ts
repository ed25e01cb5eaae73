import { useContext, useEffect, useSyncExternalStore } from 'react';
import type { Observer, QueryState, WatchOptions } from '../observers/query-observer.js';
import { ServerContext } from './context.js';

export const IDLE: QueryState<never> = { loading: false, cacheHit: false };

const subscribeToNothing = () => (): void => undefined;

/** Follows an observer, hands it the newest options, and on a server offers its request to `renderWithData`. */
export function useQueryObserver(
  observer: Observer | undefined,
  key: string,
  options: WatchOptions<unknown> & { ssr?: boolean },
): QueryState<unknown> {
  const read = (): QueryState<unknown> => observer?.state ?? IDLE;
  const state = useSyncExternalStore(observer?.subscribe ?? subscribeToNothing, read, read);
  useEffect(() => observer?.setOptions(options));

  const fetchOnServer = useContext(ServerContext);
  const awaitsFirstData = state.loading && !state.cacheHit;
  // What the cache would not give back cannot be hydrated, and is left to the browser.
  if (observer?.startsFromCache && awaitsFirstData && options.ssr !== false) {
    fetchOnServer?.(key, () => observer.settled());
  }
  return state;
}
