import { useEffect, useMemo, useState } from 'react';
import { onSessionReset } from '../auth/on-session-reset.js';
import { definitionOf } from '../client/method-definition.js';
import type { Variables } from '../operation/document.js';
import { Pager } from '../pagination/pager.js';
import type { ItemOf, PagingOptions } from '../pagination/read-page.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { useLatest } from './use-latest.js';
import { useMethod, variablesKey, type HookSource, type SourceOptions } from './use-method.js';

export interface PaginatedQueryOptions<Vars, Result, Item>
  extends Omit<PagingOptions<Result, Item>, 'signal'>, SourceOptions {
  variables?: Vars;
  skip?: boolean;
}

interface Loaded<Result, Item> {
  readonly pages: readonly Result[];
  /** Of all the pages so far, in the direction of travel. */
  readonly items: readonly Item[];
  readonly hasMore: boolean;
  readonly loading: boolean;
  readonly error?: Error;
}

export interface PaginatedQueryResult<Result, Item> extends Loaded<Result, Item> {
  /** Fetches the next page, or after an error the same one again. Does nothing while loading, and never rejects. */
  readonly loadMore: () => Promise<void>;
  /** Starts again from the first page, over the network. */
  readonly refetch: () => void;
}

/** Fetches the first page, and more on request. New variables start over, and a late page of the old ones is dropped. */
export function usePaginatedQuery<Vars = Variables, Data = unknown, Result = Data, Item = ItemOf<Result>>(
  source: HookSource<Vars, Data, Result>,
  options: PaginatedQueryOptions<NoInfer<Vars>, NoInfer<Result>, Item> = {},
): PaginatedQueryResult<Result, Item> {
  const { skip = false, variables, direction } = options;
  const { method } = useMethod(source, options);
  const latest = useLatest(options);
  // Each refetch is a new object, with the variables' key at that time.
  const [lastRefetch, setLastRefetch] = useState<{ key: unknown }>();
  const [, rerender] = useState<unknown>();
  const key = skip ? undefined : variablesKey(method.document, variables);
  const latestKey = useLatest(key);

  // One object for each walk through the pages, so that a page is never shown under other variables.
  const walk = useMemo(() => {
    const pager = skip ? undefined : new Pager(method, variables, options);
    const isRefetch = lastRefetch !== undefined && lastRefetch.key === key;
    let request: AbortController | undefined;
    const setState = (change: Partial<Loaded<unknown, unknown>>): void => {
      thisWalk.state = { ...thisWalk.state, ...change };
      rerender(thisWalk.state);
    };
    const thisWalk = {
      mounted: false,
      state: { pages: [], items: [], hasMore: false, loading: !skip } as Loaded<unknown, unknown>,
      abort: () => request?.abort(),
      loadMore: async (): Promise<void> => {
        if (request || !pager?.hasMore) return;
        request = new AbortController();
        const { signal } = request;
        const { fetchPolicy = definitionOf(method).defaults.fetchPolicy } = latest.current;
        const mustAskNetwork = isRefetch && fetchPolicy !== 'no-cache';
        setState({ loading: true, error: undefined });
        try {
          const { page, items } = await pager.nextItems({
            ...latest.current,
            signal,
            fetchPolicy: mustAskNetwork ? 'network-only' : fetchPolicy,
          });
          setState({
            pages: [...thisWalk.state.pages, page],
            items: [...thisWalk.state.items, ...items],
            hasMore: pager.hasMore,
            loading: false,
          });
        } catch (error) {
          setState({ error: signal.aborted ? undefined : (error as Error), loading: false });
        }
        request = undefined;
      },
    };
    return thisWalk;
  }, [method, key, direction, lastRefetch]);
  const refetch = useMemo(() => () => setLastRefetch({ key: latestKey.current }), []);

  useEffect(() => {
    const stop = onSessionReset(definitionOf(method).defaults.session, refetch);
    walk.mounted = true;
    if (!walk.state.pages.length) void walk.loadMore();
    return () => {
      stop();
      walk.mounted = false;
      // A tick later, so that StrictMode's rehearsal of an unmount changes nothing.
      void Promise.resolve().then(() => {
        if (!walk.mounted) walk.abort();
      });
    };
  }, [walk]);
  return { ...(walk.state as Loaded<Result, Item>), loadMore: walk.loadMore, refetch };
}
