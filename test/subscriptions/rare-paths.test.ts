import { TokenRefreshError } from 'graphql-keel';
import { describe, expect, it, vi } from 'vitest';
import { deferred, silence, track } from '../support/async.js';
import { EXPIRED, TestClient } from '../support/client.js';
import { advance, CHANGED, connectedLive, mockedLive } from '../support/live-client.js';

describe('a hook that disconnects', () => {
  it('from isTokenExpired keeps the errors from the subscription', async () => {
    const { live, server } = await connectedLive();
    live.changed.subscribe({ id: 'a' });
    await advance();
    live.isTokenExpired.mockImplementation(() => void live.disconnect());
    server.last.next({ errors: [{ message: 'Broken' }] });
    await advance();
    expect([live.state, live.onSubscriptionError.mock.calls]).toEqual(['disconnected', []]);
  });

  it('from onDisconnected stops a reconnect()', async () => {
    const { live, server } = await connectedLive();
    live.onDisconnected.mockImplementationOnce(() => live.disconnect());
    await live.reconnect();
    await advance(5000);
    expect([live.state, server.attempts]).toEqual(['disconnected', 1]);
  });

  it('from resume keeps onConnected from being called', async () => {
    const { live, server } = await connectedLive();
    const resume = () => void live.disconnect();
    live.makeSubscription({ name: 'leaving', subscription: CHANGED, resume }).subscribe({});
    await advance();
    server.last.emit(1);
    server.last.close(1006);
    await advance(2000);
    expect([live.state, server.attempts, live.onConnected.mock.calls.length]).toEqual(['disconnected', 2, 1]);
  });
});

it('keeps an event from a listener that another has just removed', async () => {
  const { live, server } = await connectedLive();
  const [first, second] = [vi.fn(() => stopSecond()), vi.fn()];
  live.changed.listen({}, first);
  const stopSecond = live.changed.listen({}, second);
  await advance();
  server.last.emit(1);
  expect([first.mock.calls, second.mock.calls]).toEqual([[[1]], []]);
});

it.each(['resolve', 'reject'])('does not reconnect when a retryWait %ss after disconnect()', async (settle) => {
  silence();
  const wait = deferred();
  const { live, server } = await connectedLive({ retryWait: () => wait.promise });
  server.last.close(1006);
  await advance();
  await live.disconnect();
  wait[settle]();
  await advance(20_000);
  expect(server.attempts).toBe(1);
});

it('logs a failed refresh if the subclass has no onSocketConnectionError', async () => {
  const log = silence();
  const { live, server } = await connectedLive();
  live.onSocketConnectionError = undefined;
  live.onTokenExpired.mockRejectedValue(new Error('Logged out'));
  server.last.close(4403);
  await advance();
  expect(log.mock.calls).toEqual([['graphql-keel: onTokenExpired failed:', expect.any(TokenRefreshError)]]);
});

it('is connecting while connect() waits for signalReady()', async () => {
  const { live, server } = mockedLive({}, { ready: false });
  live.connect();
  await advance();
  expect([live.state, server.attempts]).toEqual(['connecting', 0]);
});

it('gives an error frame with no payload a message', async () => {
  const { live, server } = await connectedLive();
  live.changed.subscribe({});
  await advance();
  server.last.finish('error');
  expect(live.onSubscriptionError.mock.calls[0][0].message).toBe(
    'The server refused the operation, and gave no reason.',
  );
});

it('connects although a frame for an operation comes before the acknowledgement', async () => {
  const { live, server } = mockedLive();
  server.onInit = (socket) => {
    socket.send({ type: 'complete', id: '1' });
    socket.ack();
  };
  await live.connect();
  await advance();
  expect([live.state, server.attempts]).toEqual(['connected', 1]);
});

describe('a query over the socket', () => {
  async function running() {
    const { live, server } = await connectedLive();
    const call = track(new TestClient(undefined, { transport: live.transport }).open());
    await advance();
    return { live, server, call };
  }

  it.each([
    ['completes it with no result', (socket) => socket.finish('complete')],
    ['sends an empty result', (socket) => socket.next({})],
  ])('rejects if the server %s', async (_case, answer) => {
    const { server, call } = await running();
    answer(server.last);
    await advance();
    expect(call.value.message).toBe('The query Open got no result from the server.');
  });

  it('gets the failure of a refresh that has failed since its socket opened', async () => {
    const { live, server, call } = await running();
    const api = new TestClient(undefined, {
      session: live.session,
      transport: async () => ({ status: 200, headers: new Headers(), errors: [EXPIRED] }),
      authentication: { type: 'cookies', isTokenExpired: () => true },
    });
    api.onTokenExpired.mockRejectedValue(new Error('Logged out'));
    track(api.read());
    await advance();
    server.last.finish('error', [EXPIRED]);
    await advance();
    expect([call.value.constructor, call.value.cause.message]).toEqual([TokenRefreshError, 'Logged out']);
  });
});
