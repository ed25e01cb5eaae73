import { SessionResetError, TokenRefreshError } from 'graphql-keel';
import { NormalizedCache, ResultCache, watchQuery } from 'graphql-keel/cache';
import { persistedQueries } from 'graphql-keel/middleware';
import { graphQLError, mockSubscriptionServer, mockTransport } from 'graphql-keel/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { flush, rejection, until } from '../support/async.js';
import { manualFetch } from '../support/client.js';
import { scriptedServer } from '../support/http-server.js';
import * as own from './c1f7196/extensions.js';
import * as sdk from './c1f7196/hand-written-sdk.js';

const BOOK = { id: '1', title: 'Nautilus' };

/** The SDK against a real server that takes only the token `second`, and answers with `body`. */
async function served(body, options, tokens = { access: 'second' }) {
  const { url, requests } = await scriptedServer((request) => {
    if (request.body?.operationName === 'RenewToken') return { body: { data: { renewToken: 'second' } } };
    return request.headers['x-key'] === 'Token first' ? { body: { errors: [{ message: '[EXPIRED]' }] } } : { body };
  });
  return { api: new sdk.LibraryApi(url, tokens, options), url, requests };
}

describe('a hand-written GraphQLClient', () => {
  it('sends the request that it sent at the release, and converts the reply', async () => {
    const { api, requests } = await served({ data: { borrow: { due: '2030-01-01' } } });
    expect(await api.borrow({ id: '1' })).toEqual(new Date('2030-01-01'));
    expect([requests[0].method, requests[0].body]).toEqual([
      'POST',
      {
        query: 'mutation Borrow($id: ID!) { borrow(book: $id) { due } }',
        operationName: 'Borrow',
        variables: { id: '1' },
      },
    ]);
    expect(api.log).toEqual(['mutation Borrow succeeded after a number of ms']);
  });

  it('sends the headers that it sent at the release, and no other', async () => {
    const { fetch, requests } = manualFetch();
    const api = new sdk.LibraryApi('http://mock.test', { access: 'second' }, { fetch });
    api.setHeader('branch', 'north');
    void api.borrow({ id: '1' });
    await flush();
    await requests[0].reply({ data: { borrow: {} } });
    expect(requests[0].init.redirect).toBe('error');
    expect(requests[0].init.headers).toEqual({
      accept: 'application/graphql-response+json, application/json;q=0.9',
      'content-type': 'application/json',
      'x-branch': 'north',
      'x-key': 'Token second',
      'x-sdk': 'library',
      'x-tenant': 'desk',
    });
  });

  it('refreshes once inside its own lock, and replays each call', async () => {
    const log = [];
    const tokens = { access: 'first' };
    const session = sdk.createSession(tokens, own.queueLock(log));
    const { api, requests } = await served({ data: { book: BOOK } }, { session }, tokens);
    expect(await Promise.all([api.getBook({ id: '1' }), api.getBook({ id: '1' })])).toEqual([BOOK, BOOK]);
    expect(requests.filter(({ body }) => body.operationName === 'RenewToken')).toHaveLength(1);
    expect(log).toEqual(['read in the past: true', 'changed: false', 'renewed: true']);
  });

  it('gets its own error classes by its own codes', async () => {
    const errors = [{ message: '[NOT_FOUND] No such book', extensions: { details: { id: '7' } } }];
    const { api } = await served({ data: { book: null }, errors });
    const error = await rejection(api.getBook({ id: '7' }));
    expect(error).toBeInstanceOf(sdk.NotFoundError);
    expect(error).toMatchObject({ code: 'NOT_FOUND', details: { id: '7' }, data: { book: null }, status: 200 });
    expect(api.log).toEqual(['query GetBook failed with NotFoundError']);
    expect(await api.getBook.raw({ id: '7' })).toMatchObject({ data: { book: null }, errors, status: 200 });
  });

  it('keeps the fields of an error class that is no ClientError', async () => {
    const { api } = await served({ errors: [{ message: 'No', extensions: { code: 'REFUSED', details: ['fines'] } }] });
    const error = await rejection(api.borrow({ id: '1' }));
    expect([error.constructor, error.reasons, error.response]).toEqual([
      sdk.RefusedError,
      ['fines'],
      'Ask at the desk.',
    ]);
  });

  it('queries by GET, and uploads', async () => {
    const { api, url, requests } = await served({ data: { count: 9 } });
    expect(await api.countBooks()).toBe(9);
    await api.setCover({ file: new Blob(['cover']) });
    expect([requests[0].method, new URL(requests[0].url, url).searchParams.get('operationName')]).toEqual([
      'GET',
      'CountBooks',
    ]);
    expect(await (await requests[1].form()).get('0').text()).toBe('cover');
  });

  it('keeps its own members through a refresh, and none of them is called', async () => {
    const { api } = await served({ data: { book: BOOK } }, { fetchPolicy: 'no-cache' }, { access: 'first' });
    await api.getBook({ id: '1' });
    expect([api.cache, api.headers, api.json, api.middleware, api.state, api.transport, api.query()].join()).toBe(
      'own cache,own headers,own json,own middleware,own state,own transport,own defaults',
    );
    expect([api.options, api.mutate()]).toEqual([{ fetchPolicy: 'no-cache' }, 'own pipeline']);
    expect(api.log).toEqual([
      'mutation RenewToken succeeded after a number of ms',
      'query GetBook succeeded after a number of ms',
    ]);
  });

  it('ends a refresh of its cookies with either signal', async () => {
    const { fetch, requests } = manualFetch();
    const api = new sdk.CookieApi(fetch);
    const me = api.me();
    await flush();
    await requests[0].reply('', 401);
    await requests[1].reply({ data: { me: 'Nemo' } });
    expect([await me, requests[1].url, requests[1].init.credentials]).toEqual(['Nemo', '/graphql', 'include']);

    const cause = new Error('Logged out');
    api.renew = (done) => done(cause);
    const refused = rejection(api.me());
    await flush();
    await requests[2].reply('', 401);
    expect([(await refused).constructor, (await refused).cause]).toEqual([TokenRefreshError, cause]);
  });
});

