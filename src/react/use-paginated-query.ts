import { useEffect, useMemo, useState } from 'react';
import { onSessionReset } from '../auth/on-session-reset.js';
import { definitionOf } from '../client/method-definition.js';
import type { Variables } from '../operation/document.js';
import { Pager, type ItemOf, type PagingOptions } from '../pagination/pager.js';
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
  const [method] = useMethod(source, options);
  const latest = useLatest(options);
  // Each refetch is a new object, with the variables' key at that time.
  const [round, setRound] = useState<{ key: unknown }>();
  const [, render] = useState<unknown>();
  const key = skip || variablesKey(method.document, variables);
  const latestKey = useLatest(key);

  // One object for each walk through the pages, so that a page is never shown under other variables.
  const walk = useMemo(() => {
    const pager = skip ? undefined : new Pager(method, variables, options);
    let request: AbortController | undefined;
    const own = {
      mounted: false,
      state: { pages: [], items: [], hasMore: false, loading: !skip } as Loaded<unknown, unknown>,
      abort: () => request?.abort(),
      loadMore: async (): Promise<void> => {
        if (request || !pager?.hasMore) return;
        const { signal } = (request = new AbortController());
        const set = (change: Partial<typeof own.state>): void => render((own.state = { ...own.state, ...change }));
        const { fetchPolicy = definitionOf(method).defaults.fetchPolicy } = latest.current;
        set({ loading: true, error: undefined });
        try {
          const { page, items } = await pager.nextItems({
            ...latest.current,
            signal,
            fetchPolicy: round?.key === key && fetchPolicy !== 'no-cache' ? 'network-only' : fetchPolicy,
          });
          set({
            pages: [...own.state.pages, page],
            items: [...own.state.items, ...items],
            hasMore: pager.hasMore,
            loading: false,
          });
        } catch (error) {
          set({ error: signal.aborted ? undefined : (error as Error), loading: false });
        }
        request = undefined;
      },
    };
    return own;
  }, [method, key, direction, round]);
  const refetch = useMemo(() => () => setRound({ key: latestKey.current }), []);

  useEffect(() => {
    const stop = onSessionReset(definitionOf(method).defaults.session, refetch);
    walk.mounted = true;
    if (!walk.state.pages.length) void walk.loadMore();
    return () => {
      stop();
      walk.mounted = false;
      // A tick later, so that StrictMode's rehearsal of an unmount changes nothing.
      void Promise.resolve().then(() => walk.mounted || walk.abort());
    };
  }, [walk]);
  return { ...(walk.state as Loaded<Result, Item>), loadMore: walk.loadMore, refetch };
}
