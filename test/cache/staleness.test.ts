import { NormalizedCache, ResultCache, watchQuery } from 'graphql-keel/cache';
import { dedupe } from 'graphql-keel/middleware';
import { describe, expect, it } from 'vitest';
import { deferred, flush, silence } from '../support/async.js';
import { controlledClient } from '../support/client.js';

const T = (__typename, fields) => ({ __typename, ...fields });
const ME = 'query Me { me { id name } }';
const me = (name, id = '1') => ({ me: T('User', { id, name }) });
const RENAME = 'mutation Rename { rename { id name } }';
const watch = async (method, options?) => {
  const o = watchQuery(method, options);
  o.subscribe(() => {});
  await flush();
  return o;
};
const answer = async (requests, call, data) => {
  await flush();
  await requests.at(-1).reply({ data });
  return call;
};

describe.each([NormalizedCache, ResultCache])('%o', (Cache) => {
  it('a reset before the first call clears a restored cache', async () => {
    const old = new Cache();
    old.setQueryData(ME, {}, me('Alice'));
    const { api, requests } = controlledClient({ cache: new Cache({ initialState: old.flush() }) });
    api.session.reset();
    const call = api.makeQuery(ME, { authenticated: true })();
    await flush();
    await requests[0]?.reply({ data: me('Bob', '2') });
    expect((await call).me.name).toBe('Bob');
  });
  it.each(['cache-first', 'cache-only'])('a %s hit with an async converter makes no request', async (fetchPolicy) => {
    const cache = new Cache();
    cache.setQueryData(ME, {}, me('Alice'));
    const { api, requests } = controlledClient({ cache });
    const observer = await watch(api.makeQuery(ME, { converter: async (d) => d.me.name }), { fetchPolicy });
    expect([observer.state.data, requests.length]).toEqual(['Alice', 0]);
  });
  it('a cache-only watcher drops data after clear()', async () => {
    const cache = new Cache();
    cache.setQueryData(ME, {}, me('Alice'));
    const { api } = controlledClient({ cache });
    const o = await watch(api.makeQuery(ME), { fetchPolicy: 'cache-only' });
    cache.clear();
    await flush();
    expect(o.state.error?.name).toBe('CacheMissError');
  });
  it('invalidateQuery with dedupe does not re-cache the older reply', async () => {
    const cache = new Cache();
    const { api, requests } = controlledClient({ cache, middleware: [dedupe()] });
    const get = api.makeQuery(ME);
    get();
    await flush();
    const o = await watch(get);
    cache.invalidateQuery(get);
    await flush();
    await requests[0].reply({ data: me('stale') });
    await requests[1]?.reply({ data: me('fresh') });
    expect(o.state.data.me.name).toBe('fresh');
  });
});

it('a watcher refetches after each mutation that leaves it incomplete', async () => {
  const { api, requests } = controlledClient({ cache: new NormalizedCache() });
  const cart = (n, full) =>
    T('Cart', {
      id: 'c',
      items: Array.from({ length: n }, (_, i) => T('Item', { id: `i${i}`, ...(full && { title: `t${i}` }) })),
    });
  const o = await watch(api.makeQuery('query Cart { cart { id items { id title } } }'));
  await requests[0].reply({ data: { cart: cart(0, true) } });
  const add = api.makeMutation('mutation Add { add { id items { id } } }');
  const seen = [];
  for (const n of [1, 2, 3]) {
    await answer(requests, add(), { add: cart(n, false) });
    await flush();
    if (requests.at(-1).body.operationName === 'Cart') await requests.at(-1).reply({ data: { cart: cart(n, true) } });
    seen.push(o.state.data.cart.items.length);
  }
  expect(seen).toEqual([1, 2, 3]);
});

it('an updater of setQueryData does not make optimistic data permanent', async () => {
  const cache = new NormalizedCache();
  const { api, requests } = controlledClient({ cache });
  const Q = 'query Me { me { id name unread } }';
  cache.write(Q, {}, { me: T('User', { id: '1', name: 'Alice', unread: 0 }) });
  api
    .makeMutation(RENAME)({}, { optimisticData: { rename: T('User', { id: '1', name: 'GUESS' }) } })
    .catch(() => {});
  await flush();
  cache.setQueryData(Q, {}, (c) => c && { me: { ...c.me, unread: 1 } });
  await requests[0].fail();
  expect(cache.flush().entries['User:1']).toMatchObject({ name: 'Alice', unread: 1 });
});

it('a change during an async converter is not lost', async () => {
  const cache = new NormalizedCache();
  const { api, requests } = controlledClient({ cache });
  const gate = deferred();
  const o = await watch(api.makeQuery(ME, { converter: async (d) => (await gate.promise, d.me.name) }));
  await requests[0].reply({ data: me('old') });
  await answer(requests, api.makeMutation(RENAME)(), { rename: me('new').me });
  gate.resolve();
  await flush();
  expect(o.state.data).toBe('new');
});

it('a converter failure is not wiped by an equal reply', async () => {
  const { api, requests } = controlledClient();
  const o = await watch(api.makeQuery(ME, { converter: (d) => d.me.name }));
  await requests[0].reply({ data: me('Alice') });
  await answer(requests, o.refetch(), { me: null });
  expect(o.state.error).toBeDefined();
  await answer(requests, o.refetch(), { me: null });
  expect(o.state).toMatchObject({ error: expect.any(Error) });
});

