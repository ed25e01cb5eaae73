import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { AuthSession, HttpError } from 'graphql-keel';
import { NormalizedCache } from 'graphql-keel/cache';
import { persistedQueries, retry } from 'graphql-keel/middleware';
import { nodeTransport } from 'graphql-keel/node';
import { JSDOM } from 'jsdom';
import { describe, expect, it, vi } from 'vitest';
import { deferred, flush, rejection } from '../support/async.js';
import { controlledClient, isTokenExpired, TestClient } from '../support/client.js';
import { closedAddress, listen, scriptedServer } from '../support/http-server.js';
import { scratchFolder } from '../support/scratch.js';
import { transports } from '../support/transports.js';

const UPLOAD = 'mutation Send($file: Upload) { upload(file: $file) }';
const OK = { body: { data: { upload: true } } };
const BINARY = 'application/octet-stream';

const bytesOf = (text) => new TextEncoder().encode(text);
const pathOnDisk = () => join(scratchFolder({ 'notes.txt': 'hello' }), 'notes.txt');
const closing = (stream) => new Promise((resolve) => stream.on('close', resolve));

async function fileIn(request, name = '0') {
  const file = (await request.form()).get(name);
  return [file.name, file.type, await file.text()];
}

/** A client whose first request is answered with `firstReply`, if there is one. */
async function connect(options, firstReply) {
  const server = await scriptedServer((_request, _response, count) => (count === 1 && firstReply) || OK);
  let token = 'old';
  const api = new TestClient(server.url, {
    authenticated: true,
    authentication: { type: 'headers', getAccessToken: async () => token, isTokenExpired },
    ...options,
  });
  api.onTokenExpired.mockImplementation(async () => (token = 'new'));
  return { api, ...server };
}

const probingCookies = () => ({
  authentication: { type: 'cookies', isTokenExpired },
  session: new AuthSession({ lock: (task) => task() }),
});
const retrying = () => ({ middleware: [retry({ baseDelayMs: 1 })], context: { idempotent: true } });
const copyingFiles = (operation, next) => next({ ...operation, files: new Map(operation.files) });
const SECOND_TRIES = [
  ['a refresh', () => ({}), { status: 401 }],
  ['a refresh, under middleware that copies the files', () => ({ middleware: [copyingFiles] }), { status: 401 }],
  ['a cookie probe', probingCookies, { status: 401 }],
  ['a 307', () => ({}), { status: 307, headers: { location: '/moved' } }],
  ['retry()', retrying, { status: 503 }],
];

