import { NetworkError, SessionResetError } from 'graphql-keel';
import { describe, expect, it, vi } from 'vitest';
import { rejection, until } from '../support/async.js';
import { TestClient } from '../support/client.js';
import { CHANGED } from '../support/live-client.js';
import { liveOver, SET_UPS } from './servers.js';

describe.each(Object.keys(SET_UPS))('over %s, a client', (name) => {
  /** With one resuming subscription that has had the event 1. */
  async function following(options) {
    const setup = await liveOver(name, options);
    setup.live.resuming.subscribe({ after: 0 });
    setup.backend.publish();
    await until(() => expect(setup.live.events).toEqual([1]));
    return setup;
  }

  it('delivers events, and stops the server’s work when it unsubscribes', async () => {
    const { live, backend } = await following();
    backend.publish();
    await until(() => expect(live.events).toEqual([1, 2]));
    live.resuming.unsubscribe({ after: 0 });
    await until(() => expect(backend.running).toBe(0));
    expect([live.state, live.onSocketConnectionError.mock.calls]).toEqual(['connected', []]);
  });

  it('resumes after a cut, and tells the hooks', async () => {
    const { live, backend, proxy } = await following();
    proxy.cut();
    backend.publish();
    await until(() => expect(live.events).toEqual([1, 2]));
    expect(live.onReconnected).toHaveBeenCalledOnce();
    expect(live.onSocketConnectionError.mock.calls[0][0].code).toBe(1006);
  });

  it('is reconnecting, and not connected, for as long as the server is away', async () => {
    const { live, proxy } = await following();
    proxy.close();
    await until(() => expect(live.onDisconnected.mock.calls.length).toBeGreaterThan(3));
    expect([live.state, live.onConnected.mock.calls.length]).toEqual(['reconnecting', 1]);
  });

  it('notices a connection that has died in silence', async () => {
    const { live, backend, proxy } = await following({ keepAliveMs: 100, pongTimeoutMs: 400 });
    proxy.stall();
    backend.publish();
    await until(() => expect(live.events).toEqual([1, 2]));
    expect(live.onSocketConnectionError.mock.calls[0][0].code).toBe(4504);
  });

  it('refreshes once for all its subscriptions when the token is refused', async () => {
    const { live, backend, proxy } = await following();
    live.resuming.subscribe({ id: 'second', after: 1 });
    await until(() => expect(backend.running).toBe(2));
    backend.token = 'new';
    proxy.cut();
    backend.publish();
    await until(() => expect(live.events).toEqual([1, 2, 2]));
    expect(live.onTokenExpired).toHaveBeenCalledOnce();
  });

  it('lets a subscription that is always refused fail alone', async () => {
    const { live, backend } = await following();
    live.onTokenExpired.mockImplementation(async () => (live.store.token = backend.token += '+'));
    expect((await rejection(live.changed.iterate({ id: 'audit' }).next())).message).toBe('Not yours');
    backend.publish();
    await until(() => expect(live.events).toEqual([1, 2]));
    expect(live.onTokenExpired).toHaveBeenCalledOnce();
  });

  it('gives an invalid subscription its error, and goes on', async () => {
    const { live } = await following();
    const invalid = live.makeSubscription({ name: 'invalid', subscription: 'subscription { nothing }' });
    expect((await rejection(invalid.iterate().next())).message).toContain('Cannot query field "nothing"');
    expect(live.onDisconnected).not.toHaveBeenCalled();
  });

  it('restarts from the cursor after a completion, for as long as restart says', async () => {
    const { live } = await liveOver(name);
    const restart = vi.fn(() => restart.mock.calls.length < 3);
    const feed = live.makeSubscription({
      name: 'feed',
      subscription: CHANGED,
      resume: ({ changed }, input) => ({ ...input, after: changed }),
      restart,
    });
    const events = [];
    for await (const { changed } of feed.iterate({ id: 'once', after: 0 })) events.push(changed);
    expect([events, restart.mock.calls.map(([{ reason }]) => reason)]).toEqual([[1, 2, 3], Array(3).fill('complete')]);
  });

  it('does not send again what restart holds back', async () => {
    const { live, backend, proxy } = await liveOver(name);
    const job = live
      .makeSubscription({ name: 'job', subscription: CHANGED, restart: () => false })
      .iterate({ after: -1 });
    await job.next();
    proxy.cut();
    expect(await rejection(job.next())).toBeInstanceOf(NetworkError);
    await until(() => expect([live.state, backend.running]).toEqual(['connected', 0]));
  });

  it('pauses, and ends everything at a reset', async () => {
    const { live, backend } = await following();
    await live.disconnect({ keepSubscriptions: true });
    await until(() => expect(backend.running).toBe(0));
    backend.publish();
    await live.connect();
    await until(() => expect(live.events).toEqual([1, 2]));
    const waiting = rejection(live.changed.iterate({}).next());
    live.session.reset();
    expect(await waiting).toBeInstanceOf(SessionResetError);
    await until(() => expect(backend.running).toBe(0));
  });

  it('carries a query', async () => {
    const { live } = await liveOver(name);
    expect(await new TestClient(undefined, { transport: live.transport }).open({ n: 7 })).toEqual({ value: 7 });
  });
});

it('pings a legacy server with a query, and so keeps a quiet socket', async () => {
  const { live } = await liveOver('legacyWebSocket() on subscriptions-transport-ws', { keepAliveMs: 5 });
  await until(() => expect(live.latencyMeasured.mock.calls.length).toBeGreaterThan(2));
  expect(live.onDisconnected).not.toHaveBeenCalled();
});

it('points to legacyWebSocket() when the server needs it', async () => {
  const error = await rejection(liveOver('legacyWebSocket() on subscriptions-transport-ws', { protocol: undefined }));
  expect(error.message).toContain('pass protocol: legacyWebSocket()');
});
