import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { nodeTransport } from 'graphql-keel/node';
import { Agent } from 'undici';
import { describe, expect, it } from 'vitest';
import { builtInAgent } from '../support/built-in-agent.js';
import { TestClient } from '../support/client.js';
import { closedAddress, scriptedServer } from '../support/http-server.js';

const JSON_TEXT = '{"data":{"value":"ok"}}';
const LONG_TEXT = JSON.stringify({ data: { value: 'ok' }, padding: Array.from({ length: 60_000 }, (_, n) => n * n) });
const GARBAGE = Buffer.alloc(100_000, 'x');

const encoded = (encoding, body, status = 200) => ({ status, body, headers: { 'content-encoding': encoding } });
const moved = (status, location, more) => ({ status, headers: { location }, ...more });
const wire = (text) => (response) => void response.socket.end(text.replaceAll('\n', '\r\n'));

/** Each row is a first reply, what the call comes to, and the request that follows it, if any. */
const REPLIES = [
  ['raw deflate', encoded('deflate', deflateRawSync(LONG_TEXT)), 'ok'],
  ['zlib deflate', encoded('deflate', deflateSync(LONG_TEXT)), 'ok'],
  ['deflate with no checksum', encoded('deflate', deflateSync(JSON_TEXT).subarray(0, -4)), 'ok'],
  ['damaged deflate', encoded('deflate', Buffer.from([0x78, 0x9c, 0xff, 0xff])), 'NetworkError'],
  ['empty deflate', encoded('deflate', '', 502), 'HttpError 502'],
  ['gzip in capitals', encoded('X-GZIP', gzipSync(JSON_TEXT)), 'ok'],
  ['gzip with no trailer', encoded('gzip', gzipSync(JSON_TEXT).subarray(0, -8)), 'ok'],
  ['gzip with padding after it', encoded('gzip', Buffer.concat([gzipSync(JSON_TEXT), Buffer.alloc(100_000)])), 'ok'],
  ['gzip with garbage after it', encoded('gzip', Buffer.concat([gzipSync(JSON_TEXT), GARBAGE])), 'NetworkError'],
  ['raw deflate under brotli', encoded('deflate, br', brotliCompressSync(deflateRawSync(JSON_TEXT))), 'ok'],
  ['encodings in two headers', encoded(['gzip', 'deflate'], deflateSync(gzipSync(LONG_TEXT))), 'ok'],
  ['an unknown encoding', encoded('utf-8', JSON_TEXT), 'ok'],
  ['an unknown encoding beside gzip', encoded('gzip, unknown', JSON_TEXT), 'ok'],
  ['six encodings', encoded('gzip,gzip,gzip,gzip,gzip,gzip', JSON_TEXT), 'NetworkError'],
  ['a byte order mark', { body: `\uFEFF${JSON_TEXT}` }, 'ok'],
  ['a 204', encoded('gzip', '', 204), 'HttpError 204'],
  ['a 205 with a body', encoded('gzip', 'text', 205), 'HttpError 205'],
  ['a 304', encoded('br', '', 304), 'HttpError 304'],
  ['a 102 and a 103 first', wire(`HTTP/1.1 102 P\n\nHTTP/1.1 103 H\nlink: a\n\nHTTP/1.1 200 OK\n\n${JSON_TEXT}`), 'ok'],
  ['a body that ends with its connection', wire(`HTTP/1.0 200 OK\n\n${JSON_TEXT}`), 'ok'],
  ['a body cut short', wire('HTTP/1.1 200 OK\ncontent-length: 99\n\n{'), 'NetworkError'],
  ['something other than HTTP', wire('Hello\n'), 'NetworkError'],
  ['no reply', wire(''), 'NetworkError'],
  ['a 301', moved(301, '/to'), 'ok', 'GET /to'],
  ['a 302', moved(302, '/to'), 'ok', 'GET /to'],
  ['a 303', moved(303, '/to'), 'ok', 'GET /to'],
  ['a 308', moved(308, '/to'), 'ok', 'POST /to application/json'],
  ['a 300', moved(300, '/to'), 'HttpError 300'],
  ['a relative Location', moved(307, 'a/../to?b=c d#e'), 'ok', 'POST /to?b=c%20d application/json'],
  ['a Location that is a query', moved(303, '?a'), 'ok', 'GET /graphql?a'],
  ['an empty Location', moved(303, ''), 'ok', 'GET /graphql'],
  ['two Locations', moved(303, ['/a', '/b']), 'ok', 'GET /a,%20/b'],
  ['a Location in UTF-8', wire('HTTP/1.1 303 S\nlocation: /é\nconnection: close\n\n'), 'ok', 'GET /%C3%A9'],
  ['a Location that is no URL', moved(307, 'http://'), 'NetworkError'],
  ['a Location that is not HTTP', moved(303, `data:application/json,${JSON_TEXT}`), 'NetworkError'],
  ['a redirect with no Location', { status: 302 }, 'HttpError 302'],
  [
    'a mislabelled redirect',
    { status: 303, headers: { location: '/to', 'content-encoding': 'gzip' }, body: 'Moved' },
    'ok',
    'GET /to',
  ],
  ['an oversized redirect', moved(303, '/to', { body: Buffer.alloc(3_000_000) }), 'ok', 'GET /to'],
  [
    'an endless redirect body',
    (response) => void response.writeHead(303, { location: '/to' }).write('x'),
    'ok',
    'GET /to',
  ],
  ['an oversized reply', encoded('deflate', deflateRawSync(Buffer.alloc(3_000_000))), 'HttpError 200'],
];

