import { AuthSession } from 'graphql-keel';
import { describe, expect, it } from 'vitest';
import { track } from '../support/async.js';
import { EXPIRED, ExpiredError, TestClient } from '../support/client.js';
import { advance, connectedLive, mockedLive } from '../support/live-client.js';

function renewing({ live, server }) {
  live.onTokenExpired.mockImplementation(async () => (live.store.token += '+'));
  return { live, server, refreshes: () => live.onTokenExpired.mock.calls.length };
}

const refuse =
  (isRefused) =>
  (socket, { payload: { variables } }) => {
    if (isRefused(variables.id, socket.params.token)) socket.finish('error', [EXPIRED], variables.id);
  };

describe('a subscription that is refused as expired', () => {
  it('fails alone if it is refused again after one refresh', async () => {
    const { live, server, refreshes } = renewing(await connectedLive({ errorMap: { TOKEN_EXPIRED: ExpiredError } }));
    server.onSubscribe = refuse((id) => id === 'audit');
    for (const id of ['tick', 'audit']) live.changed.subscribe({ id });
    await advance(60_000);
    server.last.emit(1, 'tick');
    expect([refreshes(), server.attempts, live.events]).toEqual([1, 2, [1]]);
    expect(live.onSubscriptionError.mock.calls).toEqual([
      [expect.any(ExpiredError), { name: 'changed', input: { id: 'audit' } }],
    ]);
  });

  it('shares its one refresh with the others that are refused beside it', async () => {
    const { live, server, refreshes } = renewing(await connectedLive());
    server.onSubscribe = refuse(() => true);
    for (const id of ['a', 'b', 'c']) live.changed.subscribe({ id });
    await advance(60_000);
    expect([refreshes(), server.attempts, live.onSubscriptionError.mock.calls.length]).toEqual([1, 2, 3]);
  });

  it.each([
    ['has given an event', ({ last }) => last.emit(1)],
    ['has been running quietly', () => advance(5000)],
  ])('gets another refresh once it %s', async (_case, proveGood) => {
    const { live, server, refreshes } = renewing(await connectedLive());
    live.changed.subscribe({});
    for (let round = 0; round < 2; round++) {
      await advance(100);
      await proveGood(server);
      server.last.finish('error', [EXPIRED]);
    }
    await advance(100);
    expect([refreshes(), server.last.running.length, live.onSubscriptionError.mock.calls]).toEqual([2, 1, []]);
  });

  it('costs one refresh too if it had been running for long', async () => {
    const { live, server, refreshes } = renewing(await connectedLive());
    live.changed.subscribe({ id: 'a' });
    await advance(5100);
    server.last.emit(1);
    server.onSubscribe = refuse(() => true);
    server.last.finish('error', [EXPIRED]);
    await advance(60_000);
    expect([refreshes(), live.getActiveSubscriptions()]).toEqual([1, []]);
  });

  it('outlives a refresh that fails', async () => {
    const { live, server } = renewing(await connectedLive());
    live.onTokenExpired.mockRejectedValueOnce(new Error('Offline'));
    server.onSubscribe = refuse((_id, token) => token === 'old');
    live.changed.subscribe({ id: 'a' });
    await advance(5000);
    expect([server.last.params, server.last.running]).toEqual([{ token: 'old+' }, [{ id: 'a' }]]);
  });

  it('outlives a refresh that fails after the token of another holder was refused too', async () => {
    const session = new AuthSession({ lock: (task) => task() });
    const { live, server } = renewing(await connectedLive({ session }));
    live.store.token = 'theirs';
    live.onTokenExpired.mockRejectedValueOnce(new Error('Offline'));
    server.onSubscribe = refuse((_id, token) => token !== 'theirs+');
    live.changed.subscribe({ id: 'a' });
    await advance(30_000);
    expect([server.last.params, server.last.running]).toEqual([{ token: 'theirs+' }, [{ id: 'a' }]]);
  });
});

it('spends one refresh, and keeps the second socket, for a call that is always refused', async () => {
  const { live, server, refreshes } = renewing(await connectedLive());
  server.onSubscribe = refuse(() => true);
  const call = track(new TestClient(undefined, { transport: live.transport }).open());
  await advance(60_000);
  expect([call.value.constructor, refreshes(), server.attempts]).toEqual([ExpiredError, 1, 2]);
});

it.each([
  ['in the handshake', (socket) => socket.close(4403, 'Forbidden'), 1],
  ['just after it', (socket) => (socket.ack(), setTimeout(() => socket.close(4403, 'Forbidden'), 1)), 2],
])('tells of a login that is refused %s although it was refreshed', async (_case, onInit, untold) => {
  const { live, server } = renewing(mockedLive());
  server.onInit = onInit;
  await live.connect();
  await advance(500);
  const told = live.onSocketConnectionError.mock.calls.map(([{ reason }]) => reason);
  expect([server.attempts, told]).toEqual([3, Array(3 - untold).fill('Forbidden')]);
});
