import { graphQLError, mockSubscriptionServer } from 'graphql-keel/testing';
import { createClient } from 'graphql-ws/client';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { TestLive } from '../support/live-client.js';
import { expectLogged } from '../support/warnings.js';

const READY_STATES = { CONNECTING: 0, OPEN: 1, CLOSING: 2, CLOSED: 3 };

async function subscribed(...ids) {
  const server = mockSubscriptionServer();
  const live = new TestLive({ host: 'ws://mock.test', wsImpl: server.wsImpl });
  onTestFinished(() => live.disconnect());
  live.signalReady();
  await live.connect();
  for (const id of ids) await live.changed.subscribe({ id });
  return { server, live };
}

describe('mockSubscriptionServer', () => {
  it('emits to all of an operation, or to those with some variables', async () => {
    const { server, live } = await subscribed('a', 'b');
    server.emit('Changed', { changed: 1 });
    server.emit(live.changed, { changed: 2 }, { id: 'b' });
    expect(live.events).toEqual([1, 1, 2]);
    expect(() => server.emit('Changed', {}, { id: 'c' })).toThrow('Running: Changed {"id":"a"}, Changed {"id":"b"}.');
  });

  it('sees a subscription start and stop at once, with nothing awaited', async () => {
    const { server, live } = await subscribed();
    await live.whenConnected();
    const events = [];
    const stop = live.changed.listen({ id: 'a' }, (event) => events.push(event));
    server.emit('Changed', { changed: 1 });
    expect(events).toEqual([1]);
    stop();
    expect(server.subscriptions).toEqual([]);
  });

  it('serves graphql-ws’s own client too', async () => {
    const server = mockSubscriptionServer();
    const client = createClient({ url: 'ws://mock.test', webSocketImpl: Object.assign(server.wsImpl, READY_STATES) });
    onTestFinished(() => client.dispose());
    const results = client.iterate({ query: 'subscription Changed { changed }', operationName: 'Changed' });
    await server.whenSubscribed('Changed');
    server.emit('Changed', { changed: 1 });
    expect((await results.next()).value).toEqual({ data: { changed: 1 } });
  });

  it('completes and fails subscriptions, and sees one end', async () => {
    expectLogged('The server completed the subscription changed');
    const { server, live } = await subscribed('a', 'b', 'c', 'd');
    server.complete('Changed', { id: 'a' });
    server.fail('Changed', graphQLError('FORBIDDEN'), { id: 'b' });
    live.changed.unsubscribe({ id: 'c' });
    expect([live.getActiveSubscriptions(), server.subscriptions]).toEqual([
      [['changed', { id: 'd' }]],
      [{ name: 'Changed', variables: { id: 'd' } }],
    ]);
    expect(live.onSubscriptionError.mock.calls[0][0].code).toBe('FORBIDDEN');
  });

  it('expires and drops sockets, and answers pings, on fake timers too', async () => {
    vi.useFakeTimers();
    const { server, live } = await subscribed('a');
    live.onTokenExpired.mockImplementation(async () => (live.store.token = 'new'));
    server.expire();
    await server.whenSubscribed('Changed');
    server.drop();
    await vi.advanceTimersByTimeAsync(60_000);
    expect([server.connections.map(({ token }) => token), server.subscriptions.length]).toEqual([
      ['old', 'new', 'new'],
      1,
    ]);
  });
});