describe.each(transports)('an upload over %s', (_name, transport) => {
  const start = (options, firstReply) => connect({ ...transport(), ...options }, firstReply);
  const polyfill = (methods) => ({ [Symbol.toStringTag]: 'File', name: 'a.txt', type: 'a/b', size: 5, ...methods });

  it.each([
    ['a Buffer', () => Buffer.from('hello'), 'blob', BINARY],
    ['part of a Uint8Array', () => bytesOf('[hello]').subarray(1, 6), 'blob', BINARY],
    ['a DataView', () => new DataView(bytesOf('[hello]').buffer, 1, 5), 'blob', BINARY],
    ['an ArrayBuffer', () => bytesOf('hello').buffer, 'blob', BINARY],
    ['named bytes', () => Object.assign(bytesOf('hello'), { name: 'a.txt', type: 'a/b' }), 'a.txt', 'a/b'],
    ['bytes with a broken type', () => Object.assign(bytesOf('hello'), { type: 'a/b\r\nX: 1' }), 'blob', BINARY],
    ['a stream from disk', () => createReadStream(pathOnDisk()), 'notes.txt', BINARY],
    ['a stream of text', () => Readable.from(['he', '', 'llo']), 'blob', BINARY],
    ['a stream with a progress listener', () => Readable.from(['he', 'llo']).on('data', vi.fn()), 'blob', BINARY],
    ['a web stream', () => new Blob(['hello']).stream(), 'blob', BINARY],
    [
      'a polyfill with a Node stream',
      () => polyfill({ stream: () => Readable.from([bytesOf('hello')]) }),
      'a.txt',
      'a/b',
    ],
    ['a polyfill with no stream', () => polyfill({ arrayBuffer: async () => bytesOf('hello').buffer }), 'a.txt', 'a/b'],
  ])('sends %s', async (_kind, create, name, type) => {
    const { api, requests } = await start();
    await api.request(UPLOAD, { file: create() });
    expect(await fileIn(requests[0])).toEqual([name, type, 'hello']);
  });

  it('sends a FileList as a list', async () => {
    const { api, requests } = await start();
    const list = { [Symbol.toStringTag]: 'FileList', length: 2, 0: new File(['1'], 'a'), 1: new File(['2'], 'b') };
    await api.request(UPLOAD, { file: list });
    expect((await requests[0].form()).get('map')).toBe('{"0":["variables.file.0"],"1":["variables.file.1"]}');
    expect(await fileIn(requests[0], '1')).toEqual(['b', BINARY, '2']);
  });

  it.each(SECOND_TRIES)('sends bytes again after %s, as they were at the call', async (_why, options, firstReply) => {
    const { api, requests } = await start(options(), firstReply);
    const file = Buffer.from('hello');
    const call = api.request(UPLOAD, { file });
    file.fill(0);
    await call;
    expect(await fileIn(requests[1])).toEqual(['blob', BINARY, 'hello']);
  });

  it('follows a 308 to another origin without the token, a 303 without the form, and no loop', async () => {
    const away = await scriptedServer(({ method }) =>
      method === 'GET' ? OK : { status: 303, headers: { location: '/' } },
    );
    const { api } = await start({}, { status: 308, headers: { location: away.url } });
    await api.request(UPLOAD, { file: new File(['hello'], 'a.txt') });
    expect(await fileIn(away.requests[0])).toEqual(['a.txt', BINARY, 'hello']);
    expect(away.requests.map(({ method, headers }) => [method, headers.authorization])).toEqual([
      ['POST', undefined],
      ['GET', undefined],
    ]);

    const loop = await scriptedServer(() => ({ status: 307, headers: { location: '/' } }));
    const error = await rejection(new TestClient(loop.url, transport()).request(UPLOAD, { file: new Blob([]) }));
    expect([error.name, loop.requests.length]).toEqual(['NetworkError', 21]);
  });

  it('sends a stream once, with its text, under persisted queries', async () => {
    const { api, requests } = await start({ middleware: [persistedQueries()] });
    await api.request(UPLOAD, { file: Readable.from(['hello']) });
    expect((await requests[0].form()).get('operations')).toContain('mutation Send');
    expect(await fileIn(requests[0])).toEqual(['blob', BINARY, 'hello']);
  });

  it('names a missing file, and neither sends nor retries the call', async () => {
    const { api, requests } = await start(retrying());
    const error = await rejection(api.request(UPLOAD, { file: createReadStream(`${pathOnDisk()}.gone`) }));
    expect([error.name, error.cause.code, requests]).toEqual(['Error', 'ENOENT', []]);
    expect(error.message).toContain('In mutation Send, the file at variables.file could not be read: ENOENT');
  });

  it('never completes a request whose stream fails half way', async () => {
    const { api, requests } = await start();
    async function* failing() {
      yield 'half';
      throw new Error('Disk gone.');
    }
    const error = await rejection(api.request(UPLOAD, { file: Readable.from(failing(), { highWaterMark: 0 }) }));
    expect([error.name, error.cause.message, requests]).toEqual(['Error', 'Disk gone.', []]);
  });

  it('refuses a stream that has been read, is destroyed, or holds objects', async () => {
    const { api, requests } = await start();
    const [nodeStream, webStream] = [Readable.from(['a']), new Blob(['a']).stream()];
    await nodeStream.toArray();
    await webStream.pipeTo(new WritableStream());
    const send = (file) => api.request(UPLOAD, { file });
    await expect(send(nodeStream)).rejects.toThrow('variables.file is a stream that has been read already');
    await expect(send(webStream)).rejects.toThrow('variables.file is a stream that has been read already');
    await expect(send(Readable.from(['a']).destroy())).rejects.toThrow('could not be read');
    await expect(send(Readable.from([{}]))).rejects.toThrow('something other than bytes or text');
    expect(requests).toEqual([]);
  });

  it('leaves a stream to the first of two calls', async () => {
    const { api, requests } = await start();
    const file = new PassThrough();
    const first = api.request(UPLOAD, { file });
    await expect(api.request(UPLOAD, { file })).rejects.toThrow('was given to another call');
    file.end('hello');
    await first;
    expect(await fileIn(requests[0])).toEqual(['blob', BINARY, 'hello']);
  });

  it('cancels a stream that has stalled when the call is aborted', async () => {
    const { api, requests } = await start();
    const [controller, cancelled] = [new AbortController(), deferred()];
    const source = {
      start: (stream) => stream.enqueue(bytesOf('half')),
      pull: () => controller.abort('stop'),
      cancel: cancelled.resolve,
    };
    const file = new ReadableStream(source, { highWaterMark: 0 });
    expect(await rejection(api.request(UPLOAD, { file }, { signal: controller.signal }))).toBe('stop');
    await cancelled.promise;
    await api.open();
    expect(requests.map(({ body }) => body?.operationName)).toEqual(['Open']);
  });
});

