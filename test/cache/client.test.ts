import { AuthSession, prepareDocument, SessionResetError } from 'graphql-keel';
import { CacheMissError, NormalizedCache, ResultCache, watchQuery } from 'graphql-keel/cache';
import { LocalGraphQLClient } from 'graphql-keel/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { possibleTypes } from '../../examples/shop/sdk/generated/possible-types.js';
import { createShopSdk } from '../../examples/shop/sdk/shop-sdk.js';
import { flush, rejection, silence, track, until } from '../support/async.js';
import { controlledClient, TestClient } from '../support/client.js';
import { shopForTest } from '../support/http-server.js';
import { advance, connectedLive } from '../support/live-client.js';

function counting(cache, options) {
  let count = 0;
  const api = new LocalGraphQLClient({ Count: () => ({ count: ++count }) }, { cache, ...options });
  const get = api.createQuery('query Count($n: Int) { count(n: $n) }');
  return { api, get };
}

describe.each([NormalizedCache, ResultCache])('with %o', (Cache) => {
  it('follows each fetch policy', async () => {
    const { get } = counting(new Cache());
    await expect(get({}, { fetchPolicy: 'cache-only' })).rejects.toThrow(CacheMissError);
    const results = [];
    for (const fetchPolicy of [
      undefined,
      undefined,
      'no-cache',
      'cache-only',
      'network-only',
      'cache-first',
      'cache-and-network',
      'cache-first',
    ]) {
      results.push(await get({}, { fetchPolicy }));
      await flush();
    }
    expect(results).toEqual([1, 1, 2, 1, 3, 3, 3, 4]);
    await expect(get({}, { fetchPolicy: 'fast' })).rejects.toThrow(
      'The query Count was given the unknown fetchPolicy "fast". Use one of cache-first, ',
    );
  });

  it('shows no internals on an instance', () => {
    const cache = new Cache();
    expect(Object.getOwnPropertyNames(cache)).toEqual([]);
    expect(['open', 'drop', 'attach', 'resolve', 'notify'].filter((name) => name in cache)).toEqual([]);
  });

  it('works behind the Proxy of a reactive store', async () => {
    const reactive = (value) =>
      typeof value === 'object' && value !== null
        ? new Proxy(value, { get: (...access) => reactive(Reflect.get(...access)) })
        : value;
    const cache = reactive(new Cache());
    const { get } = counting(cache);
    const observer = reactive(watchQuery(get));
    onTestFinished(observer.subscribe(() => undefined));
    await flush();
    cache.setQueryData(get, {}, { count: 7 });
    expect([observer.state.data, await get(), Object.keys(cache.flush().entries).length]).toEqual([7, 7, 1]);
    cache.clear();
    await flush();
    expect(observer.state.data).toBe(2);
  });

  it("keeps the null that a subscription's decode step gives", () => {
    const document = { ...prepareDocument('subscription { tick }'), decode: (data) => data.tick };
    const adapted = new Cache().adaptSubscription(document, new AuthSession());
    expect(adapted.decode({ tick: null })).toBe(null);
  });

  it('takes the policy from the client, the method or the call', async () => {
    const { api, get } = counting(new Cache(), { fetchPolicy: 'network-only' });
    const cached = api.createQuery(get.document, { fetchPolicy: 'cache-first' });
    expect([await get(), await get(), await cached(), await cached({}, { fetchPolicy: 'no-cache' })]).toEqual([
      1, 2, 2, 3,
    ]);
  });

  it('invalidates one set of variables or all, and sets data', async () => {
    const cache = new Cache();
    const { get } = counting(cache);
    const both = async () => [await get({ n: 1 }), await get({ n: 2 })];
    await both();
    cache.invalidateQuery(get, { n: 2 });
    expect(await both()).toEqual([1, 3]);
    cache.invalidateQuery(get);
    cache.setQueryData(get, { n: 1 }, { count: 10 });
    cache.setQueryData(get.document, { n: 1 }, ({ count }) => ({ count: count + 1 }));
    expect(await both()).toEqual([11, 4]);
  });

  it('expires by ttlMs', async () => {
    vi.useFakeTimers();
    const { get } = counting(new Cache({ ttlMs: 100 }));
    const seen = [];
    for (const ms of [0, 99, 1]) seen.push((vi.advanceTimersByTime(ms), await get()));
    expect(seen).toEqual([1, 1, 2]);
  });

  it('caches no failed reply, and none that something newer has overtaken', async () => {
    const cache = new Cache();
    const { api, requests } = controlledClient({ cache });
    for (const n of [1, 2, 3, 3]) track(api.open({ n }));
    await flush();
    cache.invalidateQuery(api.open, { n: 2 });
    await requests[0].reply({ data: { value: 1 }, errors: [{ message: 'Partly' }] });
    await requests[1].succeed();
    await requests[3].reply({ data: { value: 'newer' } });
    await requests[2].reply({ data: { value: 'older' } });
    const cached = [1, 2, 3].map((n) => api.open({ n }, { fetchPolicy: 'cache-only' }).catch(({ name }) => name));
    expect(await Promise.all(cached)).toEqual(['CacheMissError', 'CacheMissError', { value: 'newer' }]);
  });

  it('never caches or shows A’s reply after B has logged in', async () => {
    const { api, requests } = controlledClient({ cache: new Cache() });
    const ofA = [api.read(), api.open({ n: 1 })].map(track);
    await flush();
    api.session.reset();
    const ofB = track(api.read());
    await flush();
    for (const request of requests.slice(0, 2)) await request.reply({ data: { value: 'A' } });
    expect([ofA[0].value.name, ofB.state, requests.length]).toEqual(['SessionResetError', 'pending', 3]);
    await expect(api.open({ n: 1 }, { fetchPolicy: 'cache-only' })).rejects.toThrow(CacheMissError);
  });

  it('is cleared by a reset, which also ends a hit that is on its way', async () => {
    const { api, get } = counting(new Cache());
    await get();
    await expect(get({}, { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
    const hit = rejection(get());
    api.session.reset();
    expect([(await hit).constructor, await get()]).toEqual([SessionResetError, 2]);
  });

  it('ends a hit at a reset where the transport has the credentials, as a socket does', async () => {
    const { live, server } = await connectedLive();
    server.onSubscribe = (socket) => socket.next({ data: { value: 1 } });
    const api = new TestClient(undefined, { transport: live.transport, cache: new Cache() });
    track(api.open());
    await advance();
    const hit = track(api.open());
    api.session.reset();
    await advance();
    expect(hit.value).toBeInstanceOf(SessionResetError);
  });
});

describe('ResultCache', () => {
  it('drops the result used longest ago', async () => {
    const { get } = counting(new ResultCache({ maxSize: 2 }));
    const results = [];
    for (const n of [1, 2, 1, 3, 1, 2]) results.push(await get({ n }));
    expect(results).toEqual([1, 2, 1, 3, 1, 4]);
  });

  it('picks up what a store already holds, and takes a damaged or newer entry for a miss', async () => {
    const store = new Map();
    for (const n of [1, 2, 3]) await counting(new ResultCache({ store })).get({ n });
    const [, second, third] = store.keys();
    store.set(second, { ...store.get(second), json: '{' }).set(third, { ...store.get(third), version: 2 });
    const { api, get } = counting(new ResultCache({ store }));
    for (const n of [1, 2, 3]) await get({ n });
    expect(api.mock.calls.map(({ variables }) => variables.n)).toEqual([2, 3]);
  });

  it('still answers when its store is full, and sends documents as they are', async () => {
    const log = silence();
    const store = Object.assign(new Map(), { set: () => JSON.parse('{') });
    const api = new LocalGraphQLClient({ A: { a: { b: 1 } } }, { cache: new ResultCache({ store }) });
    expect([await api.request('query A { a { b } }'), api.mock.calls[0].text, log.mock.calls.length]).toEqual([
      { a: { b: 1 } },
      'query A { a { b } }',
      1,
    ]);
  });
});

describe('NormalizedCache', () => {
  it('adds __typename to what is sent, keeps a hash only if the text is unchanged, and leaves strings alone', async () => {
    const sent = [];
    const api = new LocalGraphQLClient(
      { A: {} },
      {
        cache: new NormalizedCache(),
        middleware: [(operation, next) => (sent.push(operation.document), next(operation))],
      },
    );
    for (const text of [
      'query A($x: In = {a: {}}) { a(s: "{ }") { ...F b { c # }\n } } } fragment F on T { d }',
      'query A { a { __typename } }',
    ]) {
      await api.request({ text, kind: 'query', name: 'A', hash: 'h' });
    }
    expect(sent.map(({ text, hash }) => [text.replace(/ +/g, ' '), hash])).toEqual([
      [
        'query A($x: In = {a: {}}) { a(s: "{ }") { ...F b { c # }\n __typename } __typename } } fragment F on T { d }',
        undefined,
      ],
      ['query A { a { __typename } }', 'h'],
    ]);
  });

  it('reports possibleTypes that are out of date, and still gives the reply', async () => {
    const log = silence();
    const data = { a: { __typename: 'User', id: 1 } };
    const api = new LocalGraphQLClient({ A: data }, { cache: new NormalizedCache({ possibleTypes: {} }) });
    expect(await api.request('query A { a { ... on Node { id } } }')).toEqual(data);
    expect(log.mock.calls[0][1].message).toContain('Generate possibleTypes again');
  });

  it.each([
    ['a GraphQL error', ({ request }) => request.reply({ data: null, errors: [{ message: 'No' }] })],
    ['a network error', ({ request }) => request.fail()],
    ['an abort', ({ controller }) => (controller.abort(), flush())],
  ])('shows optimistic A and B, and only A once B has failed with %s', async (_case, fail) => {
    const cache = new NormalizedCache();
    const { api, requests } = controlledClient({ cache });
    const me = (fields) => ({ me: { __typename: 'User', id: 1, ...fields } });
    const get = api.createQuery('{ me { id a b } }', { converter: ({ a, b }) => `${a} ${b}` });
    cache.setQueryData(get, {}, me({ a: 'old', b: 'old' }));
    const shown = [];
    watchQuery(get).subscribe(({ data }) => shown.push(data));
    const controller = new AbortController();
    track(api.request('mutation { me: setA { id a } }', {}, { optimisticData: me({ a: 'guess' }) }));
    track(
      api.request(
        'mutation { me: setB { id b } }',
        {},
        { optimisticData: me({ b: 'guess' }), signal: controller.signal },
      ),
    );
    await flush();
    expect(JSON.stringify(cache.flush())).not.toContain('guess');
    await requests[0].reply({ data: me({ a: 'real' }) });
    await fail({ request: requests[1], controller });
    expect(shown).toEqual(['guess old', 'guess guess', 'real guess', 'real old']);
    expect(cache.flush().entries['User:1']).toMatchObject({ a: 'real', b: 'old' });
  });

  it('serves the shop: a union once, scalars in wire form, and entities from mutations and events', async () => {
    const shop = await shopForTest();
    const cache = new NormalizedCache({ possibleTypes });
    const count = vi.fn((operation, next) => next(operation));
    const { api, live } = createShopSdk(shop.url, {}, { cache, middleware: [count] });
    onTestFinished(() => live.disconnect());
    await api.signIn('shopper@example.com', 'demo');
    const { id } = await api.placeOrder({ input: { productId: 'product-1' } });
    const found = await api.search({ text: 'brass anchor' });
    expect([await api.search({ text: 'brass anchor' }), count.mock.calls.length]).toEqual([found, 3]);
    expect([found[1].placedAt, cache.flush().entries[`Order:${id}`].placedAt]).toEqual([
      expect.any(Date),
      expect.any(String),
    ]);

    const watcher = watchQuery(api.search, { variables: { text: 'brass anchor' } });
    onTestFinished(watcher.subscribe(() => undefined));
    const [product] = watcher.state.data;
    shop.store.user('shopper@example.com').orderHistory[0].quantity = 5;
    await live.connect();
    void live.orderFeed.subscribe({ after: '-1' });
    await until(() => expect(watcher.state.data[1].quantity).toBe(5));
    expect([watcher.state.data[0] === product, count.mock.calls.length]).toEqual([true, 3]);
  });
});
