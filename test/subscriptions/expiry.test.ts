import { AuthSession, TokenRefreshError } from 'graphql-keel';
import { describe, expect, it, vi } from 'vitest';
import { deferred, flush, track } from '../support/async.js';
import { controlledClient, EXPIRED } from '../support/client.js';
import { advance, connectedLive, mockedLive } from '../support/live-client.js';
import { expectLogged } from '../support/warnings.js';

const renewing = (live) => live.onTokenExpired.mockImplementation(() => Promise.resolve((live.store.token += '+')));
const tokens = (server) => server.sockets.map(({ params }) => params?.token);

describe('an expiry on the socket', () => {
  it.each([
    ['4401', (socket) => socket.close(4401, 'jwt expired')],
    ['4403', (socket) => socket.close(4403, 'jwt expired')],
    ['4400', (socket) => socket.close(4400, 'jwt expired')],
    ['Hasura’s connection_error', (socket) => socket.send({ type: 'connection_error', payload: 'jwt expired' })],
    [
      'Mercurius’s connection_error',
      (socket) => socket.send({ type: 'connection_error', payload: { message: 'jwt expired' } }),
    ],
    ['an error frame', (socket) => socket.finish('error', [{ message: 'jwt expired' }])],
    [
      'a result with errors',
      (socket) => socket.next({ data: { changed: null }, errors: [{ message: 'jwt expired' }] }),
    ],
  ])('as %s brings one refresh, and at once a socket with the new token', async (_case, expire) => {
    const { live, server } = await connectedLive();
    live.isTokenExpired = ({ reason }) => reason === 'jwt expired';
    renewing(live);
    void live.changed.subscribe({ id: 'a' });
    void live.changed.subscribe({ id: 'b' });
    await advance();
    expire(server.last);
    await advance(40);
    expect([tokens(server), server.last.running, live.events]).toEqual([
      ['old', 'old+'],
      [{ id: 'a' }, { id: 'b' }],
      [],
    ]);
    expect(live.onTokenExpired).toHaveBeenCalledOnce();
    expect(live.onError).not.toHaveBeenCalled();
    expect(live.onSubscriptionError).not.toHaveBeenCalled();
  });

  it('is recovered from by a subclass that never signals, which also releases waiting calls', async () => {
    expectLogged('onTokenExpired returned no promise, and signalTokenRefreshed() has not been called');
    const session = new AuthSession();
    const { live, server } = await connectedLive({ session });
    const { api, requests } = controlledClient({ session }, live.store);
    server.onInit = (socket) => (socket.params.token === 'new' ? socket.ack() : socket.close(4403));
    server.last.close(4403);
    await advance(1100);
    void api.read();
    live.store.token = 'new';
    await flush();
    expect(requests).toEqual([]);
    await advance(2000);
    expect([live.state, tokens(server), requests[0].token]).toEqual(['connected', ['old', 'old', 'new'], 'new']);
    expect(live.onTokenExpired).toHaveBeenCalledOnce();
  });

  it.each([
    ['are empty, and the hook never signals', {}, () => undefined],
    ['never change, and the hook’s promise has resolved', { client: 'web' }, () => Promise.resolve()],
  ])('is over at the next acknowledgement where the parameters %s', async (_case, params, hook) => {
    const session = new AuthSession();
    const { live, server } = mockedLive({ session });
    const { api, requests } = controlledClient({ session }, live.store);
    live.connectionParams = () => params;
    live.onTokenExpired.mockImplementation(hook);
    await live.connect();
    await advance();
    server.last.close(4403);
    await advance(100);
    void api.read();
    await flush();
    expect(requests).toHaveLength(0);
    await advance(1000);
    expect([live.state, requests.length]).toEqual(['connected', 1]);
  });

  it('waits for a signal if the hook resolves before the parameters change', async () => {
    const { live, server } = await connectedLive();
    live.onTokenExpired.mockResolvedValue();
    server.last.close(4403);
    await advance(500);
    expect(server.attempts).toBe(1);
    live.store.token = 'new';
    live.signalTokenRefreshed();
    await advance();
    expect(tokens(server)).toEqual(['old', 'new']);
  });

  it('gets backoff, not a hot loop, from a server that refuses every token', async () => {
    const { live, server } = mockedLive();
    renewing(live);
    server.onInit = (socket) => socket.close(4403);
    await live.connect();
    await advance(60_000);
    expect(server.attempts).toBe(8);
  });

  const signalsLater = () => undefined;

  it.each([
    ['closes after acknowledging', (socket) => socket.close(4403), () => deferred().promise],
    ['closes after acknowledging, and the hook signals', (socket) => socket.close(4403), signalsLater],
    ['refuses each operation', (socket) => socket.finish('error', [EXPIRED]), signalsLater],
  ])('does not start a second refresh beside a slow one when the server %s', async (_case, refuse, hook) => {
    if (hook === signalsLater)
      expectLogged('onTokenExpired returned no promise, and signalTokenRefreshed() has not been called');
    const { live, server } = mockedLive();
    live.onTokenExpired.mockImplementation(hook);
    server.onSubscribe = refuse;
    void live.changed.subscribe();
    await live.connect();
    await advance(10_000);
    expect([server.attempts, live.onTokenExpired.mock.calls.length]).toEqual([4, 1]);
  });

  it('does not take a new nonce for a new token while the hook is at work', async () => {
    const { live, server } = mockedLive();
    live.connectionParams = () => ({ nonce: server.attempts });
    live.onTokenExpired.mockReturnValue(deferred().promise);
    server.onSubscribe = (socket) => socket.finish('error', [EXPIRED]);
    void live.changed.subscribe();
    await live.connect();
    await advance(10_000);
    expect(live.onTokenExpired).toHaveBeenCalledOnce();
  });

  it('reports a failed refresh, and tries again after the backoff', async () => {
    const { live, server } = await connectedLive();
    renewing(live).mockRejectedValueOnce(new Error('offline'));
    server.onInit = (socket) => (socket.params.token === 'old' ? socket.close(4403) : socket.ack());
    server.last.close(4403);
    await advance(900);
    expect(live.onSocketConnectionError.mock.calls[0][0].cause).toBeInstanceOf(TokenRefreshError);
    expect(server.attempts).toBe(1);
    await advance(200);
    expect([live.state, tokens(server)]).toEqual(['connected', ['old', 'old', 'old+']]);
  });
});