it("tests against an undici other than the package's", () => {
  expect(builtInAgent()).not.toBeInstanceOf(Agent);
});

describe.each([
  ['fetch', () => undefined],
  ['nodeTransport', () => nodeTransport()],
  ["nodeTransport on Node's own undici", () => nodeTransport({ dispatcher: builtInAgent() })],
])('%s', (_name, createTransport) => {
  async function ask(reply, options) {
    const { url, requests } = await scriptedServer((_request, response, count) => {
      if (count > 1) return { body: JSON_TEXT };
      return typeof reply === 'function' ? reply(response) : reply;
    });
    const api = new TestClient(url, { transport: createTransport(), maxResponseBytes: 2_000_000, ...options });
    const outcome = await api.open().then(
      ({ value }) => value,
      ({ name, status = '' }) => `${name} ${status}`.trim(),
    );
    const following = requests
      .slice(1)
      .map(({ method, url: path, headers }) => `${method} ${path} ${headers['content-type'] ?? ''}`.trim());
    return [outcome, ...following];
  }

  it.each(REPLIES.map(([name, reply, ...expected]) => [name, reply, expected]))(
    'takes %s',
    async (_what, reply, expected) => {
      expect(await ask(reply)).toEqual(expected);
    },
  );

  it('refuses a redirect with no Location too, when told to refuse redirects', async () => {
    expect(await ask({ status: 302 }, { fetchOptions: { redirect: 'error' } })).toEqual(['NetworkError']);
  });

  it('drops credentials on the way to another origin, and refuses those in a Location', async () => {
    const away = await scriptedServer();
    const defaultHeaders = { authorization: 'secret', cookie: 'secret', 'proxy-authorization': 'secret' };
    expect(await ask(moved(307, away.url.replace('http:', '')), { defaultHeaders })).toEqual(['ok']);
    expect(await ask(moved(307, away.url.replace('//', '//user:secret@')))).toEqual(['NetworkError']);
    expect(away.requests.map(({ rawHeaders }) => rawHeaders.includes('secret'))).toEqual([false]);
  });

  it("keeps the system's reason, also after a redirect", async () => {
    const nowhere = `http://${await closedAddress()}`;
    const { url } = await scriptedServer(() => moved(307, nowhere));
    for (const target of [nowhere, url]) {
      await expect(new TestClient(target, { transport: createTransport() }).open()).rejects.toThrow('(ECONNREFUSED)');
    }
  });
});
