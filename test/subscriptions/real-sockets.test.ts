import { execFile } from 'node:child_process';
import { createServer } from 'node:http';
import { createServer as createTcpServer } from 'node:net';
import { promisify } from 'node:util';
import { SubscriptionClient as PortableClient } from '../../src/portable.js';
import { execute, subscribe } from 'graphql';
import { createSchema } from 'graphql-yoga';
import { SubscriptionServer } from 'subscriptions-transport-ws';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { until } from '../support/async.js';
import { listen } from '../support/http-server.js';
import { TestLive } from '../support/live-client.js';

async function liveAgainst(setUp) {
  const server = createServer();
  setUp(server);
  const live = new TestLive({ host: await listen(server) });
  onTestFinished(() => live.disconnect());
  live.signalReady();
  await live.connect();
  return live;
}

describe('a server that speaks only the legacy protocol', () => {
  const schema = createSchema({ typeDefs: 'type Query { a: Int }' });

  it.each([
    [
      'subscriptions-transport-ws itself',
      (server) => SubscriptionServer.create({ schema, execute, subscribe }, { server }),
    ],
    [
      'one that sends legacy frames',
      (server) =>
        new WebSocketServer({ server }).on('connection', (socket) => {
          socket.send('{"type":"connection_ack"}');
          socket.send('{"type":"ka"}');
        }),
    ],
  ])('is named as the cause: %s', async (_case, setUp) => {
    const live = await liveAgainst(setUp);
    await until(() => expect(live.onError).toHaveBeenCalledOnce());
    expect(live.onError.mock.calls[0][0].reason).toContain('legacy subscriptions-transport-ws');
    expect(live.state).toBe('disconnected');
  });
});

it('does not blame the legacy protocol when a server leaves out the subprotocol', async () => {
  vi.stubGlobal('WebSocket', undefined);
  const live = await liveAgainst((server) => new WebSocketServer({ server, handleProtocols: () => false }));
  await until(() => expect(live.onError).toHaveBeenCalledOnce());
  expect(live.onError.mock.calls[0][0].reason).toMatch(/^The server accepted the socket without naming the/);
});

it('says so when there is no WebSocket class to use', async () => {
  vi.stubGlobal('WebSocket', undefined);
  const live = Object.assign(new PortableClient({ host: 'ws://127.0.0.1' }), {
    isTokenExpired: () => false,
    onSocketConnectionError: vi.fn(),
  });
  onTestFinished(() => live.disconnect());
  live.signalReady();
  await live.connect();
  await until(() =>
    expect(live.onSocketConnectionError.mock.calls[0][0].cause.message).toContain('Pass a WebSocket class as wsImpl'),
  );
});

it('lets the process exit after disconnect(), even if the peer has stopped answering', async () => {
  const silent = createTcpServer((socket) => socket.on('error', () => undefined).resume());
  const frozen = createServer();
  new WebSocketServer({ server: frozen }).on('connection', (socket, request) => {
    if (request.url === '/acknowledge') socket.send('{"type":"connection_ack"}');
    socket.pause();
    onTestFinished(() => socket.terminate());
  });
  const origin = await listen(frozen);
  const hosts = [await listen(silent), `${origin}/`, `${origin}/acknowledge`];
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    ['--import', 'tsx', 'test/support/disconnect-and-exit.ts', ...hosts],
    { timeout: 15_000 },
  );
  expect([stdout.trim(), stderr]).toEqual(['connecting connecting connected', '']);
});
