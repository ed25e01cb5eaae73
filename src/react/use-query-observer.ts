import { useContext, useEffect } from 'react';
import type { QueryObserver } from '../observers/query-observer.js';
import type { WatchOptions } from '../observers/query-options.js';
import { IDLE, type QueryState } from '../observers/query-state.js';
import { ServerContext } from './context.js';
import { useObserver } from './use-observer.js';

/** Follows an observer, hands it the newest options, and on a server offers its request to `renderWithData`. */
export function useQueryObserver(
  observer: QueryObserver | undefined,
  key: string,
  options: WatchOptions<unknown> & { ssr?: boolean },
): QueryState<unknown> {
  const state = useObserver(observer, { idle: IDLE });
  useEffect(() => observer?.setOptions(options));

  const fetchOnServer = useContext(ServerContext);
  const awaitsFirstData = state.loading && !state.cacheHit;
  // What the cache would not give back cannot be hydrated, and is left to the browser.
  if (observer?.startsFromCache && awaitsFirstData && options.ssr !== false) {
    fetchOnServer?.(key, () => observer.settled());
  }
  return state;
}