describe('a user’s own', () => {
  const local = (answer, options) =>
    new sdk.LibraryApi(undefined, { access: 'second' }, { transport: own.localTransport(answer), ...options });

  it('transport answers with no URL', async () => {
    const { data, headers } = await local((name, { id }) => ({ book: `${name} ${id}` })).getBook.raw({ id: '1' });
    expect([data, headers.get('x-served-by')]).toEqual([{ book: 'GetBook 1' }, 'memory']);
  });

  it('middleware can make an operation and a response from nothing', async () => {
    const { api, requests } = await served({ data: { now: 'noon' } }, { middleware: [own.fromScratch] });
    expect(await api.now({})).toEqual({ now: 'noon' });
    expect(requests[0].body).toEqual({ query: '{ now }', variables: {}, extensions: { from: 'scratch' } });
  });

  it('prepared document encodes, binds, decodes and gives its hash', async () => {
    const { api, requests } = await served({ data: { due: 9 } }, { middleware: [persistedQueries()] });
    expect(await api.due({ after: new Date(7) })).toEqual({ due: new Date(9) });
    expect(requests[0].body).toEqual({
      operationName: 'Due',
      variables: { after: 7, zone: 'UTC' },
      extensions: { persistedQuery: { version: 1, sha256Hash: 'due-1' } },
    });
  });

  it('cache changes a call, answers the next, and hears of a reset', async () => {
    const { api, requests } = await served({ data: { book: BOOK } }, { cache: new own.MemoCache() });
    expect([await api.getBook({ id: '1' }), await api.getBook({ id: '1' })]).toEqual([BOOK, BOOK]);
    expect(requests.map(({ headers }) => headers['x-cache'])).toEqual(['miss']);
    api.reset();
    await api.getBook({ id: '1' });
    expect(requests).toHaveLength(2);
  });

  it('cache passes on a watched query, and sees its reply', async () => {
    const cache = new own.MemoCache();
    const api = local(() => ({ book: BOOK }), { cache });
    const { data } = await watchQuery(api.getBook, { variables: { id: '1' } }).refetch();
    expect([data, cache.responses.size]).toEqual([BOOK, 1]);
  });

  it('method names a query to a cache and to a mock', async () => {
    const cache = new NormalizedCache();
    const method = own.constantMethod(own.bareDocument, { now: 'never' });
    const api = local(undefined, { cache, transport: mockTransport([[method, { now: 'mocked' }]]) });
    cache.setQueryData(method, {}, { now: 'cached' });
    expect(await api.now({})).toEqual({ now: 'cached' });
    cache.invalidateQuery(method);
    expect(await api.now({})).toEqual({ now: 'mocked' });
  });

  it('wrapper around a method, with the method’s properties copied, can be watched', async () => {
    const names = [];
    const method = own.announced(local(() => ({ count: 9 })).countBooks, (name) => names.push(name));
    expect([(await watchQuery(method).refetch()).data, names]).toEqual([9, ['CountBooks']]);
  });

  it('result store carries a result from one cache to the next', async () => {
    const texts = new Map();
    const count = (answer) => local(answer, { cache: new ResultCache({ store: own.textStore(texts) }) }).countBooks();
    expect([await count(() => ({ count: 1 })), await count(() => ({ count: 2 }))]).toEqual([1, 1]);
  });
});

