import { CacheMissError, NormalizedCache, ResultCache, watchQuery } from 'graphql-keel/cache';
import { LocalGraphQLClient } from 'graphql-keel/testing';
import { describe, expect, it, vi } from 'vitest';
import { watchableCaches } from '../../src/observers/watchable-cache.js';
import { deferred, flush } from '../support/async.js';
import { controlledClient, NotFoundError } from '../support/client.js';
import { expectLogged } from '../support/warnings.js';

function watching(method, options) {
  const observer = watchQuery(method, options);
  const states = [observer.state];
  const stop = observer.subscribe((state) => states.push(state));
  return {
    observer,
    stop,
    states,
    shown: () => states.map(({ data, loading }) => `${data?.value ?? '-'}${loading ? '…' : ''}`),
  };
}

describe.each([
  ['no cache', () => undefined],
  ['NormalizedCache', () => new NormalizedCache()],
  ['ResultCache', () => new ResultCache()],
])('watchQuery with %s', (_name, createCache) => {
  const setUp = () => controlledClient({ cache: createCache() });

  it('fetches only once subscribed, and keeps its data through a refetch and a failure', async () => {
    const { api, requests } = setUp();
    watchQuery(api.read);
    const { observer, shown } = watching(api.read);
    await flush();
    await requests[0].reply({ data: { value: 1 } }, 200, { 'x-trace': 'a' });
    expect([requests.length, observer.state.headers.get('x-trace')]).toEqual([1, 'a']);
    const refetched = observer.refetch();
    await flush();
    await requests[1].fail();
    expect([(await refetched).error.name, shown()]).toEqual(['NetworkError', ['-…', '1', '1…', '1']]);
  });

  it('keeps partial data beside the SDK’s own error', async () => {
    const { api, requests } = setUp();
    const { observer } = watching(api.read);
    await flush();
    await requests[0].reply({ data: { value: 1 }, errors: [{ message: 'Gone', extensions: { code: 'NOT_FOUND' } }] });
    expect(observer.state).toMatchObject({ data: { value: 1 }, error: expect.any(NotFoundError), loading: false });
  });

  it('shows only the newest of two requests, and aborts when the last subscriber leaves', async () => {
    const { api, requests } = setUp();
    const { observer, stop, shown } = watching(api.read);
    await flush();
    void observer.refetch();
    await flush();
    await requests[1].reply({ data: { value: 'newer' } });
    await requests[0].reply({ data: { value: 'older' } });
    expect(shown()).toEqual(['-…', 'newer']);
    void observer.refetch();
    await flush();
    stop();
    await flush();
    expect(requests.map(({ init }) => init.signal.aborted)).toEqual([true, false, true]);
  });

  it('polls after each reply, keeping equal data as it is, and stops with its subscribers', async () => {
    vi.useFakeTimers();
    const api = new LocalGraphQLClient({ A: { list: [{ a: 1 }] } }, { cache: createCache() });
    const { states, stop } = watching(
      api.makeQuery('query A { list { a } }', { converter: ({ list }) => list.map(({ a }) => ({ a })) }),
      { pollMs: 100 },
    );
    await vi.advanceTimersByTimeAsync(250);
    expect([api.mock.calls.length, new Set(states.map(({ data }) => data)).size]).toEqual([3, 2]);
    stop();
    await flush();
    expect(vi.getTimerCount()).toBe(0);
  });

  it('drops the old user’s data on a reset, and fetches once as the new one', async () => {
    const { api, requests, store } = setUp();
    const { observer } = watching(api.read);
    await flush();
    await requests[0].succeed();
    api.session.reset();
    store.token = 'B';
    expect(observer.state).toEqual({ loading: true, cacheHit: false });
    await flush();
    expect(requests.map(({ token }) => token)).toEqual(['old', 'B']);
  });

  it('drops the old user’s data if a reset came while nobody was subscribed', async () => {
    const { api, requests } = setUp();
    const { observer, stop } = watching(api.read);
    await flush();
    await requests[0].succeed();
    stop();
    await flush();
    api.session.reset();
    observer.subscribe(() => undefined);
    expect(observer.state).toEqual({ loading: true, cacheHit: false });
  });

  it('waits for an async converter, and reports one that throws', async () => {
    const api = new LocalGraphQLClient({ A: { value: 1 } }, { cache: createCache() });
    const converted = deferred();
    const slow = watching(api.makeQuery('query A { value }', { converter: () => converted.promise }));
    const broken = watching(api.makeQuery('query A { value }', { converter: () => JSON.parse('{') }));
    await flush();
    converted.resolve({ value: 'late' });
    await flush();
    expect([slow.observer.state.data, slow.observer.state.loading, broken.observer.state.error.name]).toEqual([
      { value: 'late' },
      false,
      'SyntaxError',
    ]);
  });
});