describe('a stream whose call has to be sent again', () => {
  it.each(SECOND_TRIES)('goes whole over fetch after %s', async (_why, options, firstReply) => {
    const { api, requests } = await connect(options(), firstReply);
    await api.request(UPLOAD, { file: createReadStream(pathOnDisk()) });
    expect(await fileIn(requests[1])).toEqual(['notes.txt', BINARY, 'hello']);
  });

  it.each(SECOND_TRIES.slice(0, -1))('is refused by nodeTransport after %s', async (_why, options, firstReply) => {
    const { api, requests } = await connect({ transport: nodeTransport(), ...options() }, firstReply);
    const error = await rejection(api.request(UPLOAD, { file: createReadStream(pathOnDisk()) }));
    expect(String(error)).toContain(
      'TypeError: In mutation Send, variables.file is a stream that the first try used up',
    );
    expect(requests).toHaveLength(1);
    expect(api.onTokenExpired).toHaveBeenCalledTimes(firstReply.status === 401 ? 1 : 0);
  });

  it("keeps the server's failure under retry() and nodeTransport", async () => {
    const { api } = await connect({ transport: nodeTransport(), ...retrying() }, { status: 503 });
    await expect(api.request(UPLOAD, { file: Readable.from(['hello']) })).rejects.toThrow(HttpError);
  });

  it('is still whole on nodeTransport after a try that never connected', async () => {
    const urls = [`http://${await closedAddress()}`];
    const firstToNowhere = (operation, next) => next({ ...operation, url: urls.pop() ?? operation.url });
    const middleware = [retry({ baseDelayMs: 1 }), firstToNowhere];
    const { api, requests } = await connect({ transport: nodeTransport(), middleware });
    await api.request(UPLOAD, { file: Readable.from(['he', 'llo']) });
    expect(await fileIn(requests[0])).toEqual(['blob', BINARY, 'hello']);
  });
});

describe('a stream whose call is never sent', () => {
  it.each([
    ['was aborted beforehand', {}, { signal: AbortSignal.abort() }],
    ['has a bad variable', { n: NaN }, {}],
    ['has a bad header', {}, { headers: { 'a b': '1' } }],
    ['has no token', {}, { authenticated: true }],
  ])('is closed, and its error is heard, if the call %s', async (_why, variables, options) => {
    const { api } = controlledClient({}, { token: undefined });
    const file = [createReadStream(pathOnDisk()), createReadStream(`${pathOnDisk()}.gone`)];
    const closed = Promise.all(file.map(closing));
    await rejection(api.request(UPLOAD, { ...variables, file }, options));
    await closed;
    expect(file.map((stream) => stream.fd)).toEqual([null, null]);
  });

  it('is closed if the call times out while it waits for a refresh', async () => {
    const { api, startRefresh, finishRefresh } = controlledClient();
    await startRefresh();
    const file = new PassThrough();
    await rejection(api.request(UPLOAD, { file }, { authenticated: true, timeoutMs: 1 }));
    expect(file.destroyed).toBe(true);
    await finishRefresh();
  });

  it("can still be answered, if it is a server's incoming request", async () => {
    const server = createServer();
    const reply = fetch(await listen(server), { method: 'POST', body: 'hello' });
    const [file, response] = await once(server, 'request');
    await rejection(controlledClient().api.request(UPLOAD, { file }, { signal: AbortSignal.abort() }));
    response.end('Sorry.');
    expect(await (await reply).text()).toBe('Sorry.');
  });
});

