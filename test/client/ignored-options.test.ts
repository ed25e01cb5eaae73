import { AuthSession } from 'graphql-keel';
import { ResultCache } from 'graphql-keel/cache';
import { batch, logger, persistedQueries, retry } from 'graphql-keel/middleware';
import { nodeTransport } from 'graphql-keel/node';
import { mockTransport } from 'graphql-keel/testing';
import { describe, expect, it } from 'vitest';
import { TestClient } from '../support/client.js';
import { scriptedServer } from '../support/http-server.js';
import { CHANGED, TestLive } from '../support/live-client.js';
import { collectWarnings } from '../support/warnings.js';

async function warningsFor({ client, method, call }) {
  const warnings = collectWarnings();
  const api = new TestClient(undefined, { transport: mockTransport({ Get: { value: 1 } }), ...client });
  const get = api.makeQuery('query Get { value }', method);
  expect([await get({}, call), await get({}, call)]).toEqual([{ value: 1 }, { value: 1 }]);
  return warnings;
}

describe('an option that has no effect', () => {
  it.each([
    [{ client: { timeout: 5 } }, 'timeout of a client is unknown, and is ignored. Did you mean timeoutMs?'],
    [{ client: { middlewares: [] } }, 'Did you mean middleware?'],
    [{ client: { colour: 'red' } }, 'colour of a client is unknown'],
    [{ client: { headers: { a: '1' } } }, "Use the client's defaultHeaders."],
    [{ client: { fetch } }, 'fetch is ignored, because the client has a transport'],
    [{ client: { json: true } }, 'json is ignored'],
    [{ client: { fetchOptions: { headers: { a: '1' } } } }, 'fetchOptions.headers is ignored. Use defaultHeaders'],
    [{ method: { fetchOptions: { method: 'GET' } } }, 'fetchOptions.method is ignored. Use useGETForQueries.'],
    [{ method: { middleware: [] } }, 'middleware of a method is in the wrong place. Give it to the client.'],
    [{ call: { fetchOptions: { signal: new AbortController().signal } } }, 'fetchOptions.signal is ignored'],
    [{ call: { converter: String } }, 'converter of a call is in the wrong place. Give it to the method.'],
    [{ call: { operationName: 'Other' } }, 'operationName of a call is in the wrong place'],
    [{ call: { headers: () => ({ a: '1' }) } }, 'Headers were given as a function, a promise or a flat list'],
    [{ call: { headers: ['accept-language', 'it'] } }, 'a flat list'],
    [{ client: { defaultHeaders: Promise.resolve({ a: '1' }) } }, 'a promise'],
    [{ call: { timeoutMS: 5 } }, 'Did you mean timeoutMs?'],
  ])('is reported once, and the call goes on: %j', async (levels, words) => {
    expect(await warningsFor(levels)).toEqual([expect.stringContaining(words)]);
  });
});

it('nothing is said of options that work, are undefined, or belong to a hook', async () => {
  const warnings = await warningsFor({
    client: { cache: new ResultCache(), timeout: undefined, fetchOptions: { credentials: 'include' } },
    method: { operationName: 'Get', timeoutMs: 5000 },
    call: { operationName: 'Get', headers: { a: '1' }, variables: {}, skip: false, client: {}, limit: 1 },
  });
  expect(warnings).toEqual([]);
});

it('nodeTransport reports once the fetchOptions that it does not read', async () => {
  const warnings = collectWarnings();
  const fetchOptions = { redirect: 'error', agent: {} };
  const api = new TestClient((await scriptedServer()).url, { transport: nodeTransport(), fetchOptions });
  await api.open();
  await api.open();
  expect(warnings).toEqual([expect.stringMatching(/fetchOptions.agent is ignored.* Give nodeTransport a dispatcher/)]);
});

it.each([
  ['retry() does not know maxRetries', () => retry({ maxRetries: 1, baseDelayMs: 1 })],
  ['batch() does not know batchMax, batchInterval', () => batch({ batchMax: 3, batchInterval: 5 })],
  ['logger() does not know print', () => logger({ print: String })],
  ['persistedQueries() does not know sha256', () => persistedQueries({ sha256: String, other: undefined })],
  ['nodeTransport() does not know timeout', () => nodeTransport({ timeout: 5 })],
  ['AuthSession does not know refreshTimeout', () => new AuthSession({ refreshTimeout: 5 })],
  [
    'The subscription feed does not know share',
    () =>
      new TestLive({ host: 'ws://mock.test' }).makeSubscription({ name: 'feed', subscription: CHANGED, share: 'none' }),
  ],
])('warns that %s', (words, create) => {
  const warnings = collectWarnings();
  create();
  expect(warnings).toEqual([expect.stringContaining(`${words}, which is ignored. It takes `)]);
});

it('a middleware that is listed without being called fails the call, and says how to list it', async () => {
  collectWarnings();
  const api = new TestClient((await scriptedServer()).url, { middleware: [retry] });
  await expect(api.open()).rejects.toThrow('Call it where it is listed: retry(), not retry.');
});

it.each([
  ['once with the global fetch', {}, 1],
  ['never with a fetch of the client’s own', { fetch }, 0],
])('fetchOptions.agent is reported %s', async (_case, options, count) => {
  const warnings = collectWarnings();
  const api = new TestClient((await scriptedServer()).url, { ...options, fetchOptions: { agent: {} } });
  await api.open();
  await api.open();
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining('Use fetchOptions.dispatcher')));
});