describe.each([NormalizedCache, ResultCache])('watchQuery on %o', (Cache) => {
  it.each([
    ['cache-first', ['cached'], 0],
    ['cache-only', ['cached'], 0],
    ['cache-and-network', ['cached…', 'fresh'], 1],
    ['network-only', ['-…', 'fresh'], 1],
    ['no-cache', ['-…', 'fresh'], 1],
  ])('follows %s', async (fetchPolicy, expected, sent) => {
    const cache = new Cache();
    const { api, requests } = controlledClient({ cache });
    cache.setQueryData(api.read, {}, { value: 'cached' });
    const { shown, observer } = watching(api.read, { fetchPolicy });
    await flush();
    await requests[0]?.reply({ data: { value: 'fresh' } });
    expect([shown(), requests.length, observer.state.cacheHit]).toEqual([expected, sent, !sent]);
  });

  it('fetches again when invalidated, also after a failure, and hears setQueryData', async () => {
    const cache = new Cache();
    const { api, requests } = controlledClient({ cache });
    const { shown } = watching(api.read, { variables: { n: 1 } });
    await flush();
    await requests[0].fail();
    cache.invalidateQuery(api.read, { n: 2 });
    await flush();
    expect(requests).toHaveLength(1);
    cache.invalidateQuery(api.read);
    await flush();
    await requests[1].succeed();
    cache.setQueryData(api.read, { n: 1 }, { value: 'set' });
    expect(shown()).toEqual(['-…', '-', '-…', '1', 'set']);
  });

  it('waits for data under cache-only', async () => {
    const cache = new Cache();
    const { api } = controlledClient({ cache });
    const { states } = watching(api.read, { fetchPolicy: 'cache-only' });
    cache.setQueryData(api.read, {}, { value: 1 });
    expect(states).toMatchObject([{ error: expect.any(CacheMissError) }, { data: { value: 1 }, error: undefined }]);
  });
});

describe('watchQuery on entities', () => {
  const user = (id, more) => ({ __typename: 'User', id, ...more });

  it('recomputes only the watcher that reads what changed', async () => {
    const cache = new NormalizedCache();
    const watch = vi.spyOn(watchableCaches.get(cache), 'watch');
    const converter = vi.fn((data) => data);
    const api = new LocalGraphQLClient(
      { Get: ({ id }) => ({ user: user(id, { name: 'old' }) }), Rename: { rename: user(7, { name: 'new' }) } },
      { cache },
    );
    const get = api.createQuery('query Get($id: ID) { user(id: $id) { id name } }', { converter });
    const watchers = Array.from({ length: 20 }, (_, id) => watching(get, { variables: { id } }));
    await flush();
    const reads = watch.mock.calls.map(([{ operation }]) => vi.spyOn(operation, 'read'));
    await api.request('mutation Rename { rename { id name } }');
    expect(reads.flatMap((read, id) => (read.mock.calls.length ? id : []))).toEqual([7]);
    expect([watchers[7].observer.state.data.name, converter.mock.calls.length]).toEqual(['new', 21]);
  });

  it('fetches what an eviction took, and a query whose root field is only half cached', async () => {
    const cache = new NormalizedCache();
    const api = new LocalGraphQLClient({ Me: { me: user(1), other: 2 } }, { cache });
    cache.write('{ other }', {}, { other: 2 });
    watching(api.makeQuery('query Me { me { id } other }'));
    await flush();
    cache.evict('User:1');
    await flush();
    expect(api.mock.calls).toHaveLength(2);
  });

  it('does not let two queries push each other out for ever', async () => {
    expectLogged('The query B gave a User without its id');
    const api = new LocalGraphQLClient(
      { A: { me: user(1, { a: 1 }) }, B: { me: { __typename: 'User', b: 2 } } },
      { cache: new NormalizedCache() },
    );
    const watchers = ['query A { me { id a } }', 'query B { me { b } }'].map((text) => watching(api.createQuery(text)));
    await flush();
    expect(api.mock.calls.length).toBeLessThanOrEqual(4);
    expect(watchers.map(({ observer }) => observer.state)).toMatchObject([
      { data: { a: 1 }, loading: false },
      { data: { b: 2 }, loading: false },
    ]);
  });
});

it('watchQuery warns once of an option that needs a browser', () => {
  const warned = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { api } = controlledClient();
  for (const n of [1, 2]) watching(api.read, { variables: { n }, refetchOnFocus: true }).stop();
  expect(warned.mock.calls).toEqual([[expect.stringContaining('refetchOnFocus has no effect outside a browser.')]]);
});
