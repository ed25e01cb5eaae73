// @vitest-environment jsdom
import { render } from '@testing-library/react';
import { parse } from 'graphql';
import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { ClientContext, useMutation, useQuery, useQueryClient, useSuspenseQuery } from 'graphql-keel/react';
import { graphQLError, LocalGraphQLClient, sequence } from 'graphql-keel/testing';
import { Component, StrictMode, Suspense } from 'react';
import { describe, expect, it, vi } from 'vitest';
import { silence } from '../support/async.js';
import { controlledClient, NotFoundError } from '../support/client.js';
import { mount, settle } from './support.js';

describe.each([
  ['no cache', () => undefined],
  ['NormalizedCache', () => new NormalizedCache()],
  ['ResultCache', () => new ResultCache()],
])('with %s', (_name, createCache) => {
  const setUp = () => controlledClient({ cache: createCache() });

  describe('useQuery', () => {
    it('makes one authenticated request under StrictMode, converts it, and refetches', async () => {
      const { api, requests } = setUp();
      const double = api.makeQuery(api.read.document, { authenticated: true, converter: ({ value }) => value * 2 });
      const hook = await mount(() => useQuery(double, { variables: { n: 2 }, fetchOptions: { mode: 'cors' } }));
      expect([hook.current.loading, requests.length, requests[0].token, requests[0].init.mode]).toEqual([
        true,
        1,
        'old',
        'cors',
      ]);
      await settle(() => requests[0].reply({ data: { value: 2 } }, 200, { 'x-trace': 'a' }));
      expect([hook.current.data, hook.current.loading, hook.current.headers.get('x-trace')]).toEqual([4, false, 'a']);
      await settle(() => void hook.current.refetch());
      await settle(() =>
        requests[1].reply({ data: { value: 3 }, errors: [{ message: 'Gone', extensions: { code: 'NOT_FOUND' } }] }),
      );
      expect(hook.current).toMatchObject({ data: 6, error: expect.any(NotFoundError) });
    });

    it('shows only 2 when variables go 1, 2 and replies arrive 2, 1, and never pairs new variables with old data', async () => {
      const { api, requests } = setUp();
      const hook = await mount((n) => [n, useQuery(api.read, { variables: { n } }).data?.value], 0);
      await settle(requests[0].succeed);
      await hook.rerender(1);
      await hook.rerender(2);
      await settle(requests[2].succeed);
      await settle(requests[1].succeed);
      expect([hook.current, requests[1].init.signal.aborted]).toEqual([[2, 2], true]);
      expect(hook.renders.filter(([n, value]) => value !== undefined && value !== n)).toEqual([]);
    });

    it('makes one request for fresh but equal options and documents on 20 renders, and uses the newest later', async () => {
      const { api, requests } = setUp();
      const hook = await mount(
        (n) =>
          useQuery(parse('query A { a } query B($w: W) { value(w: $w) }'), {
            client: api,
            operationName: 'B',
            variables: { w: { list: [1] } },
            headers: { 'x-n': String(n) },
          }),
        0,
      );
      for (let n = 1; n <= 20; n++) await hook.rerender(n);
      await settle(() => void hook.current.refetch());
      expect(requests.map(({ init, body }) => [body.operationName, init.headers['x-n']])).toEqual([
        ['B', '0'],
        ['B', '20'],
      ]);
    });

    it('fetches nothing while skipped, and aborts on unmounting', async () => {
      const { api, requests } = setUp();
      const hook = await mount((skip) => useQuery(api.read, { skip }), true);
      expect([hook.current.loading, (await hook.current.refetch()).data, requests]).toEqual([false, undefined, []]);
      await hook.rerender(false);
      await hook.unmount();
      expect(requests.map(({ init }) => init.signal.aborted)).toEqual([true]);
    });

    it('keeps the previous data on request, but never another user’s', async () => {
      const { api, requests } = setUp();
      const hook = await mount((n) => useQuery(api.read, { variables: { n }, keepPreviousData: true }), 1);
      await settle(requests[0].succeed);
      await hook.rerender(2);
      await hook.rerender(3);
      expect(hook.current).toMatchObject({ data: { value: 1 }, loading: true });
      await settle(api.session.reset);
      expect(hook.current.data).toBeUndefined();
    });

    it('grows a list through updateData, and a refetch repeats no page', async () => {
      const api = new LocalGraphQLClient({ Page: ({ n }) => ({ page: [n] }) }, { cache: createCache() });
      const page = api.createQuery('query Page($n: Int) { page(n: $n) }');
      const hook = await mount(
        (n) => useQuery(page, { variables: { n }, updateData: (previous, next) => [...previous, ...next] }),
        1,
      );
      for (const n of [2, 3]) await hook.rerender(n);
      await settle(hook.current.refetch);
      expect(hook.current.data).toEqual([1, 2, 3]);
    });

    it('polls while pollMs is set', async () => {
      vi.useFakeTimers();
      const api = new LocalGraphQLClient({ A: { a: 1 } }, { cache: createCache() });
      const hook = await mount((pollMs) => useQuery('query A { a }', { client: api, pollMs }), 0);
      for (const pollMs of [100, 0]) {
        await hook.rerender(pollMs);
        await settle(() => vi.advanceTimersByTimeAsync(250));
        expect(api.mock.calls).toHaveLength(3);
      }
    });

    it('refetches after the mutations that it names, by filter and by outcome', async () => {
      const api = new LocalGraphQLClient(
        { A: { a: 1 }, Plain: { m: 1 }, Picky: ({ fail }) => (fail ? graphQLError('NO') : { m: 1 }), Other: { m: 1 } },
        { cache: createCache() },
      );
      const [plain, picky, other] = ['Plain', 'Picky', 'Other'].map((name) =>
        api.makeMutation(`mutation ${name} { m }`),
      );
      const hook = await mount(() => {
        useQuery('query A { a }', {
          client: api,
          refetchAfterMutations: [
            plain,
            { mutation: picky.document, filter: ({ id }) => id === 1, refetchOnMutationError: false },
          ],
        });
        return [useMutation(plain)[0], useMutation(picky)[0], useMutation(other)[0]];
      });
      for (const [index, variables] of [[0], [1, { id: 1 }], [1, { id: 2 }], [1, { id: 1, fail: true }], [2]])
        await settle(() => hook.current[index]({ variables }));
      expect(api.mock.calls.map(({ name }) => name).join(' ')).toBe('A Plain A Picky A Picky Picky Other');
    });
  });

  describe('useSuspenseQuery', () => {
    class Boundary extends Component {
      state = {};
      static getDerivedStateFromError = (error) => ({ error });
      render = () => this.state.error?.message ?? this.props.children;
    }
    function Value({ api, n }) {
      return useSuspenseQuery('query A($n: Int) { a(n: $n) }', { client: api, variables: { n } }).data.a;
    }
    const tree = (api, n, key) => (
      <StrictMode>
        <Boundary key={key}>
          <Suspense fallback="loading">
            <Value api={api} n={n} />
          </Suspense>
        </Boundary>
      </StrictMode>
    );

    it('suspends, with one request for each set of variables', async () => {
      const { api, requests } = setUp();
      const { container, rerender } = render(tree(api, 1));
      for (const n of [1, 2]) {
        await settle(() => rerender(tree(api, n)));
        expect(container.textContent).toContain('loading');
        await settle(() => requests[n - 1].reply({ data: { a: `value ${n}` } }));
        expect([container.textContent, requests.length]).toEqual([`value ${n}`, n]);
      }
    });

    it('throws to a boundary, and fetches anew once that is reset', async () => {
      silence();
      const api = new LocalGraphQLClient(
        { A: sequence(graphQLError('BROKEN'), { a: 'mended' }) },
        { cache: createCache() },
      );
      const { container, rerender } = render(tree(api, 1));
      await settle();
      expect([container.textContent, api.mock.calls.length]).toEqual(['BROKEN', 1]);
      await settle(() => rerender(tree(api, 1, 'reset')));
      expect([container.textContent, api.mock.calls.length]).toEqual(['mended', 2]);
    });
  });
});

it('a cache hit is there on the first render, and an entity’s change reaches it', async () => {
  const cache = new NormalizedCache();
  const me = (name) => ({ me: { __typename: 'User', id: 1, name } });
  const api = new LocalGraphQLClient({}, { cache });
  cache.setQueryData('{ me { id name } }', {}, me('A'));
  const hook = await mount(() => useQuery('{ me { name } }', { client: api }));
  expect(hook.renders[0]).toMatchObject({ data: { me: { name: 'A' } }, cacheHit: true, loading: false });
  await settle(() => cache.write('mutation { me { id name } }', {}, me('B')));
  expect([hook.current.data.me.name, api.mock.calls]).toEqual(['B', []]);
});

it('a document takes its client from the context, and says so if there is none', async () => {
  const api = new LocalGraphQLClient({ A: { a: 1 } });
  const hook = await mount(
    () => [useQueryClient(), useQuery('query A { a }').data],
    undefined,
    ({ children }) => <ClientContext.Provider value={api}>{children}</ClientContext.Provider>,
  );
  expect(hook.current).toEqual([api, { a: 1 }]);
  silence();
  await expect(mount(() => useQuery('{ a }'))).rejects.toThrow(
    'A hook was given a query as a document, and has no client to send it with.',
  );
});
