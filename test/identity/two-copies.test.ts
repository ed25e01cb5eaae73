// @vitest-environment jsdom
import { act, renderHook, waitFor } from '@testing-library/react';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { one, other } from './copies.js';

const SDL = `
  interface Node { id: ID! }
  type Cat implements Node { id: ID!, name: String! }
  type Query { node(id: ID!): Node, cat(id: ID!): Cat! }
`;
const ME = 'query Me { me }';
const RENAME = 'mutation Rename { rename }';
const CHANGED = 'subscription Changed { changed }';

const behindProxy = <Value extends object>(value: Value): Value => new Proxy(value, {});

async function connectedLive() {
  class Live extends one.SubscriptionClient {
    connectionParams = () => ({});
    isTokenExpired = () => false;
    onTokenExpired = vi.fn();
    onError = vi.fn();
    dispatch = vi.fn();
  }
  const server = other.mockSubscriptionServer();
  const live = new Live({ host: 'ws://mock.test', wsImpl: server.wsImpl, session: new other.AuthSession() });
  onTestFinished(() => live.disconnect());
  live.signalReady();
  await live.connect();
  await live.whenConnected();
  return { live, server };
}

describe('a client of one copy of the package', () => {
  it("retries and refreshes with the other's middleware, session and mock replies", async () => {
    const api = new one.LocalGraphQLClient(
      { Me: other.sequence(one.httpError(503), other.expiredToken(), { me: 'Ada' }) },
      { session: new other.AuthSession(), middleware: [other.retry({ baseDelayMs: 0 })] },
    );

    expect(await api.request(ME)).toEqual({ me: 'Ada' });
    expect(api.mock.calls.map(({ headers }) => headers.authorization)).toEqual([
      'Bearer token-0',
      'Bearer token-0',
      'Bearer token-1',
    ]);
  });

  it("is watched by the other's observer, through the other's cache", async () => {
    const cache = new other.NormalizedCache();
    const me = new one.LocalGraphQLClient({ Me: { me: 'Ada' } }, { cache }).makeQuery(ME);
    await me();
    const observer = other.watchQuery(me);
    onTestFinished(observer.subscribe(vi.fn()));
    cache.setQueryData(me, undefined, { me: 'Grace' });

    await waitFor(() => expect(observer.state.data).toEqual({ me: 'Grace' }));
  });

  it("is paged by the other's paginate", async () => {
    const page = (name: string, hasNextPage: boolean) => ({
      cats: { nodes: [name], pageInfo: { hasNextPage, endCursor: name } },
    });
    const api = new one.LocalGraphQLClient({ Cats: one.sequence(page('Tom', true), page('Kit', false)) });
    const cats = api.makeQuery(
      'query Cats($after: String) { cats(after: $after) { nodes pageInfo { hasNextPage endCursor } } }',
    );
    const names = [];
    for await (const name of other.paginate(cats, {}).items()) names.push(name);

    expect(names).toEqual(['Tom', 'Kit']);
  });
});

describe('the builder of one copy', () => {
  const builder = one.createBuilder(SDL);

  it.each([
    ['of the other', () => other.variable('id')],
    ['behind a Proxy', () => behindProxy(one.variable('id'))],
  ])('takes a placeholder %s', (_case, placeholder) => {
    const { text } = builder.query({ cat: { $args: { id: placeholder() }, name: true } });

    expect(text).toBe('query($id:ID!){cat(id:$id){name id}}');
  });

  it("gives results that the other's relay can fetch again", async () => {
    const api = new one.LocalGraphQLClient({}, { middleware: [() => Promise.resolve(replies.shift()!)] });
    const replies = [
      { data: { cat: { id: '1', name: 'Tom' } } },
      { data: { node: { __typename: 'Cat', id: '1', name: 'Thomas' } } },
    ];
    const { cat } = await api.request(builder.query({ cat: { $args: { id: '1' }, name: true } }));

    expect(await other.relay(api).refetch(cat)).toMatchObject({ id: '1', name: 'Thomas' });
    expect(Reflect.ownKeys(cat)).toEqual(['id', 'name']);
  });
});

describe('the hooks of one copy', () => {
  it("find the clients in the other's providers", async () => {
    const api = new one.LocalGraphQLClient();
    const { live } = await connectedLive();
    const { result } = renderHook(() => [one.useQueryClient(), one.useConnectionState()], {
      wrapper: ({ children }) =>
        createElement(
          other.ClientContext.Provider,
          { value: api },
          createElement(other.SubscriptionClientContext.Provider, { value: live }, children),
        ),
    });

    expect(result.current).toEqual([api, 'connected']);
  });

  it("are fetched by the other's renderWithData", async () => {
    const cache = new one.NormalizedCache();
    const me = new one.LocalGraphQLClient({ Me: { me: 'Ada' } }, { cache }).makeQuery<object, { me: string }>(ME);
    const Name = () => one.useQuery(me).data?.me ?? 'loading';

    const { html } = await other.renderWithData(createElement(Name), { cache, render: renderToString });

    expect(html).toBe('Ada');
  });

  it("share a subscription with the other's, also through a Proxy", async () => {
    const { live, server } = await connectedLive();
    const wrapped = behindProxy(live);
    const { result } = renderHook(() => [
      one.useSubscription(CHANGED, { client: live }).data,
      other.useSubscription(CHANGED, { client: live }).data,
      one.useSubscription(CHANGED, { client: wrapped }).data,
    ]);
    await server.whenSubscribed('Changed');
    act(() => server.emit('Changed', { changed: 1 }));

    expect(server.subscriptions).toHaveLength(1);
    await waitFor(() => expect(result.current).toEqual([{ changed: 1 }, { changed: 1 }, { changed: 1 }]));
  });

  it("refetch after the other's mutation, on a client that has the session behind a Proxy", async () => {
    const reader = new one.LocalGraphQLClient({ Me: one.sequence({ me: 'Ada' }, { me: 'Grace' }) });
    const writer = new one.LocalGraphQLClient({ Rename: { rename: true } }, { session: behindProxy(reader.session) });
    const { result } = renderHook(() => ({
      query: one.useQuery(ME, { client: reader, refetchAfterMutations: [RENAME] }),
      mutation: other.useMutation(RENAME, { client: writer }),
    }));
    await waitFor(() => expect(result.current.query.data).toEqual({ me: 'Ada' }));
    await act(() => result.current.mutation[0]());

    await waitFor(() => expect(result.current.query.data).toEqual({ me: 'Grace' }));
  });
});

it('a cache is cleared once at a reset, also if it has met the session behind a Proxy', () => {
  const session = new one.AuthSession();
  const cache = new one.NormalizedCache();
  const clear = vi.spyOn(cache, 'clear');
  cache.join(session);
  cache.join(behindProxy(session));
  session.reset();

  expect(clear).toHaveBeenCalledTimes(1);
});
