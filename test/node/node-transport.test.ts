import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openAsBlob, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomBytes } from 'node:crypto';
import { promisify } from 'node:util';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { NetworkError } from 'graphql-keel';
import { nodeTransport } from 'graphql-keel/node';
import { ProxyAgent } from 'undici';
import { describe, expect, it, onTestFinished } from 'vitest';
import { deferred, rejection } from '../support/async.js';
import { isTokenExpired, TestClient } from '../support/client.js';
import { listen, scriptedServer } from '../support/http-server.js';
import { transports } from '../support/transports.js';

const OK = { body: { data: { value: 'ok' } } };
const UPLOAD = 'mutation ($file: Upload) { upload(file: $file) }';
const redirect = (status, location) => ({ status, headers: { location } });
const authentication = { type: 'headers', getAccessToken: () => 'secret', isTokenExpired };

describe.each(transports)('like fetch, %s', (_name, transport) => {
  async function serve(answer, options) {
    const server = await scriptedServer(answer);
    return { ...server, api: new TestClient(server.url, { ...transport(), authentication, ...options }) };
  }

  it.each([
    ['gzip', gzipSync],
    ['br', brotliCompressSync],
    ['deflate', deflateSync],
    ['gzip, br', (bytes) => brotliCompressSync(gzipSync(bytes))],
    ['identity', (bytes) => bytes],
  ])('reads a reply encoded as %s', async (encoding, compress) => {
    const value = randomBytes(100_000).toString('hex');
    const body = compress(Buffer.from(JSON.stringify({ data: { value } })));
    const { api } = await serve(() => ({ body, headers: { 'content-encoding': encoding } }));
    expect((await api.open()).value === value).toBe(true);
  });

  it('gives an HttpError for an empty compressed body, and a NetworkError for a damaged one', async () => {
    const { api } = await serve((_request, _response, count) => ({
      status: 502,
      body: count > 1 ? 'not gzip' : '',
      headers: { 'content-encoding': 'gzip' },
    }));
    expect((await rejection(api.open())).status).toBe(502);
    expect((await rejection(api.open())).constructor).toBe(NetworkError);
  });

  it('passes over an early hint, and keeps repeated headers', async () => {
    const { api } = await serve((_request, response) => {
      response.writeEarlyHints({ link: '</a>; rel=preload' });
      return { ...OK, headers: { 'set-cookie': ['a=1', 'b=2'] } };
    });
    expect((await api.open.raw()).headers.getSetCookie()).toEqual(['a=1', 'b=2']);
  });

  it.each([
    [307, 'POST'],
    [308, 'POST'],
    [302, 'GET'],
    [303, 'GET'],
  ])('follows a %i on the same origin by %s, with the token', async (status, method) => {
    const { api, requests } = await serve(({ url }) => (url === '/moved' ? OK : redirect(status, '/moved')));
    await api.read();
    expect(requests[1]).toMatchObject({
      method,
      body: method === 'POST' ? requests[0].body : undefined,
      headers: { authorization: 'Bearer secret' },
    });
  });

  it('gives up on a redirect loop, and heeds fetchOptions.redirect', async () => {
    const { api, requests } = await serve(() => redirect(307, '/again'));
    expect((await rejection(api.open())).constructor).toBe(NetworkError);
    expect((await rejection(api.open({}, { fetchOptions: { redirect: 'error' } }))).constructor).toBe(NetworkError);
    expect((await rejection(api.open({}, { fetchOptions: { redirect: 'manual' } }))).status).toBe(307);
    expect(requests).toHaveLength(23);
  });

  it('uploads a file from disk whole, with a hostile name kept as text', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'keel-upload-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const bytes = randomBytes(1_000_000);
    writeFileSync(join(folder, 'data'), bytes);
    const name = 'é"\r\nX-Injected: 1.bin';
    const { api, requests } = await serve();
    await api.request(UPLOAD, {
      file: new File([await openAsBlob(join(folder, 'data'))], name, { type: 'image/png' }),
    });
    const file = (await requests[0].form()).get('0');
    expect([file.name, file.type, bytes.equals(Buffer.from(await file.arrayBuffer()))]).toEqual([
      name,
      'image/png',
      true,
    ]);
  });

  it('hangs up when the call is aborted', async () => {
    const controller = new AbortController();
    const closed = deferred();
    const { api } = await serve((_request, response) => {
      response.on('close', closed.resolve);
      controller.abort('stop');
    });
    expect(await rejection(api.open({}, { signal: controller.signal }))).toBe('stop');
    await closed.promise;
  });
});

