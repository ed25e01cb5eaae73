import { ResultCache } from 'graphql-keel/cache';
import { mockTransport } from 'graphql-keel/testing';
import { describe, expect, it, vi } from 'vitest';
import { flush } from '../support/async.js';
import { controlledClient, TestClient } from '../support/client.js';

const RESULT = { data: { value: 1 } };
const text = () => Promise.resolve(JSON.stringify(RESULT));
const answering = (response) => new TestClient('/', { fetch: () => Promise.resolve(response) });

describe('a partial Response', () => {
  it.each([
    ['json()', { ok: true, json: () => Promise.resolve(RESULT) }],
    ['text()', { text }],
    ['arrayBuffer()', { arrayBuffer: () => Response.json(RESULT).arrayBuffer() }],
  ])('is read through %s alone', async (_member, response) => {
    const { data, status, headers } = await answering(response).open.raw();
    expect([data, status, headers.get('x-id')]).toEqual([{ value: 1 }, 200, null]);
  });

  it('may have a plain object for headers, where there is no Headers class', async () => {
    vi.stubGlobal('Headers', undefined);
    const { headers } = await answering({ text, headers: { 'X-Id': '7' } }).open.raw();
    expect(headers.get('x-ID')).toBe('7');
  });
});

describe('a runtime', () => {
  it('with no Headers, URL or performance can still call and cache', async () => {
    const transport = mockTransport({ Open: { value: 1 } });
    for (const name of ['Headers', 'URL', 'performance']) vi.stubGlobal(name, undefined);
    const api = new TestClient('https://example.com/graphql', { transport, cache: new ResultCache() });
    const results = [await api.open(), await api.open()];
    vi.unstubAllGlobals();
    expect(results).toEqual([{ value: 1 }, { value: 1 }]);
  });

  it('with no URLSearchParams writes the same GET', async () => {
    const query = '{ a(text: "é😀\ud800 &+!\'(*)~%20") }';
    const expected = new URLSearchParams({ query, variables: '{}' });
    vi.stubGlobal('URLSearchParams', undefined);
    const { api, requests } = controlledClient({ useGETForQueries: true });
    void api.request(query);
    await flush();
    expect(requests[0].url).toBe(`http://127.0.0.1/graphql?${expected}`);
  });

  it('with no fetch, or one that gives no Response, is told so', async () => {
    await expect(answering(undefined).open()).rejects.toThrow('fetch resolved with no Response');
    vi.stubGlobal('fetch', undefined);
    await expect(new TestClient('http://127.0.0.1/').open()).rejects.toThrow('this runtime has no fetch');
  });
});
