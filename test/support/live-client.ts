import { SubscriptionClient } from 'graphql-keel';
import { WebSocket } from 'mock-socket';
import { onTestFinished, vi } from 'vitest';
import { mockSocketServer } from './mock-socket-server.js';

export const CHANGED = 'subscription Changed($id: ID, $after: Int) { changed(id: $id, after: $after) }';

export class TestLive extends SubscriptionClient {
  store = { token: 'old' };
  events = [];
  connectionParams = vi.fn(() => ({ token: this.store.token }));
  isTokenExpired = vi.fn(({ code, errors }) => code === 4403 || errors?.[0].extensions?.code === 'TOKEN_EXPIRED');
  dispatch = vi.fn((event) => void this.events.push(event));
  onTokenExpired = vi.fn();
  onError = vi.fn();
  onConnecting = vi.fn();
  onConnected = vi.fn();
  onReconnected = vi.fn();
  onDisconnected = vi.fn();
  latencyMeasured = vi.fn();
  onSubscriptionError = vi.fn();
  onSocketConnectionError = vi.fn();
  changed = this.makeSubscription({ name: 'changed', subscription: CHANGED, eventCreator: (data) => data.changed });
  resuming = this.makeSubscription({
    name: 'resuming',
    subscription: CHANGED,
    eventCreator: (data) => data.changed,
    resume: (data, input) => ({ ...input, after: data.changed }),
  });
}

/** Moves fake time on. The default covers a handshake: mock-socket takes 4 ms for each step. */
export const advance = (ms = 20) => vi.advanceTimersByTimeAsync(ms);

/** A ready client and its server, on fake timers. Without jitter, the backoff is 1 s, 2 s, 4 s and so on. */
export function mockedLive(options = {}, { ready = true, Client = TestLive } = {}) {
  vi.useFakeTimers();
  vi.spyOn(Math, 'random').mockReturnValue(1);
  const server = mockSocketServer();
  const live = new Client({ host: server.url, wsImpl: WebSocket, ...options });
  if (ready) live.signalReady();
  onTestFinished(async () => {
    await live.disconnect();
    server.stop();
  });
  return { live, server };
}

export async function connectedLive(options) {
  const setup = mockedLive(options);
  await setup.live.connect();
  await advance();
  return setup;
}
