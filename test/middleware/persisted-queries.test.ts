import { createHash } from 'node:crypto';
import { persistedQueries } from 'graphql-keel/middleware';
import { describe, expect, it, vi } from 'vitest';
import { rejection } from '../support/async.js';
import { TestClient } from '../support/client.js';
import { scriptedServer } from '../support/http-server.js';

const OK = { body: { data: { value: 1 } } };
const MISS = { body: { errors: [{ message: 'PersistedQueryNotFound' }] } };

async function persisting(replies, options) {
  const { url, requests } = await scriptedServer((_request, _response, count) => replies[count - 1] ?? OK);
  const api = new TestClient(url, { middleware: [persistedQueries(options)] });
  const sent = () =>
    requests.map(({ body }) =>
      [body.query && 'text', body.extensions?.persistedQuery && 'hash'].filter(Boolean).join('+'),
    );
  return { api, requests, sent };
}

describe('automatic persisted queries', () => {
  it('send the SHA-256 of the text, and the text once after a miss', async () => {
    const { api, requests, sent } = await persisting([MISS, MISS]);
    const text = '{ a(s: "é") }';
    await expect(api.request(text)).rejects.toThrow('PersistedQueryNotFound');
    expect(sent()).toEqual(['hash', 'text+hash']);
    expect(requests[0].body.extensions).toEqual({
      persistedQuery: { version: 1, sha256Hash: createHash('sha256').update(text).digest('hex') },
    });
  });

  it('stay on after a 500, and go off only where the server says that it has none', async () => {
    const { api, sent } = await persisting([
      { status: 500 },
      { body: { errors: [{ message: 'PersistedQueryNotSupported' }] } },
    ]);
    await rejection(api.open());
    await api.open();
    await api.open();
    expect(sent()).toEqual(['hash', 'hash', 'text', 'text']);
  });

  it('do not resend a mutation whose resolver passed on another server’s miss', async () => {
    const { api, sent } = await persisting([
      { body: { data: null, errors: [{ message: 'PersistedQueryNotFound', path: ['pay'] }] } },
    ]);
    await rejection(api.request('mutation { pay }'));
    expect(sent()).toEqual(['hash']);
  });

  it('without crypto.subtle use a document’s own hash, and otherwise the text', async () => {
    vi.stubGlobal('crypto', {});
    const { api, sent } = await persisting([]);
    await api.open();
    await api.request({ text: '{ a }', kind: 'query', hash: 'abc' });
    expect(sent()).toEqual(['text', 'hash']);
  });

  it('ask a custom hash function once for each document', async () => {
    const hash = vi.fn(({ name }) => `id-${name}`);
    const { api, requests } = await persisting([], { hash });
    await Promise.all([api.open(), api.open()]);
    expect([hash.mock.calls.length, requests[1].body.extensions.persistedQuery.sha256Hash]).toEqual([1, 'id-Open']);
  });
});

describe('trusted documents', () => {
  it('never send the text, not even after a miss', async () => {
    const { api, requests } = await persisting([MISS], {
      mode: 'trusted',
      hash: () => 'abc',
      parameters: (id) => ({ documentId: `sha256:${id}` }),
    });
    await rejection(api.open({ n: 1 }));
    expect(requests.map(({ body }) => body)).toEqual([
      { documentId: 'sha256:abc', operationName: 'Open', variables: { n: 1 } },
    ]);
  });

  it('refuse a document with no id', async () => {
    const { api, requests } = await persisting([], { mode: 'trusted', hash: () => undefined });
    await expect(api.open()).rejects.toThrow('The query Open was not sent: it has no hash');
    expect(requests).toEqual([]);
  });
});
