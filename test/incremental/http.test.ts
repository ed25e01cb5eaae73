import { Readable } from 'node:stream';
import { createGzip, constants } from 'node:zlib';
import { HttpError, NetworkError, SessionResetError, TimeoutError } from 'graphql-keel';
import { incremental, stream } from 'graphql-keel/incremental';
import { batch, dedupe, persistedQueries, retry } from 'graphql-keel/middleware';
import { describe, expect, it, vi } from 'vitest';
import { rejection } from '../support/async.js';
import { EXPIRED, ExpiredError, isTokenExpired, TestClient } from '../support/client.js';
import { scriptedServer } from '../support/http-server.js';
import { transports } from '../support/transports.js';
import * as parts from './support.js';

const { clientGetting, collect, encodeBody, FIRST, LAST, MULTIPART, NAMED, partsServer, PRODUCT, WHOLE } = parts;

describe.each(transports)('a reply in parts, over %s', (_name, transportOptions) => {
  function clientOf(url, options = {}) {
    const store = { token: 'old' };
    const api = new TestClient(url, {
      ...transportOptions(),
      middleware: [incremental()],
      authentication: { type: 'headers', getAccessToken: () => store.token, isTokenExpired },
      ...options,
    });
    api.onTokenExpired.mockImplementation(async () => void (store.token = 'new'));
    return { api, product: api.makeQuery(PRODUCT, { authenticated: true }) };
  }

  async function setUp(options?) {
    const server = await partsServer();
    return { server, ...clientOf(server.url, options) };
  }

  /** A loop that has had its first result. */
  async function afterFirstPart(callOptions?, options?) {
    const { server, api, product } = await setUp(options);
    const results = stream(product, {}, callOptions);
    const first = results.next();
    const reply = await server.reply();
    reply.send(FIRST);
    expect((await first).value).toEqual({ data: NAMED, hasNext: true });
    return { server, api, results, reply };
  }

  it('is shown part by part as it comes', async () => {
    const { results, reply } = await afterFirstPart();
    reply.end(LAST);
    expect(await collect(results)).toEqual([{ data: WHOLE, hasNext: false }]);
  });

  it('is asked for only by a document with one of the directives, in a header that needs no preflight', async () => {
    const { url, requests } = await scriptedServer(() => ({ body: { data: WHOLE } }));
    const { api, product } = clientOf(url);
    expect(await collect(stream(product))).toEqual([{ data: WHOLE, hasNext: false }]);
    await api.request('{ search(text: "@defer") @deferred } # @stream');
    expect(requests.map(({ headers }) => headers.accept)).toEqual([
      'multipart/mixed;incrementalSpec=v0.2,multipart/mixed;deferSpec=20220824,application/graphql-response+json,application/json;q=0.9',
      'application/graphql-response+json, application/json;q=0.9',
    ]);
    expect(requests[0].headers.accept.length).toBeLessThanOrEqual(128);
  });

  it('is read as it comes when it is compressed', async () => {
    const { server, product } = await setUp();
    const results = stream(product);
    const first = results.next();
    const { response } = await server.reply();
    const gzip = createGzip({ flush: constants.Z_SYNC_FLUSH });
    gzip.pipe(response.writeHead(200, { ...MULTIPART, 'content-encoding': 'gzip' }));
    gzip.write(parts.OPENING + parts.encodePart(FIRST));
    expect((await first).value.data).toEqual(NAMED);
    gzip.end(parts.encodePart(LAST) + parts.CLOSING);
    expect((await results.next()).value.data).toEqual(WHOLE);
  });

  it('is closed by leaving the loop', async () => {
    const { results, reply } = await afterFirstPart();
    await results.return();
    await reply.closed;
    expect(await results.next()).toEqual({ done: true, value: undefined });
  });

  it('is closed by an abort, even while the loop is busy', async () => {
    const controller = new AbortController();
    const { results, reply } = await afterFirstPart({ signal: controller.signal });
    controller.abort('Enough');
    await reply.closed;
    await expect(results.next()).rejects.toBe('Enough');
  });

  it('is closed by a reset', async () => {
    const { api, results, reply } = await afterFirstPart();
    api.session.reset();
    await expect(results.next()).rejects.toBeInstanceOf(SessionResetError);
    await reply.closed;
  });

  it('is closed by a timeout', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const { results, reply } = await afterFirstPart({ timeoutMs: 500 });
    vi.advanceTimersByTime(500);
    await expect(results.next()).rejects.toBeInstanceOf(TimeoutError);
    await reply.closed;
  });

  it('ends with its last part, and is closed if the server keeps it open', async () => {
    const { results, reply } = await afterFirstPart();
    reply.send(LAST);
    expect(await collect(results)).toHaveLength(1);
    await reply.closed;
  });

  it.each([
    ['destroyed', ({ response }) => response.destroy()],
    ['ended', ({ response }) => response.end()],
    ['closed by its delimiter', ({ response }) => response.write(parts.CLOSING)],
  ])('throws, and is not retried, if it is %s early', async (_how, cut) => {
    const { server, results, reply } = await afterFirstPart(
      {},
      { middleware: [retry({ baseDelayMs: 0 }), incremental()] },
    );
    cut(reply);
    await expect(results.next()).rejects.toBeInstanceOf(NetworkError);
    expect(server.requests).toHaveLength(1);
  });

  it('is refused once its parts together pass maxResponseBytes', async () => {
    const { results, reply } = await afterFirstPart({}, { maxResponseBytes: 1000 });
    reply.send(...Array(20).fill({ ...LAST, hasNext: true }));
    const error = await rejection(collect(results));
    expect(error).toBeInstanceOf(HttpError);
    expect(error.message).toContain('maxResponseBytes');
    await reply.closed;
  });

  it('is closed and sent again after a refresh if its first part says that the token expired', async () => {
    const { server, product } = await setUp();
    const results = collect(stream(product));
    const refused = await server.reply(0);
    refused.send({ ...FIRST, errors: [EXPIRED] });
    (await server.reply(1)).end(FIRST, LAST);
    expect((await results).map(({ data, errors }) => errors ?? data)).toEqual([NAMED, WHOLE]);
    expect(server.requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer old', 'Bearer new']);
    await refused.closed;
  });

  it('starts no refresh if a later part says so', async () => {
    const { server, api, product } = await setUp();
    const failure = rejection(product());
    (await server.reply()).end(FIRST, { errors: [EXPIRED], hasNext: false });
    expect(await failure).toBeInstanceOf(ExpiredError);
    expect(api.onTokenExpired).not.toHaveBeenCalled();
  });

  it('is an HttpError if it has a failing status and no part', async () => {
    const { url } = await scriptedServer(() => ({ status: 503, headers: MULTIPART }));
    expect(await rejection(clientOf(url).product())).toMatchObject({ name: 'HttpError', status: 503 });
  });

  describe.each([
    ['before', (...others) => [incremental(), ...others]],
    ['after', (...others) => [...others, incremental()]],
  ])('with incremental() %s the other middleware', (_place, listed) => {
    it('is closed and retried if its first part is rate limited', async () => {
      const { server, product } = await setUp({ middleware: listed(retry({ baseDelayMs: 0 })) });
      const call = product();
      const limited = await server.reply(0);
      limited.response.setHeader('retry-after', '0');
      limited.send({ ...FIRST, errors: [{ message: 'Slow down', extensions: { code: 'RATE_LIMITED' } }] });
      (await server.reply(1)).end(FIRST, LAST);
      expect(await call).toEqual(WHOLE);
      await limited.closed;
    });

    it('is neither batched nor shared', async () => {
      const { server, product } = await setUp({ middleware: listed(dedupe(), batch()) });
      const calls = Promise.all([product(), product()]);
      for (const index of [0, 1]) (await server.reply(index)).end(FIRST, LAST);
      expect(await calls).toEqual([WHOLE, WHOLE]);
    });

    it('reaches each caller of a document that is only an id', async () => {
      const { server, api } = await setUp({ middleware: listed(dedupe(), persistedQueries()) });
      const product = api.makeQuery({ __meta__: { hash: 'abc' } });
      const calls = Promise.all([product(), product()]);
      for (const index of [0, 1]) (await server.reply(index)).end(FIRST, LAST);
      expect(await calls).toEqual([WHOLE, WHOLE]);
    });
  });
});

describe('a fetch with no web stream', () => {
  const body = encodeBody([FIRST, LAST]);

  it.each([
    ["React Native's", () => ({ text: async () => body })],
    ['node-fetch', () => ({ body: Readable.from([Buffer.from(body)]) })],
  ])('gives every part, as %s does', async (_name, content) => {
    const fetch = async () => ({ status: 200, headers: new Headers(MULTIPART), ...content() });
    const results = await collect(stream(clientGetting([], { fetch }).makeQuery(PRODUCT)));
    expect(results.map(({ data }) => data)).toEqual([NAMED, WHOLE]);
  });
});