describe('a hand-written SubscriptionClient', () => {
  async function subscribed(options) {
    const server = mockSubscriptionServer();
    const live = new sdk.LibraryLive({ access: 'first' }, { wsImpl: server.wsImpl, ...options });
    onTestFinished(() => live.disconnect());
    await live.connect();
    await live.added.subscribe({ shelf: 'A' });
    await server.whenSubscribed('Added');
    return { live, server, add: (cursor, title) => server.emit('Added', { added: { cursor, title } }) };
  }

  it('delivers to dispatch, to a listener and to a loop', async () => {
    const { live, add } = await subscribed();
    const heard = [];
    live.added.listen({ shelf: 'A' }, (title) => heard.push(title));
    const loop = live.added.iterate({ shelf: 'A' });
    add(1, null);
    add(2, 'Nautilus');
    expect((await loop.next()).value).toBe('Nautilus');
    expect([live.events, heard]).toEqual([[null, 'Nautilus'], ['Nautilus']]);
    expect(live.getActiveSubscriptions()).toEqual([['added', { shelf: 'A' }]]);
  });

  it('refreshes, resumes, and has its hooks called in the order of the release', async () => {
    const { live, server, add } = await subscribed();
    add(4, 'Nautilus');
    server.expire();
    await server.whenSubscribed('Added', { shelf: 'A', after: 4 });
    expect([server.connections, live.isBusy]).toEqual([[{ token: 'first' }, { token: 'first+' }], false]);
    await live.disconnect();
    expect(live.log.join(' ')).toBe(
      'connecting connected disconnected connecting connected reconnected leaving disconnected',
    );
    expect([live.errorMap, live.protocol, live.socket, live.status, live.subscriptions, live.subscribe()].join()).toBe(
      'own errorMap,own protocol,own socket,own status,own subscriptions,own registry',
    );
  });

  it('hears of a refused subscription, and stops at a close that it calls fatal', async () => {
    const { live, server } = await subscribed();
    server.fail('Added', graphQLError('FORBIDDEN'));
    server.drop(4999, 'Closed down');
    await until(() => expect(live.state).toBe('disconnected'));
    expect(live.log.slice(2)).toEqual([
      'subscription failed with GraphQLResponseError',
      'disconnected',
      'fatal 4999 Closed down',
    ]);
  });

  it('hears why an attempt failed, and of each ping', async () => {
    const host = vi.fn(() => 'ws://mock.test').mockRejectedValueOnce(new RangeError('no ticket'));
    const { live } = await subscribed({ host, keepAliveMs: 1 });
    expect(live.log).toContain('socket failed with no ticket');
    await until(() => expect(live.log).toContain('latency of a number of ms'));
  });

  it('shows each result to the user’s own cache, and ends its loops on a reset', async () => {
    const cache = new own.MemoCache();
    const { live, add } = await subscribed({ cache });
    add(1, 'Nautilus');
    const next = rejection(live.added.iterate({ shelf: 'A' }).next());
    expect(cache.events).toEqual([
      { data: { added: { cursor: 1, title: 'Nautilus' } }, variables: { shelf: 'A' }, errors: 0 },
    ]);
    live.session.reset();
    expect(await next).toBeInstanceOf(SessionResetError);
  });

  it('works with only the abstract hooks, as a SubscriptionService', async () => {
    const server = mockSubscriptionServer();
    const live = new sdk.SmallLive({ host: 'ws://mock.test', wsImpl: server.wsImpl });
    onTestFinished(() => live.disconnect());
    const ticks = live.ticks.iterate();
    live.signalReady();
    await live.connect();
    await server.whenSubscribed('Ticks');
    server.emit('Ticks', { tick: 1 });
    expect((await ticks.next()).value).toEqual({ tick: 1 });
  });
});