describe('nodeTransport', () => {
  it('lets no credentials follow a redirect to another origin, under any header name, nor come back from it', async () => {
    const home = await scriptedServer(({ url }) => (url === '/back' ? OK : redirect(307, away.url)));
    const away = await scriptedServer(() => redirect(307, new URL('/back', home.url).href));
    const api = new TestClient(home.url, {
      transport: nodeTransport(),
      authentication: { ...authentication, headerName: 'x-key' },
      defaultHeaders: { cookie: 'secret', authorization: 'secret' },
    });
    await api.request(UPLOAD, { file: new Blob(['abc']) }, { authenticated: true });
    expect([...home.requests, ...away.requests].map(({ rawHeaders }) => /secret/.test(rawHeaders))).toEqual([
      true,
      false,
      false,
    ]);
    expect(await (await home.requests[1].form()).get('0').text()).toBe('abc');
  });

  it('reuses its connections, and never sends a call that was aborted in the queue', async () => {
    const [arrived, release] = [deferred(), deferred()];
    const { url, requests } = await scriptedServer(() => (arrived.resolve(), release.promise));
    const api = new TestClient(url, { transport: nodeTransport({ connections: 1 }) });
    const calls = [api.open({ n: 1 }), api.open({ n: 2 })];
    await arrived.promise;
    await rejection(api.open({ n: 3 }, { timeoutMs: 10 }));
    release.resolve(OK);
    await Promise.all(calls);
    await api.open({ n: 4 });
    expect(requests.map(({ body }) => body.variables.n)).toEqual([1, 2, 4]);
    expect(requests[1].port).toBe(requests[0].port);
  });

  it('reads a file no faster than the server takes it', async () => {
    const chunk = new Uint8Array(65_536);
    let pulled = 0;
    const file = { [Symbol.toStringTag]: 'Blob', size: 16_384 * chunk.length, type: '' };
    file.stream = () => new ReadableStream({ pull: (controller) => (pulled++, controller.enqueue(chunk)) });
    const api = new TestClient(await listen(createServer((request) => request.pause())), {
      transport: nodeTransport(),
    });
    await rejection(api.request(UPLOAD, { file }, { timeoutMs: 300 }));
    // The gigabyte stays unread but for what the kernel's buffers hold.
    expect(pulled).toBeGreaterThan(0);
    expect(pulled).toBeLessThan(1000);
  });

  it('goes through a supplied dispatcher, and leaves it open', async () => {
    const { url } = await scriptedServer();
    const tunnels = [];
    const proxy = createServer().on('connect', (request, socket) => {
      tunnels.push(request.url);
      const target = connect(new URL(url).port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
      socket
        .on('error', () => undefined)
        .pipe(target.on('error', () => undefined))
        .pipe(socket);
    });
    const dispatcher = new ProxyAgent({ uri: await listen(proxy), proxyTunnel: true });
    onTestFinished(() => dispatcher.destroy());
    const transport = nodeTransport({ dispatcher });
    expect(await new TestClient(url, { transport }).open()).toEqual({ value: 'ok' });
    await transport.close();
    expect([tunnels, dispatcher.closed]).toEqual([[new URL(url).host], false]);
  });

  it('finishes running calls on close(), hangs up, and refuses later ones', async () => {
    const transport = nodeTransport();
    let closing, hungUp;
    const { url } = await scriptedServer((_request, response, count) => {
      closing = transport.close();
      hungUp = once(response.socket, 'close');
      return count > 1 ? OK : redirect(307, '/moved');
    });
    const api = new TestClient(url, { transport });
    expect(await api.open()).toEqual({ value: 'ok' });
    await Promise.all([closing, hungUp, transport.close()]);
    await expect(api.open()).rejects.toThrow('close() has been called');
  });

  it('needs an absolute URL', async () => {
    await expect(new TestClient(undefined, { transport: nodeTransport() }).open()).rejects.toThrow(
      'The query Open was not sent, because nodeTransport needs an absolute URL',
    );
  });

  it('does not keep the process alive with an idle connection', async () => {
    const url = await listen(
      createServer({ keepAliveTimeout: 600_000 }, (_request, response) => response.end('{"data":{"a":1}}')),
    );
    const code = `
      import { GraphQLClient } from 'graphql-keel';
      import { nodeTransport } from 'graphql-keel/node';
      console.log(await new GraphQLClient('${url}', { transport: nodeTransport({ keepAliveMs: 600000 }) }).request('{ a }'));`;
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ['--import', 'tsx', '--input-type=module', '-e', code],
      { timeout: 15_000, env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined } },
    );
    expect(stdout).toBe('{ a: 1 }\n');
  });
});
