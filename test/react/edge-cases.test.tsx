// @vitest-environment jsdom
import { render } from '@testing-library/react';
import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import {
  ClientContext,
  renderWithData,
  sessionStorageState,
  useMutation,
  useQuery,
  useSubscription,
  useSuspenseQuery,
  useTokenPagination,
} from 'graphql-keel/react';
import { delay, graphQLError, LocalGraphQLClient, mockSubscriptionServer } from 'graphql-keel/testing';
import { Activity, Component, Suspense, useLayoutEffect } from 'react';
import { createRoot, hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { expect, it, onTestFinished, vi } from 'vitest';
import { mount, settle } from './support.js';
import { silence, until } from '../support/async.js';
import { controlledClient } from '../support/client.js';
import { TestLive } from '../support/live-client.js';
import { expectLogged } from '../support/warnings.js';

class Boundary extends Component {
  state = { error: undefined };
  static getDerivedStateFromError(error) {
    return { error };
  }
  render() {
    return this.state.error ? 'failed ' : this.props.children;
  }
}
async function connected(options?) {
  const server = mockSubscriptionServer();
  const live = new TestLive({ host: 'ws://mock.test', wsImpl: server.wsImpl, ...options });
  onTestFinished(() => live.disconnect());
  live.signalReady();
  await live.connect();
  await live.whenConnected();
  return { server, live };
}

it('two failing suspense queries, each with its own boundary, settle', async () => {
  silence();
  globalThis.IS_REACT_ACT_ENVIRONMENT = false;
  onTestFinished(() => void (globalThis.IS_REACT_ACT_ENVIRONMENT = true));
  const api = new LocalGraphQLClient(
    { A: delay(100, graphQLError('DOWN')), B: delay(250, graphQLError('DOWN')) },
    { cache: new NormalizedCache() },
  );
  const Q = ({ name }) => (useSuspenseQuery(`query ${name} { ${name} }`, { client: api }), 'ok');
  const div = document.createElement('div');
  const root = createRoot(div);
  root.render(
    <Suspense fallback="loading">
      <Boundary>
        <Q name="A" />
      </Boundary>
      <Boundary>
        <Q name="B" />
      </Boundary>
    </Suspense>,
  );
  onTestFinished(() => root.unmount());
  await until(() => expect(div.textContent).toBe('failed failed '));
});

it.each(['disconnect', 'complete', 'fail'])(
  'useSubscription drops the old user’s event on a reset after %s',
  async (how) => {
    if (how === 'complete') expectLogged('The server completed the subscription changed');
    const { live, server } = await connected();
    const hook = await mount(() => useSubscription(live.changed, { variables: { id: 'a' } }));
    await settle(() => server.emit('Changed', { changed: 'secret of A' }));
    expect(hook.current.data).toBe('secret of A');
    await settle(() =>
      how === 'disconnect' ? live.disconnect() : server[how]('Changed', how === 'fail' ? graphQLError('X') : undefined),
    );
    await settle(() => live.session.reset());
    expect(hook.current.data).toBeUndefined();
  },
);

it('an event with errors is not cached', async () => {
  const cache = new NormalizedCache();
  cache.write('{ me { id name } }', {}, { me: { __typename: 'User', id: '1', name: 'Alice' } });
  const { live, server } = await connected({ cache });
  await mount(() => useSubscription('subscription U { user { id name } }', { client: live }));
  await settle(() => server.emit('U', { user: { __typename: 'User', id: '1', name: graphQLError('DOWN') } }));
  expect(cache.read('{ me { id name } }').data.me.name).toBe('Alice');
  await settle(() => server.emit('U', { user: { __typename: 'User', id: '1', name: 'Alicia' } }));
  expect(cache.read('{ me { id name } }').data.me.name).toBe('Alicia');
});

const ssr = (api, cache, tree) =>
  renderWithData(<ClientContext.Provider value={api}>{tree}</ClientContext.Provider>, {
    cache,
    render: renderToString,
  });

it('server rendering fetches both operations of one document', async () => {
  const cache = new NormalizedCache();
  const DOC = 'query A { a } query B { b }';
  const api = new LocalGraphQLClient({ A: { a: 'a' }, B: { b: 'b' } }, { cache });
  const Q = ({ n }) => useQuery(DOC, { operationName: n }).data?.[n.toLowerCase()] ?? 'loading';
  expect(
    (
      await ssr(
        api,
        cache,
        <>
          <Q n="A" />
          <Q n="B" />
        </>,
      )
    ).html,
  ).toBe('a<!-- -->b');
});

it.each([NormalizedCache, ResultCache])(
  'hydration matches when the page is older than ttlMs, with %o',
  async (Cache) => {
    silence();
    const Q = () => <p>{useQuery('query A { a }').data?.a ?? 'loading'}</p>;
    const cache = new Cache({ ttlMs: 30_000 });
    const { html, state } = await ssr(new LocalGraphQLClient({ A: { a: 'a' } }, { cache }), cache, <Q />);
    expect(html).toBe('<p>a</p>');
    vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 31_000);
    const api = new LocalGraphQLClient({ A: { a: 'a' } }, { cache: new Cache({ ttlMs: 30_000, initialState: state }) });
    const onRecoverableError = vi.fn();
    let root;
    await settle(
      () =>
        (root = hydrateRoot(
          Object.assign(document.createElement('div'), { innerHTML: html }),
          <ClientContext.Provider value={api}>
            <Q />
          </ClientContext.Provider>,
          { onRecoverableError },
        )),
    );
    await settle(() => root.unmount());
    expect(onRecoverableError.mock.calls.map(([e]) => e.message.slice(0, 30))).toEqual([]);
  },
);

