import { createElement, type ReactElement, type ReactNode } from 'react';
import type { QueryCache } from '../cache/query-cache.js';
import type { CacheSnapshot } from '../cache/snapshot.js';
import { ServerContext } from './context.js';

const MAX_PASSES = 25;

/** The options of {@link renderWithData}. */
export interface RenderWithDataOptions {
  /** The cache of the clients that the tree uses. Make a new cache and new clients for each request. */
  cache: QueryCache;
  /** Renders the tree to HTML, as `renderToString` from `react-dom/server` does. It is called once for each pass. */
  render: (tree: ReactElement) => string | PromiseLike<string>;
}

/** What {@link renderWithData} resolves with. */
export interface RenderedWithData {
  /** The HTML of the last pass, which has the data. */
  readonly html: string;
  /**
   * The cache's contents. Put them in the page with {@link serializeState}, as `initialState` for the browser's cache.
   */
  readonly state: CacheSnapshot;
  /** The errors of the queries that failed. Those are rendered as loading, and the browser tries them again. */
  readonly errors: readonly Error[];
}

/** So that `ttlMs` counts from the page's arrival, and neither a CDN nor a wrong clock can break hydration. */
function undated({ writtenAt: _times, ...snapshot }: CacheSnapshot): CacheSnapshot {
  const { kind, entries } = snapshot;
  if (kind === 'result') {
    for (const entry of Object.values(entries)) delete (entry as { writtenAt?: number }).writtenAt;
  }
  return snapshot;
}

/**
 * Renders a tree on the server again and again, fetching its queries in between, until it asks for nothing new. It
 * rejects if that takes more than 25 passes.
 *
 * @example
 * ```tsx
 * import { NormalizedCache } from 'graphql-keel/cache';
 * import { ClientContext, renderWithData, serializeState } from 'graphql-keel/react';
 * import type { ReactNode } from 'react';
 * import { renderToString } from 'react-dom/server';
 *
 * async function renderPage(app: ReactNode) {
 *   const cache = new NormalizedCache();
 *   const tree = <ClientContext.Provider value={new Api(url, { cache })}>{app}</ClientContext.Provider>;
 *   const { html, state } = await renderWithData(tree, { cache, render: renderToString });
 *   return `<div id="root">${html}</div><script type="application/json">${serializeState(state)}</script>`;
 * }
 * ```
 */
export async function renderWithData(
  tree: ReactNode,
  { cache, render }: RenderWithDataOptions,
): Promise<RenderedWithData> {
  if (!cache) {
    throw new TypeError(
      "renderWithData was given no cache. Pass the one that the tree's clients use as the cache option.",
    );
  }
  if (!render) {
    throw new TypeError(
      'renderWithData has nothing to render with. Pass renderToString from react-dom/server as the render option.',
    );
  }
  const tried = new Set<string>();
  const errors: Error[] = [];

  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const requests: Promise<unknown>[] = [];
    const fetchOnce = (key: string, fetch: () => Promise<{ error?: Error }>): void => {
      if (tried.has(key)) return;
      tried.add(key);
      const request = fetch().then(({ error }) => {
        if (error) errors.push(error);
      });
      requests.push(request);
    };
    try {
      const html = await render(createElement(ServerContext.Provider, { value: fetchOnce }, tree));
      if (!requests.length) return { html, state: undated(cache.flush()), errors };
    } catch (error) {
      // `renderToString` throws when a query suspends outside any boundary.
      if (!requests.length) throw error;
    }
    await Promise.all(requests);
  }
  throw new Error(
    `The tree still asked for new queries after ${MAX_PASSES} renders. Do some variables change on each render?`,
  );
}

/** Writes JSON that is safe inside a script tag. Read it back with `JSON.parse`. */
export function serializeState(state: unknown): string {
  return JSON.stringify(state).replace(
    /[<>&\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