describe('a session shared with HTTP', () => {
  async function shared() {
    const session = new AuthSession();
    const { live, server } = await connectedLive({ session });
    return { live, server, ...controlledClient({ session }, live.store) };
  }

  it('has one refresh for both', async () => {
    const { live, server, api, startRefresh, finishRefresh } = await shared();
    await startRefresh();
    server.last.close(4403);
    await advance();
    await finishRefresh();
    await advance();
    expect(tokens(server)).toEqual(['old', 'new']);
    expect([api, live].map(({ onTokenExpired }) => onTokenExpired.mock.calls.length)).toEqual([1, 0]);
  });

  it('reconnects with no refresh if HTTP has already replaced the socket’s token', async () => {
    const { live, server, startRefresh, finishRefresh } = await shared();
    await startRefresh();
    await finishRefresh();
    server.last.close(4403);
    await advance();
    expect(tokens(server)).toEqual(['old', 'new']);
    expect(live.onTokenExpired).not.toHaveBeenCalled();
  });

  it('does not take an acknowledgement for the end of a refresh that HTTP started', async () => {
    const { live, requests, startRefresh } = await shared();
    await startRefresh();
    await live.reconnect();
    await advance();
    expect([live.state, requests.length]).toEqual(['connected', 1]);
  });

  it('keeps a refresh going for HTTP when the socket that started it disconnects', async () => {
    expectLogged('onTokenExpired returned no promise, and signalTokenRefreshed() has not been called');
    const { live, server, api } = await shared();
    server.last.close(4403);
    await advance();
    const call = track(api.read());
    await live.disconnect();
    await advance(30_000);
    expect(call.value).toBeInstanceOf(TokenRefreshError);
  });

  it('disconnects on reset, and delivers nothing more', async () => {
    const { live, server } = await shared();
    await live.changed.subscribe();
    await advance();
    live.session.reset();
    server.last.emit('for A');
    await advance();
    expect([live.state, live.events, live.getActiveSubscriptions(), server.open, vi.getTimerCount()]).toEqual([
      'disconnected',
      [],
      [],
      [],
      0,
    ]);
  });

  it('cancels on reset a subscription made before connect()', () => {
    const { live } = mockedLive();
    void live.changed.subscribe();
    live.session.reset();
    expect(live.getActiveSubscriptions()).toEqual([]);
  });
});