describe('bytes', () => {
  it('stay JSON with a toJSON of their own, or if isFile says so', async () => {
    const { api, requests } = controlledClient();
    void api.request(UPLOAD, { file: Object.assign(Buffer.from('a'), { toJSON: () => 'YQ==' }) });
    const strict = controlledClient({ isFile: (value) => value instanceof Blob });
    void strict.api.request(UPLOAD, { file: Buffer.from('a') });
    await flush();
    expect(requests[0].body.variables).toEqual({ file: 'YQ==' });
    expect(strict.requests[0].body.variables).toEqual({ file: { type: 'Buffer', data: [97] } });
  });

  it('stay JSON if a codec encodes them', async () => {
    const { api, requests } = controlledClient();
    const document = { ...api.makeMutation(UPLOAD).document, encode: ({ file }) => ({ file: file.toString('hex') }) };
    void api.request(document, { file: Buffer.from('a') });
    await flush();
    expect(requests[0].body.variables).toEqual({ file: '61' });
  });

  it('keep a query out of the cache, where all files look alike', async () => {
    const { api, requests } = await connect({ cache: new NormalizedCache() });
    for (const text of ['a', 'b']) {
      await api.request('query ($file: Upload) { upload(file: $file) }', { file: Buffer.from(text) });
    }
    expect(requests).toHaveLength(2);
  });
});

describe('a custom FormData', () => {
  class RecordingForm extends Map {
    append = (name, ...rest) => this.set(name, rest);
  }

  it('is given what a custom isFile picked as it is, but never a stream twice', async () => {
    const isFile = (value) => value instanceof Readable;
    const { api, requests, finishRefresh } = controlledClient({ FormData: RecordingForm, isFile });
    const file = Readable.from(['hello']);
    const failure = rejection(api.request(UPLOAD, { file }, { authenticated: true }));
    await flush();
    expect(requests[0].init.body.get('0')[0]).toBe(file);
    await requests[0].expire();
    await finishRefresh();
    expect((await failure).message).toContain('the first try used up');
  });

  it('is given a Buffer with a name, if it has the shape of the form-data package', async () => {
    class NodeForm extends RecordingForm {
      getBoundary = vi.fn();
      pipe = vi.fn();
    }
    const { api, requests } = controlledClient({ FormData: NodeForm });
    void api.request(UPLOAD, { file: new File(['hello'], 'a.txt', { type: 'a/b' }) });
    await vi.waitFor(() => expect(requests).toHaveLength(1));
    expect(requests[0].init.body.get('0')).toEqual([Buffer.from('hello'), { filename: 'a.txt', contentType: 'a/b' }]);
  });
});

describe('nodeTransport', () => {
  it("sends jsdom's File, which only a FileReader can read", async () => {
    const { window } = new JSDOM();
    const { api, requests } = await connect({ transport: nodeTransport() });
    vi.stubGlobal('FileReader', window.FileReader);
    await api.request(UPLOAD, { file: new window.File(['hello'], 'a.txt') });
    expect(await fileIn(requests[0])).toEqual(['a.txt', BINARY, 'hello']);
  });

  it('sends a stream as it comes, and closes it if the server answers first', async () => {
    const url = await listen(createServer((_request, response) => response.writeHead(413).end()));
    const file = new PassThrough();
    file.write('There is no end to this.');
    const error = await rejection(new TestClient(url, { transport: nodeTransport() }).request(UPLOAD, { file }));
    expect([error.status, file.destroyed]).toEqual([413, true]);
  });
});
