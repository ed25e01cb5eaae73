import { AuthSession } from 'graphql-keel';
import { describe, expect, it, vi } from 'vitest';
import { flush, rejection } from '../support/async.js';
import { controlledClient, isTokenExpired, TestClient } from '../support/client.js';

const URL_ = 'http://127.0.0.1/graphql';
const nested = (levels) => Array.from({ length: levels }).reduce((inner) => ({ inner }), 1);

describe('a client', () => {
  it.each([
    '',
    undefined,
    null,
    'localhost:4000/graphql',
    'http://',
    'http://a b',
    'http://a:port',
    'ftp://a',
    '/graphql',
    {},
  ])('refuses the URL %j', (url) => {
    expect(() => new TestClient(url)).toThrow(/^The client's url .* Give a whole URL/);
    expect(() => new TestClient(URL_).setEndpoint(url)).toThrow(/^The client's url .* Give a whole URL/);
  });

  it('takes a URL object, and a relative URL in a browser', async () => {
    const fetch = vi.fn(() => Promise.resolve(Response.json({ data: {} })));
    vi.stubGlobal('fetch', fetch);
    await new TestClient(new URL(URL_)).open();
    vi.stubGlobal('location', { href: 'http://127.0.0.1/' });
    await new TestClient('/graphql').open();
    expect(fetch.mock.calls.map(([url]) => url)).toEqual([URL_, '/graphql']);
    expect(() => new TestClient('localhost:4000/graphql')).toThrow('is not a valid URL with a scheme');
  });

  it.each([
    [{ authentication: { type: 'headers', isTokenExpired } }, 'getAccessToken'],
    [{ authentication: { type: 'headers', isTokenExpired, getAccessToken: undefined } }, 'getAccessToken'],
    [{ authentication: { type: 'cookies' } }, 'isTokenExpired'],
    [
      { authentication: { type: 'bearer', isTokenExpired, getAccessToken: () => '' } },
      'The authentication option has no known type',
    ],
    [{ timeoutMs: -1 }, 'The option timeoutMs is -1. Give a number of milliseconds, 0 or more'],
    [{ timeoutMs: '5000' }, 'The option timeoutMs is of type string.'],
    [{ maxResponseBytes: NaN }, 'The option maxResponseBytes is NaN.'],
    [{ defaultHeaders: { 'x y': 'z' } }, 'The header x y'],
  ])('refuses the options %j', (options, message) => {
    expect(() => new TestClient(URL_, options)).toThrow(message);
  });

  it('refuses a session with a bad duration', () => {
    expect(() => new AuthSession({ refreshTimeoutMs: NaN })).toThrow('The option refreshTimeoutMs is NaN.');
  });

  it('refuses a bad document where the method is defined, naming the operation', async () => {
    const api = new TestClient(URL_);
    expect(() => api.makeQuery('query Broken { a(')).toThrow('Syntax error in query Broken');
    expect(() => api.makeQuery('mutation Add { a }')).toThrow(
      'Add is a mutation, which makeQuery does not take. Define it with makeMutation.',
    );
    expect(() => api.makeMutation('query Get { a }')).toThrow(
      'Get is a query, which makeMutation does not take. Define it with makeQuery.',
    );
    expect(() => api.createQuery('query Two { a b }')).toThrow(
      'Two has 2 root fields (a, b), but createQuery resolves with the value of a single one. Define it with makeQuery,',
    );
    await expect(api.request('subscription Feed { a }')).rejects.toThrow(
      'Feed is a subscription, which request does not take. Define it with makeSubscription, on a SubscriptionClient.',
    );
  });
});

describe('a call', () => {
  const circular = { secret: 'hunter2', list: [] };
  circular.list.push(circular);

  it.each([
    ['a cycle', { input: circular }, 'In query Read, variables.input.list.0 contains itself.'],
    ['101 levels', { input: nested(101) }, 'nested more than 100 levels deep'],
    ['100,000 levels', { input: nested(100_000) }, 'nested more than 100 levels deep'],
    ['a BigInt', { id: 1n }, 'In query Read, variables.id is a BigInt, which JSON cannot carry.'],
    ['NaN', { list: [NaN] }, 'In query Read, variables.list.0 is NaN'],
    ['a function', { id: () => 1 }, 'is a Function'],
    ['a Set', { ids: new Set([1]) }, 'is a Set'],
    ['a promise that was not awaited', { id: Promise.resolve(1) }, 'is a Promise'],
    ['an invalid date', { at: new Date('never') }, 'is an invalid Date'],
    ['a string for variables', 'hunter2', 'The variables of query Read were given as a String. Pass an object'],
  ])('with %s is refused at once, even mid-refresh, and others go on', async (_case, variables, message) => {
    const { api, requests, startRefresh, finishRefresh } = controlledClient();
    await startRefresh();
    const error = await rejection(api.read(variables));
    expect(error.message).toContain(message);
    expect(error.message).not.toContain('hunter2');
    await finishRefresh();
    expect(requests.map(({ n }) => n)).toEqual([0, 0]);
  });

  it('sends 100 levels, dates, class instances, shared objects and a key named __proto__', async () => {
    const { api, requests } = controlledClient();
    const shared = { a: 1 };
    const variables = {
      deep: nested(100),
      at: new Date(0),
      point: new (class {
        x = 1;
      })(),
      twice: [shared, shared],
      skipped: undefined,
      json: JSON.parse('{"__proto__":{"a":1}}'),
    };
    void api.open(variables);
    await flush();
    expect(JSON.stringify(requests[0].body.variables)).toBe(JSON.stringify(variables));
  });

  it('with a line break in a header or a token is refused without showing the value', async () => {
    const { api, requests, store } = controlledClient();
    store.token = 'hunter2\n';
    const errors = [
      await rejection(api.open({}, { headers: { 'X-Note': 'hunter2\r\nx: y' } })),
      await rejection(api.read()),
    ];
    expect(errors.map(({ message }) => message)).toEqual([
      'The value of the header X-Note has a line break, or another character that HTTP forbids. Trim or encode it.',
      'The value of the header authorization has a line break, or another character that HTTP forbids. Trim or encode it.',
    ]);
    expect(() => api.setHeader('x', 'a\nb')).toThrow('has a line break');
    expect(requests).toEqual([]);
  });
});