it('useMutation calls the newest onSuccess when a render comes during the request', async () => {
  const { api, requests } = controlledClient();
  const called = [];
  const hook = await mount((n) => useMutation(api.write, { onSuccess: () => called.push(n) }), 1);
  await settle(() => void hook.current[0]());
  await hook.rerender(2);
  await settle(() => requests[0].reply({ data: { write: { id: 1 } } }));
  expect(called).toEqual([2]);
});

it('a filter that goes A, B, A goes to page 1', async () => {
  const hook = await mount((resetKey) => useTokenPagination({ defaultPageSize: 10, resetKey }), 'a');
  await settle(() => hook.current.updateToken('t'));
  await settle(() => hook.current.changePageNumber(2));
  await hook.rerender('ab');
  await hook.rerender('a');
  expect(hook.current.pageNumber).toBe(1);
});

it('a reload on page 3 of a server-rendered list keeps a token for page 3', async () => {
  sessionStorage.setItem(
    'graphql-keel:p:pages',
    JSON.stringify({
      version: 1,
      value: { scope: '[null]', pageNumber: 3, pageSize: 10, tokens: { 2: 'old2', 3: 'old3' } },
    }),
  );
  let pages;
  const Q = () => {
    pages = useTokenPagination({ defaultPageSize: 10 }, sessionStorageState('p'));
    pages.useUpdateToken(pages.pageNumber === 1 ? 'new2' : undefined);
    return null;
  };
  let root;
  await settle(() => (root = hydrateRoot(document.createElement('div'), <Q />)));
  await settle(() => root.unmount());
  expect([pages.pageNumber, pages.hasToken(3), pages.currentToken]).toEqual([3, true, 'old3']);
});

it('useSuspenseQuery under cache-only never returns without data', async () => {
  silence();
  const cache = new NormalizedCache();
  cache.write('{ a }', {}, { a: 1 });
  const { api } = controlledClient({ cache });
  const seen = [];
  const Q = () => (seen.push(useSuspenseQuery('{ a }', { client: api, fetchPolicy: 'cache-only' }).data), null);
  const { container } = render(
    <Boundary>
      <Suspense>
        <Q />
      </Suspense>
    </Boundary>,
  );
  await settle();
  await settle(() => api.session.reset());
  expect(seen[0]).toEqual({ a: 1 });
  expect(seen).not.toContain(undefined);
  expect(container.textContent).toBe('failed ');
});

// React 18 has no Activity.
it.runIf(Activity)('a hidden Activity does not commit the old user’s data when shown after a reset', async () => {
  const { api, requests } = controlledClient();
  const committed = [];
  const Q = () => {
    const v = useQuery(api.read).data?.value;
    useLayoutEffect(() => void committed.push(v));
    return <p>{v}</p>;
  };
  const tree = (mode) => (
    <Activity mode={mode}>
      <Q />
    </Activity>
  );
  const view = render(tree('visible'));
  await settle();
  await settle(() => requests[0].reply({ data: { value: 'secret of A' } }));
  expect(view.container.textContent).toBe('secret of A');
  view.rerender(tree('hidden'));
  await settle();
  await settle(() => api.session.reset());
  committed.length = 0;
  view.rerender(tree('visible'));
  await settle();
  await settle(() => requests.at(-1).reply({ data: { value: 'of B' } }));
  expect([...new Set(committed)]).toEqual([undefined, 'of B']);
});
