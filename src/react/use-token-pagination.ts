import { useEffect, useMemo, useState } from 'react';
import { canonicalKey } from '../runtime/canonical-key.js';
import { useLatest } from './use-latest.js';

type Update<T> = T | ((current: T) => T);

/** Gives a hook that works like `useState`, for the state of one key. It must give the same kind on every render. */
export type StateHookFactory = (key: string) => <T>(initial: T) => [T, (update: (current: T) => T) => void];

export interface ControlledPagination {
  pageNumber: number;
  /** The filter, the page size and whatever else the tokens depend on, as JSON. A change drops them. */
  resetKey?: unknown;
}

export interface UncontrolledPagination {
  /** Default: 1. */
  defaultPageNumber?: number;
  defaultPageSize: number;
  /** Default: `true`. If `false`, the page keeps its number and where it starts, and other pages are forgotten. */
  resetPageNumberOnPageSizeChange?: boolean;
  /** The filter and whatever else the tokens depend on, as JSON. A change drops them and goes to page 1. */
  resetKey?: unknown;
}

export interface PageTokens<Token> {
  /** The token to fetch the current page with. The first page has none. */
  readonly currentToken: Token | undefined;
  /** Whether a page can be fetched: the first, and each whose token is known. */
  readonly hasToken: (pageNumber: number) => boolean;
  /** Takes the next page's token from the current page's reply. `null` says that there is no next page. */
  readonly updateToken: (nextToken: Token | null | undefined) => void;
  /** A hook that calls `updateToken` whenever its argument changes. */
  readonly useUpdateToken: (nextToken: Token | null | undefined) => void;
}

export interface PageControls {
  readonly pageNumber: number;
  readonly pageSize: number;
  readonly changePageNumber: (update: Update<number>) => void;
  readonly changePageSize: (update: Update<number>) => void;
}

/** A stored format: see `sessionStorageState`. */
interface Pages {
  readonly scope: string;
  readonly pageNumber: number;
  readonly pageSize: number;
  readonly tokens: Readonly<Record<number, unknown>>;
}

const apply = (update: Update<number>, current: number): number =>
  typeof update === 'function' ? update(current) : update;

/** Page numbers over any API that pages by token. Pass a page number to control it, or defaults to have it kept. */
export function useTokenPagination<Token = string>(
  options: number | ControlledPagination,
  stateHookFactory?: StateHookFactory,
): PageTokens<Token>;
export function useTokenPagination<Token = string>(
  options: UncontrolledPagination,
  stateHookFactory?: StateHookFactory,
): PageTokens<Token> & PageControls;
export function useTokenPagination(
  options: number | object,
  stateHookFactory: StateHookFactory = () => useState,
): PageTokens<unknown> & PageControls {
  const given = (typeof options === 'number' ? { pageNumber: options } : options) as Partial<ControlledPagination> &
    UncontrolledPagination;
  const scope = canonicalKey([given.resetKey]);
  const [stored, store] = stateHookFactory('pages')<Pages>({
    scope,
    pageNumber: given.defaultPageNumber ?? 1,
    pageSize: given.defaultPageSize,
    tokens: {},
  });
  const inScope = (pages: Pages): Pages =>
    pages.scope === scope ? pages : { ...pages, scope, pageNumber: 1, tokens: {} };
  const { tokens, pageSize, pageNumber: storedPageNumber } = inScope(stored);
  const pageNumber = given.pageNumber ?? storedPageNumber;
  const latestScope = useLatest(scope);
  useEffect(() => store(inScope), [scope]);

  const actions = useMemo(() => {
    // A callback from before a change of filter or size brings a token that means nothing now.
    const change = (edit: (pages: Pages) => Partial<Pages> | undefined): void =>
      store((current) => {
        if (latestScope.current !== scope) return current;
        const changes = edit(inScope(current));
        return changes ? { ...inScope(current), ...changes } : current;
      });
    return {
      updateToken: (token: unknown) =>
        change((pages) => {
          // The stored page can be ahead of the rendered one, as while hydrating.
          const reached = Math.max(pageNumber, given.pageNumber ?? pages.pageNumber);
          const earlier = Object.fromEntries(Object.entries(pages.tokens).filter(([page]) => Number(page) <= reached));
          const isNews =
            token !== undefined &&
            pages.pageSize === pageSize &&
            canonicalKey([token]) !== canonicalKey([pages.tokens[pageNumber + 1]]);
          return isNews ? { tokens: { ...earlier, [pageNumber + 1]: token } } : undefined;
        }),
      changePageNumber: (update: Update<number>) =>
        change((pages) => ({ pageNumber: apply(update, pages.pageNumber) })),
      changePageSize: (update: Update<number>) =>
        change((pages) => {
          const size = apply(update, pages.pageSize);
          if (size === pages.pageSize) return undefined;
          const page = given.resetPageNumberOnPageSizeChange === false ? pages.pageNumber : 1;
          return { pageSize: size, pageNumber: page, tokens: { [page]: pages.tokens[page] } };
        }),
    };
  }, [scope, pageNumber, pageSize, store]);

  return {
    ...actions,
    pageNumber,
    pageSize,
    currentToken: tokens[pageNumber] ?? undefined,
    hasToken: (page) => page === 1 || tokens[page] != null,
    // Not on a change of page: until that page arrives, the argument may still be the last page's.
    useUpdateToken: (token) => useEffect(() => actions.updateToken(token), [token, scope, pageSize]),
  };
}
