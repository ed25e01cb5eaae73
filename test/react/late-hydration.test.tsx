// @vitest-environment jsdom
import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { renderWithData, useQuery, useSuspenseQuery } from 'graphql-keel/react';
import { LocalGraphQLClient } from 'graphql-keel/testing';
import { StrictMode, Suspense } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { silence } from '../support/async.js';
import { settle } from './support.js';

const NAME = 'query Name { name }';

const Text = ({ api, useHook = useQuery, ...options }) =>
  useHook(NAME, { client: api, ...options }).data?.name ?? 'loading';

const Name = (props) => (
  <Suspense>
    <p>
      <Text {...props} />
    </p>
  </Suspense>
);

async function hydrate(html, tree) {
  const container = Object.assign(document.createElement('div'), { innerHTML: html });
  const mismatches = [];
  let root;
  const onRecoverableError = (error) => mismatches.push(error.message);
  await settle(() => (root = hydrateRoot(container, <StrictMode>{tree}</StrictMode>, { onRecoverableError })));
  onTestFinished(() => settle(() => root.unmount()));
  return { mismatches, text: container.textContent };
}

describe.each([NormalizedCache, ResultCache])('hydration with %o', (Cache) => {
  function client(name, options?) {
    const cache = new Cache(options);
    return { cache, api: new LocalGraphQLClient({ Name: { name } }, { cache }) };
  }

  function serve(props?) {
    const { api, cache } = client('rendered');
    return renderWithData(<Name api={api} {...props} />, { cache, render: renderToString });
  }

  describe.each([useQuery, useSuspenseQuery])('and %o', (useHook) => {
    it.each([
      ['changed', ({ cache }) => cache.setQueryData(NAME, {}, { name: 'newer' })],
      ['been invalidated', ({ cache }) => cache.invalidateQuery(NAME)],
      ['expired', () => vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 2000)],
    ])('matches the server though the data has %s since, and then catches up', async (_what, change) => {
      const { html, state } = await serve({ useHook });
      const browser = client('newer', { initialState: state, ttlMs: 1000 });
      change(browser);
      expect(await hydrate(html, <Name api={browser.api} useHook={useHook} />)).toEqual({
        mismatches: [],
        text: 'newer',
      });
    });
  });

  it('renders a query that was left to the browser as loading, though a saved snapshot has it', async () => {
    const { html } = await serve({ ssr: false });
    const { api } = client('fetched', { initialState: (await serve()).state });
    expect(await hydrate(html, <Name api={api} ssr={false} />)).toEqual({ mismatches: [], text: 'rendered' });
  });

  it('matches a server that fetched nothing, after an earlier part of the page has', async () => {
    const html = renderToString(<Name api={client('unused').api} />);
    const { api } = client('fetched');
    await hydrate(html, <Name api={api} />);
    expect(await hydrate(html, <Name api={api} />)).toEqual({ mismatches: [], text: 'fetched' });
  });

  it('does not bring back the last user’s data after a reset', async () => {
    silence();
    const { html, state } = await serve();
    const { api } = client('of the next user', { initialState: state });
    api.session.reset();
    const seen = new Set();
    const useSeen = (...args) => {
      const result = useQuery(...args);
      seen.add(result.data?.name);
      return result;
    };
    await hydrate(html, <Name api={api} useHook={useSeen} />);
    expect([...seen]).toEqual([undefined, 'of the next user']);
  });
});
