import { once } from 'node:events';
import { Agent, createServer } from 'node:http';
import { expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { silence, until } from '../support/async.js';
import { listen } from '../support/http-server.js';
import { TestLive } from '../support/live-client.js';

/** A connected client, and the server's end of its socket. */
async function connected(options = {}, { send = (socket, text) => socket.send(text), ...serverOptions } = {}) {
  const server = createServer();
  const sockets = new WebSocketServer({ server, ...serverOptions });
  const live = new TestLive({ host: await listen(server), ...options });
  onTestFinished(() => live.disconnect());
  live.signalReady();
  await live.connect();
  const [socket, request] = await once(sockets, 'connection');
  const texts = [];
  socket.on('message', (text) => texts.push(String(text)));
  await once(socket, 'message');
  send(socket, '{"type":"connection_ack"}');
  await live.whenConnected();
  return { live, socket, request, texts };
}

it('sends the upgrade request with the headers and the agent of wsOptions', async () => {
  const agent = new Agent();
  const addRequest = vi.spyOn(agent, 'addRequest');
  const { request } = await connected({ wsOptions: async () => ({ agent, headers: { 'x-tenant': 'north' } }) });
  expect([request.headers['x-tenant'], addRequest.mock.calls.length]).toEqual(['north', 1]);
});

it.each([
  ['a Headers object', new Headers({ cookie: 'a=1' })],
  ['an object with a value missing', { cookie: 'a=1', 'x-tenant': undefined }],
  ['those of an incoming request', { cookie: 'a=1', host: 'front.test', 'content-length': '55' }],
])('takes %s as the headers of wsOptions', async (_case, headers) => {
  const { request } = await connected({ wsOptions: { headers } });
  expect(request.headers).toMatchObject({ cookie: 'a=1', host: expect.stringContaining('127.0.0.1') });
});

it('warns that a browser’s WebSocket takes no wsOptions', async () => {
  const log = silence('warn');
  vi.stubGlobal('WebSocket', WebSocket);
  await connected({ wsImpl: globalThis.WebSocket, wsOptions: { headers: {} } });
  expect(log.mock.calls).toEqual([[expect.stringContaining('The option wsOptions is ignored')]]);
});

it('reads binary frames from a class that would give Blobs', async () => {
  class BrowserLike extends WebSocket {
    constructor(...args) {
      super(...args);
      this.binaryType = 'blob';
    }
  }
  const send = (socket, text) => socket.send(Buffer.from(text));
  const { live, socket } = await connected({ wsImpl: BrowserLike }, { send });
  await live.changed.subscribe({});
  send(socket, '{"type":"next","id":"1","payload":{"data":{"changed":"é"}}}');
  await until(() => expect(live.events).toEqual(['é']));
});

it('closes with 1000, after its last frames, on a socket that compresses', async () => {
  const { live, socket, texts } = await connected({ wsImpl: WebSocket }, { perMessageDeflate: true });
  await live.changed.subscribe({});
  live.changed.unsubscribe({});
  const closed = once(socket, 'close');
  await live.disconnect();
  expect([(await closed)[0], texts.at(-1)]).toEqual([1000, '{"id":"1","type":"complete"}']);
});

it('takes the bytes of an unfinished frame for a sign of life', async () => {
  const { live, socket, texts } = await connected({ wsImpl: WebSocket, keepAliveMs: 1, pongTimeoutMs: 400 });
  await live.changed.subscribe({});
  await until(() => expect(texts).toContain('{"type":"ping"}'));
  socket.send('{"type":"next","id":"1","payload":{"data":{"changed":"', { fin: false });
  for (let part = 0; part < 24; part++) {
    await new Promise((resolve) => setTimeout(resolve, 50));
    socket.send('x', { fin: false });
  }
  socket.send('"}}}');
  await until(() => expect(live.events).toEqual(['x'.repeat(24)]));
});

it('reads and writes frames with the json option', async () => {
  const json = {
    parse: (text) => JSON.parse(text.replace(/:(\d{16,})/g, ':"$1"')),
    stringify: (value) =>
      JSON.stringify(value, (_key, item) => (typeof item === 'bigint' ? `#${item}#` : item)).replace(/"#|#"/g, ''),
  };
  const { live, socket, texts } = await connected({ json });
  await live.changed.subscribe({ id: 9007199254740993n });
  socket.send('{"type":"next","id":"1","payload":{"data":{"changed":9007199254740995}}}');
  await until(() => expect(live.events).toEqual(['9007199254740995']));
  await until(() => expect(texts[1]).toContain('"variables":{"id":9007199254740993}'));
});

it('connects to a host with a fragment, and says that this is not sent', async () => {
  const log = silence('warn');
  const server = createServer();
  const sockets = new WebSocketServer({ server });
  const live = new TestLive({ host: `${await listen(server)}/graphql?key=a#b` });
  onTestFinished(() => live.disconnect());
  live.signalReady();
  await live.connect();
  const [, request] = await once(sockets, 'connection');
  expect([request.url, log.mock.calls]).toEqual(['/graphql?key=a', [[expect.stringContaining('has a fragment')]]]);
});
