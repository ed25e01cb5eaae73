import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import Fastify from 'fastify';
import { versionInfo } from 'graphql';
import { createHandler } from 'graphql-http/lib/use/http';
import { persistedQueries } from 'graphql-keel/middleware';
import { createSchema, createYoga } from 'graphql-yoga';
import mercurius from 'mercurius';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { rejection } from '../support/async.js';
import { EXPIRED, TestClient } from '../support/client.js';
import { listen, scriptedServer } from '../support/http-server.js';

const OK = { body: { data: { value: 1 } } };
const MISS = { body: { errors: [{ message: 'PersistedQueryNotFound' }] } };

const pay = vi.fn(() => 1);
const schema = createSchema({
  typeDefs: 'type Query { a: Int } type Mutation { pay: Int }',
  resolvers: { Query: { a: () => 2 }, Mutation: { pay } },
});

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

describe('a server that does not know persisted queries', () => {
  const refusal = (message, status = 200) => ({ status, body: { errors: [{ message }] } });
  const PAY = 'mutation { pay }';

  it.each([
    refusal('Must provide query string.'),
    refusal('Missing query', 400),
    refusal('query is required', 500),
    refusal('No query string was present'),
    refusal('A query attribute must be specified and must be a string.'),
    refusal('parsing GQLReq failed, key "query" not found'),
    refusal('Either the parameter query or the parameter id has to be set.', 400),
    refusal('Syntax Error: Unexpected <EOF>.'),
    refusal('no operation provided', 422),
    { status: 400, body: 'Bad Request' },
  ])('gets a mutation’s text, and only text from then on, after %j', async (reply) => {
    const { api, sent } = await persisting([reply]);
    expect(await api.request(PAY)).toEqual({ value: 1 });
    await api.open();
    expect(sent()).toEqual(['hash', 'text', 'text']);
  });

  it.each([200, 400])('gets a query’s text after a %i that gives no reason', async (status) => {
    const { api, sent } = await persisting([refusal('Invalid request', status)]);
    await api.open();
    await api.open();
    expect(sent()).toEqual(['hash', 'text', 'text']);
  });

  it.each([
    refusal('Insufficient funds', 400),
    refusal('Unexpected error.', 500),
    refusal('The search query is required'),
  ])('is not sent a mutation again after %j, and gets the next as text', async (reply) => {
    const { api, sent } = await persisting([reply]);
    await expect(api.request(PAY)).rejects.toThrow(reply.body.errors[0].message);
    await api.request(PAY);
    expect(sent()).toEqual(['hash', 'text']);
  });

  it('is not confused with one that has understood a hash before', async () => {
    const { api, sent } = await persisting([OK, refusal('Missing query')]);
    await api.open();
    await rejection(api.request(PAY));
    await api.request(PAY);
    expect(sent()).toEqual(['hash', 'hash', 'hash']);
  });

  it('is not confused with a passing fault, an expired token or a query that is wrong', async () => {
    const wrong = refusal('Cannot query field', 400);
    const { api, sent } = await persisting([refusal('Oops', 500), OK, { body: { errors: [EXPIRED] } }, wrong, wrong]);
    await api.open();
    await rejection(api.open());
    await rejection(api.open());
    await api.open();
    expect(sent()).toEqual(['hash', 'text', 'hash', 'hash', 'text', 'hash']);
  });

  it.for([
    ['GraphQL Yoga', () => listen(createServer(createYoga({ schema, logging: false })))],
    ['graphql-http', () => listen(createServer(createHandler({ schema })))],
    [
      'Mercurius',
      () => {
        const app = Fastify({ forceCloseConnections: true }).register(mercurius, { schema });
        onTestFinished(() => app.close());
        return app.listen({ host: '127.0.0.1', port: 0 });
      },
    ],
  ])('runs a mutation once, and a query by GET: %s', async ([name, start], { skip }) => {
    skip(name === 'Mercurius' && versionInfo.major > 16, 'Mercurius 16 needs graphql 16.');
    const url = `${await start()}/graphql`;
    const client = () => new TestClient(url, { middleware: [persistedQueries({ useGETForHashes: true })] });
    pay.mockClear();
    expect([await client().request(PAY), await client().request('{ a }')]).toEqual([{ pay: 1 }, { a: 2 }]);
    expect(pay).toHaveBeenCalledOnce();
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
