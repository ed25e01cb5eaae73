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
 * Says where {@link useTokenPagination} keeps its state, as {@link sessionStorageState} does. Given a key, it returns a
 * hook that works like `useState`, and it must return the same kind on every render. A store that outlives the
 * component can use `session` to drop the state on a reset.
 */
export type StateHookFactory = (
  key: string,
  session?: AuthSession,
) => <T>(initial: T) => [T, (update: (current: T) => T) => void];

/** The options of {@link useTokenPagination} when you keep the page number yourself, as in a URL. */
export interface ControlledPagination {
  /** The current page, counted from 1. */
  pageNumber: number;
  /** The filter, the page size and whatever else the tokens depend on, as JSON. A change drops them. */
  resetKey?: unknown;
  /**
   * The session whose reset drops the tokens.
   *
   * @defaultValue That of the client in {@link ClientContext}, if there is one.
   */
  session?: AuthSession;
}

/** The options of {@link useTokenPagination} when the hook keeps the page number and size. */
export interface UncontrolledPagination {
  /**
   * The page to start on.
   *
   * @defaultValue 1
   */
  defaultPageNumber?: number;
  /** The page size to start with. */
  defaultPageSize: number;
  /**
   * Whether a new page size goes back to page 1. If `false`, the page keeps its number and where it starts, and the
   * other pages are forgotten.
   *
   * @defaultValue `true`
   */
  resetPageNumberOnPageSizeChange?: boolean;
  /** The filter and whatever else the tokens depend on, as JSON. A change drops them and goes to page 1. */
  resetKey?: unknown;
  /**
   * The session whose reset drops the tokens and goes to page 1.
   *
   * @defaultValue That of the client in {@link ClientContext}, if there is one.
   */
  session?: AuthSession;
}

/** What {@link useTokenPagination} always returns. A token is the cursor that a page is fetched with. */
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

/** What {@link useTokenPagination} also returns when it keeps the page number and size. */
export interface PageControls {
  /** The current page, counted from 1. */
  readonly pageNumber: number;
  /** How many items to ask for in each page. */
  readonly pageSize: number;
  /** Goes to another page. It takes a number, or a function of the current one. */
  readonly changePageNumber: (update: Update<number>) => void;
  /**
   * Changes the page size, which drops the other pages' tokens. It takes a number, or a function of the current one.
   */
  readonly changePageSize: (update: Update<number>) => void;
}

const NO_SESSION: UserState = {};

function useUser(session: AuthSession | undefined): UserState {
  const observer = useMemo(() => (session ? new UserObserver(session) : undefined), [session]);
  return useObserver(observer, { idle: NO_SESSION });
}

/** Remembers the token of each page, for an API that pages by cursor or token. You keep the page number, and fetch. */
export function useTokenPagination<Token = string>(
  options: number | ControlledPagination,
  stateHookFactory?: StateHookFactory,
): PageTokens<Token>;
/**
 * Gives page numbers to an API that pages by cursor or token. It keeps the page number, the page size and each page's
 * token, and you fetch.
 *
 * @example
 * ```tsx
 * import { useQuery, useTokenPagination } from 'graphql-keel/react';
 *
 * function NextPage() {
 *   const { pageNumber, pageSize, currentToken, ...pages } = useTokenPagination({ defaultPageSize: 10 });
 *   const { data } = useQuery(api.getProducts, { variables: { first: pageSize, after: currentToken } });
 *   pages.useUpdateToken(data && (data.pageInfo.hasNextPage ? data.pageInfo.endCursor : null));
 *
 *   const next = pageNumber + 1;
 *   return <button disabled={!pages.hasToken(next)} onClick={() => pages.changePageNumber(next)}>Next</button>;
 * }
 * ```
 */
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