it('refetch shows the reply when the store is full', async () => {
  silence();
  const store = new Map();
  const { api, requests } = controlledClient({ cache: new ResultCache({ store }) });
  const o = await watch(api.makeQuery(ME));
  await requests[0].reply({ data: me('old') });
  store.set = () => {
    throw new Error('QuotaExceeded');
  };
  await answer(requests, o.refetch(), me('new'));
  expect(o.state.data.me.name).toBe('new');
});

it.each([
  ['a new member', { Media: ['Photo'] }],
  ['an unlisted interface', { Other: ['X'] }],
])('possibleTypes without %s loses no fields silently', async (_, possibleTypes) => {
  silence();
  const { api, requests } = controlledClient({ cache: new NormalizedCache({ possibleTypes }) });
  const o = await watch(api.makeQuery('query F { feed { ...M } } fragment M on Media { id title }'));
  const feed = [T('Video', { id: '1', title: 'v' })];
  await requests[0].reply({ data: { feed } });
  expect(o.state.data.feed).toEqual(feed);
});

const edge = (id, name = id) => T('Edge', { cursor: id, node: T('User', { id, name }) });
it('a short connection without pageInfo follows mutations', async () => {
  const { api, requests } = controlledClient({ cache: new NormalizedCache({ connections: ['Query.users'] }) });
  const o = await watch(api.makeQuery('query U { users(first: 10) { edges { cursor node { id name } } } }'));
  await requests[0].reply({ data: { users: T('Conn', { edges: [edge('1')] }) } });
  await answer(requests, api.makeMutation(RENAME)(), { rename: me('new').me });
  expect([o.state.data.users.edges[0].node.name, o.state.loading]).toEqual(['new', false]);
});
it('a watcher of a later page follows mutations', async () => {
  const { api, requests } = controlledClient({ cache: new NormalizedCache({ connections: ['Query.users'] }) });
  const get = api.makeQuery(
    'query U($after: String) { users(first: 1, after: $after) { edges { cursor node { id name } } pageInfo { endCursor hasNextPage } } }',
  );
  const page = (id) => ({
    users: T('Conn', { edges: [edge(id)], pageInfo: T('PageInfo', { endCursor: id, hasNextPage: true }) }),
  });
  await answer(requests, get(), page('0'));
  const o = await watch(get, { variables: { after: '0' } });
  await requests[1].reply({ data: page('1') });
  await answer(requests, api.makeMutation(RENAME)(), { rename: me('new').me });
  expect([o.state.data.users.edges[0].node.name, o.state.loading]).toEqual(['new', false]);
});

it('a root __typename survives another query', () => {
  const cache = new NormalizedCache();
  cache.write('{ __typename a }', {}, { __typename: 'Query', a: 1 });
  cache.write('{ b }', {}, { b: 1 });
  expect(cache.read('{ __typename a }').partial).toBe(false);
});

it('invalidateQuery without variables reaches a root field under @include', async () => {
  const cache = new NormalizedCache();
  const { api, requests } = controlledClient({ cache });
  const get = api.makeQuery('query Q($on: Boolean!) { me @include(if: $on) { id name } }');
  await watch(get, { variables: { on: true } });
  await requests[0].reply({ data: me('a') });
  cache.invalidateQuery(get);
  await flush();
  expect(requests.length).toBe(2);
});

it('one caller changing its result does not change a watcher', async () => {
  const cache = new NormalizedCache();
  cache.write('{ list }', {}, { list: [1, 2, 3] });
  const { api } = controlledClient({ cache });
  const get = api.makeQuery('{ list }');
  const o = await watch(get);
  (await get()).list.reverse();
  expect(o.state.data.list).toEqual([1, 2, 3]);
});
it('two hits do not share what a converter changes in place', async () => {
  const cache = new NormalizedCache();
  cache.write('{ list }', {}, { list: [1, 2, 3] });
  const get = controlledClient({ cache }).api.makeQuery('{ list }', { converter: (d) => d.list.reverse() });
  expect(await Promise.all([get(), get()])).toEqual([
    [3, 2, 1],
    [3, 2, 1],
  ]);
});

it('a converter may return a cyclic graph', async () => {
  const { api, requests } = controlledClient();
  const o = await watch(
    api.makeQuery(ME, {
      converter: (d) => {
        const u = { name: d.me.name, pets: [] };
        u.pets.push({ owner: u });
        return u;
      },
    }),
  );
  await requests[0].reply({ data: me('a') });
  await answer(requests, o.refetch(), me('b'));
  expect([o.state.error?.message, o.state.data.name]).toEqual([undefined, 'b']);
});

it('two queries that push each other out stop fetching, and the cache says why', async () => {
  const reported = silence();
  const { api, requests } = controlledClient({ cache: new NormalizedCache() });
  await watch(api.makeQuery(ME));
  await watch(api.makeQuery('query Mail { me { email } }'));
  for (const { body, reply } of requests)
    await reply({ data: body.operationName === 'Me' ? me('old') : { me: T('User', { email: 'e' }) } });
  expect(requests).toHaveLength(4);
  expect(reported.mock.calls[0][1].message).toMatch(
    /^The query.* gave a User without its id, .* Select the id of User in every operation\.$/,
  );
});
