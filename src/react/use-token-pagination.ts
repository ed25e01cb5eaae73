import { useContext, useEffect, useMemo, useState } from 'react';
import type { AuthSession } from '../auth/auth-session.js';
import { UserObserver, type UserState } from '../observers/user-observer.js';
import {
  hasToken,
  pagesFor,
  scopeOf,
  startOver,
  withNextToken,
  withPageNumber,
  withPageSize,
  type NumberedPages,
  type Update,
} from '../pagination/page-tokens.js';
import { ClientContext } from './context.js';
import { useLatest } from './use-latest.js';
import { useObserver } from './use-observer.js';

/**
 * Gives a hook that works like `useState`, for the state of one key. It must give the same kind on every render.
 * A store that outlives the component can use `session` to drop the state on a reset.
 */
export type StateHookFactory = (
  key: string,
  session?: AuthSession,
) => <T>(initial: T) => [T, (update: (current: T) => T) => void];

export interface ControlledPagination {
  pageNumber: number;
  /** The filter, the page size and whatever else the tokens depend on, as JSON. A change drops them. */
  resetKey?: unknown;
  /** Its reset drops the tokens. Default: that of the client in `ClientContext`, if there is one. */
  session?: AuthSession;
}

export interface UncontrolledPagination {
  /** Default: 1. */
  defaultPageNumber?: number;
  defaultPageSize: number;
  /** Default: `true`. If `false`, the page keeps its number and where it starts, and other pages are forgotten. */
  resetPageNumberOnPageSizeChange?: boolean;
  /** The filter and whatever else the tokens depend on, as JSON. A change drops them and goes to page 1. */
  resetKey?: unknown;
  /** Its reset drops the tokens and goes to page 1. Default: that of the client in `ClientContext`, if there is one. */
  session?: AuthSession;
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

const NO_SESSION: UserState = {};

function useUser(session: AuthSession | undefined): UserState {
  const observer = useMemo(() => (session ? new UserObserver(session) : undefined), [session]);
  return useObserver(observer, { idle: NO_SESSION });
}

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
  const client = useContext(ClientContext);
  const { session = client?.session } = given;
  const { resetSignal } = useUser(session);
  const scope = scopeOf(given.resetKey);
  const owner = { scope, resetSignal };
  const latestScope = useLatest(scope);

  const initial = { scope, pageNumber: given.defaultPageNumber ?? 1, pageSize: given.defaultPageSize, tokens: {} };
  const [stored, store] = stateHookFactory('pages', session)<NumberedPages>(initial);
  // For a store that copies its values, so that `pagesFor` cannot know whose they are.
  const [storedFor, setStoredFor] = useState(resetSignal);
  const adopt = (current: NumberedPages): NumberedPages =>
    pagesFor(owner, storedFor?.aborted ? startOver(current) : current);
  useEffect(() => {
    store(adopt);
    setStoredFor(resetSignal);
  }, [scope, resetSignal]);

  const pages = adopt(stored);
  const { pageSize } = pages;
  const pageNumber = given.pageNumber ?? pages.pageNumber;

  const actions = useMemo(() => {
    // A callback from before a change of filter or of user brings a token that means nothing now.
    const isOutdated = (): boolean => latestScope.current !== scope || resetSignal?.aborted === true;
    const change = (edit: (current: NumberedPages) => NumberedPages): void =>
      store((current) => (isOutdated() ? current : pagesFor(owner, edit(pagesFor(owner, current)))));
    const answered = { pageNumber, pageSize, isControlled: given.pageNumber !== undefined };
    const keepsPage = given.resetPageNumberOnPageSizeChange === false;
    return {
      updateToken: (token: unknown) => change((current) => withNextToken(current, token, answered)),
      changePageNumber: (update: Update<number>) => change((current) => withPageNumber(current, update)),
      changePageSize: (update: Update<number>) => change((current) => withPageSize(current, update, { keepsPage })),
    };
  }, [scope, resetSignal, pageNumber, pageSize, store]);

  return {
    ...actions,
    pageNumber,
    pageSize,
    currentToken: pages.tokens[pageNumber] ?? undefined,
    hasToken: (page) => hasToken(pages, page),
    // Not on a change of page: until that page arrives, the argument may still be the last page's.
    useUpdateToken: (token) => useEffect(() => actions.updateToken(token), [token, scope, resetSignal, pageSize]),
  };
}
