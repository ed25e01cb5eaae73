import { createElement, type ReactElement, type ReactNode } from 'react';
import type { QueryCache } from '../cache/query-cache.js';
import type { CacheSnapshot } from '../cache/snapshot.js';
import { ServerContext } from './context.js';

const MAX_PASSES = 25;

export interface RenderWithDataOptions {
  /** The cache of the clients that the tree uses. Make both anew for each request. */
  cache: QueryCache;
  /** `renderToString` from `react-dom/server`, or anything like it. */
  render: (tree: ReactElement) => string | PromiseLike<string>;
}

export interface RenderedWithData {
  readonly html: string;
  /** For `serializeState`, and then the browser's `initialState`. */
  readonly state: CacheSnapshot;
  /** Of the queries that failed. They are rendered as loading, and the browser tries again. */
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

/** Renders a tree again and again, fetching its queries in between, until it asks for nothing new. */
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

/** JSON that cannot end a script tag or open a comment in it. Read it back with `JSON.parse`. */
export function serializeState(state: unknown): string {
  return JSON.stringify(state).replace(
    /[<>&\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
