import { NetworkError, SubscriptionClient, SubscriptionService } from 'graphql-keel';
import { describe, expect, it, vi } from 'vitest';
import { deferred, rejection, silence, track } from '../support/async.js';
import { advance, connectedLive, mockedLive, TestLive } from '../support/live-client.js';

const counts = (live, ...hooks) => hooks.map((hook) => live[hook].mock.calls.length);

describe('connecting', () => {
  it('resolves before the server answers, and reports each stage', async () => {
    const { live, server } = mockedLive();
    const connected = track(live.whenConnected());
    expect(live.state).toBe('disconnected');
    await live.connect();
    expect([live.state, connected.state]).toEqual(['connecting', 'pending']);
    await advance();
    expect([live.state, connected.state, server.last.params]).toEqual(['connected', 'resolved', { token: 'old' }]);
    await live.connect();
    await live.whenConnected();
    expect(counts(live, 'onConnecting', 'onConnected', 'onReconnected', 'onDisconnected')).toEqual([1, 1, 0, 0]);
  });

  it('tells a watcher of each change of state, until it stops watching', async () => {
    const { live, server } = mockedLive();
    const states = [];
    const stop = live.watchState((state) => states.push(state));
    await live.connect();
    await advance();
    server.last.close(1001);
    await advance(1030);
    stop();
    await live.disconnect();
    expect(states).toEqual(['connecting', 'connected', 'reconnecting', 'connected']);
  });

  it('waits for signalReady, and warns once after 5 s', async () => {
    const warn = silence('warn');
    const { live, server } = mockedLive({}, { ready: false });
    const calls = [live.connect(), live.connect()].map(track);
    await advance(20_000);
    expect([calls[0].state, server.attempts, warn.mock.calls.length]).toEqual(['pending', 0, 1]);
    live.signalReady();
    await advance();
    expect([...calls.map(({ state }) => state), live.state, server.attempts]).toEqual([
      'resolved',
      'resolved',
      'connected',
      1,
    ]);
  });

  it('asks a host function before each attempt', async () => {
    const host = vi.fn(() => Promise.resolve(server.url)).mockRejectedValueOnce(new Error('no ticket'));
    const { live, server } = mockedLive({ host });
    await live.connect();
    await advance(1020);
    expect([live.state, host.mock.calls.length]).toEqual(['connected', 2]);
    expect(live.onSocketConnectionError.mock.calls[0][0].cause.message).toBe('no ticket');
  });

  it('resolves a relative host against the page', async () => {
    vi.stubGlobal('location', { href: 'https://app.test/shop/' });
    const wsImpl = vi.fn(function () {
      this.close = () => undefined;
    });
    await connectedLive({ host: '/graphql', wsImpl });
    expect(wsImpl).toHaveBeenCalledWith('wss://app.test/graphql', 'graphql-transport-ws');
  });

  it.each([
    [undefined, "The socket's host is missing."],
    [{ host: '' }, "The socket's host is missing."],
    [{ host: 'localhost:4000' }, 'is not a valid URL with a scheme. Give a whole URL, such as wss://'],
    [{ host: '/graphql' }, 'is relative, which works only in a browser'],
    [{ host: 'ws://a', keepAliveMs: -1 }, 'The option keepAliveMs is -1.'],
  ])('refuses the options %j', (options, message) => {
    expect(() => new TestLive(options)).toThrow(message);
  });

  it('is the same class under its other name', () => {
    expect(SubscriptionService).toBe(SubscriptionClient);
  });

  it('replaces the socket on reconnect(), with fresh parameters and the same subscriptions', async () => {
    const { live, server } = await connectedLive();
    await live.changed.subscribe({ id: 'a' });
    live.store.token = 'new';
    await live.reconnect();
    await advance();
    expect(server.open.map(({ params, running }) => [params.token, running])).toEqual([['new', [{ id: 'a' }]]]);
    expect(counts(live, 'onConnecting', 'onDisconnected', 'onReconnected')).toEqual([2, 1, 1]);
  });
});

describe('a lost socket', () => {
  it('is retried until the server accepts, and data resumes', async () => {
    const { live, server } = await connectedLive();
    await live.changed.subscribe();
    server.refuse = true;
    server.last.close(1006);
    await advance(1000 + 2000 + 4000 + 100);
    expect([live.state, server.attempts]).toEqual(['reconnecting', 4]);
    server.refuse = false;
    await advance(8000);
    server.last.emit('back');
    expect(live.events).toEqual(['back']);
    expect(
      counts(live, 'onConnecting', 'onDisconnected', 'onSocketConnectionError', 'onReconnected', 'onError'),
    ).toEqual([5, 4, 4, 1, 0]);
  });

  it.each([1000, 1011, 4500])('with code %i, again and again, gets growing delays capped at 15 s', async (code) => {
    const { live, server } = mockedLive();
    const times = [];
    server.onInit = (socket) => {
      times.push(Date.now());
      socket.ack();
      socket.close(code);
    };
    await live.connect();
    await advance(46_000);
    expect(times.slice(1).map((time, index) => Math.round((time - times[index]) / 1000))).toEqual([1, 2, 4, 8, 15, 15]);
  });

  it('jitters the delay down to half', async () => {
    const { live, server } = await connectedLive();
    Math.random.mockReturnValue(0);
    server.last.close(1001);
    await advance(490);
    expect([live.state, server.attempts]).toEqual(['reconnecting', 1]);
    await advance(40);
    expect(live.state).toBe('connected');
  });

  it('counts retries from 0, and starts over only after a connection has lasted', async () => {
    const retryWait = vi.fn(() => Promise.resolve());
    const { server } = await connectedLive({ retryWait });
    for (const lifetime of [30, 4000, 6000, 30]) {
      await advance(lifetime);
      server.last.close(1001);
    }
    await advance();
    expect(retryWait.mock.calls).toEqual([[0], [1], [0], [1]]);
  });

  it('falls back to the usual backoff if retryWait throws', async () => {
    const log = silence();
    const { live, server } = await connectedLive({ retryWait: () => JSON.parse('{') });
    server.last.close(1001);
    await advance(1030);
    expect([live.state, log.mock.calls.length]).toEqual(['connected', 1]);
  });

  it('is retried at once when the browser comes back online', async () => {
    const window = new EventTarget();
    vi.stubGlobal('addEventListener', window.addEventListener.bind(window));
    vi.stubGlobal('removeEventListener', window.removeEventListener.bind(window));
    const { live, server } = await connectedLive();
    server.last.close(1006);
    await advance();
    for (let times = 0; times < 2; times++) {
      window.dispatchEvent(new Event('online'));
      await advance();
    }
    expect([live.state, server.attempts]).toEqual(['connected', 2]);
  });

  it.each([1002, 4400, 4401, 4406, 4409, 4429])(
    'with the fatal code %i stops once, and keeps its subscriptions',
    async (code) => {
      const { live, server } = await connectedLive();
      await live.changed.subscribe({ id: 'a' });
      server.last.close(code, 'why');
      await advance(60_000);
      expect(live.onError.mock.calls).toEqual([[expect.objectContaining({ code, reason: 'why' })]]);
      expect([live.state, server.attempts, vi.getTimerCount()]).toEqual(['disconnected', 1, 0]);
      await expect(live.whenConnected()).rejects.toThrow(`closed for good (${code})`);
      await live.connect();
      await advance();
      expect(server.last.running).toEqual([{ id: 'a' }]);
    },
  );

  it('is fatal or not as isFatal says', async () => {
    const { live, server } = await connectedLive();
    live.isFatal = ({ code }) => code === 4500;
    server.last.close(4400);
    await advance(1030);
    server.last.close(4500);
    await advance();
    expect([server.attempts, live.onError.mock.calls.length]).toEqual([2, 1]);
  });

  it.each(['not JSON', 'null', '{"type":"surprise"}'])(
    'after the malformed frame %s is reported and replaced',
    async (frame) => {
      const { live, server } = await connectedLive();
      server.last.send(frame);
      await advance(1030);
      expect(live.onSocketConnectionError.mock.calls[0][0].code).toBe(4004);
      expect([live.state, server.attempts]).toEqual(['connected', 2]);
    },
  );
});

describe('deadlines', () => {
  it('measure latency with each ping, and answer the server’s pings', async () => {
    const { live, server } = await connectedLive({ keepAliveMs: 1000 });
    server.onPing = (socket) => setTimeout(() => socket.send({ type: 'pong' }), 96);
    server.last.send({ type: 'pong' });
    server.last.send({ type: 'ping', payload: { n: 1 } });
    await advance(2300);
    expect(live.latencyMeasured.mock.calls).toEqual([[100], [100]]);
    expect(server.last.frames).toContainEqual({ type: 'pong', payload: { n: 1 } });
  });

  it('replace a silent socket within ping interval + pong timeout + backoff, and ignore its late frames', async () => {
    const { live, server } = await connectedLive();
    await live.changed.subscribe();
    server.onPing = () => undefined;
    await advance(15_000 + 5000 + 1000);
    server.sockets[0].emit('stale');
    expect([live.state, server.attempts, live.events]).toEqual(['connected', 2, []]);
  });

  it('spare a socket whose pong is stuck behind events', async () => {
    const { live, server } = await connectedLive();
    await live.changed.subscribe();
    server.onPing = () => undefined;
    for (let second = 0; second < 40; second++) {
      await advance(1000);
      server.last.emit(second);
    }
    expect(server.attempts).toBe(1);
  });

  it('send no pings with keepAliveMs 0', async () => {
    await connectedLive({ keepAliveMs: 0 });
    expect(vi.getTimerCount()).toBe(0);
  });

  it.each([
    ['no acknowledgement', ({ server }) => (server.onInit = () => undefined)],
    ['connectionParams that hang', ({ live }) => live.connectionParams.mockReturnValue(deferred().promise)],
  ])('end an attempt with %s after 10 s', async (_case, stall) => {
    const setup = mockedLive();
    stall(setup);
    await setup.live.connect();
    await advance(11_020);
    expect(setup.live.onSocketConnectionError.mock.calls).toEqual([[expect.objectContaining({ code: 4504 })]]);
    expect(setup.live.onConnecting).toHaveBeenCalledTimes(2);
  });
});

describe('disconnect()', () => {
  const stages = {
    'before connect()': () => undefined,
    'waiting for signalReady': ({ live }) => void live.connect(),
    connecting: ({ live }) => (live.signalReady(), live.connect()),
    'in the handshake': (setup) => stages.connecting(setup).then(() => advance(1)),
    'awaiting the acknowledgement': (setup) => stages.connecting(setup).then(() => advance(5)),
    connected: (setup) => stages.connecting(setup).then(() => advance()),
    'in backoff': (setup) => stages.connected(setup).then(() => (setup.server.last.close(1001), advance())),
    'waiting for a refresh': (setup) => stages.connected(setup).then(() => (setup.server.last.close(4403), advance())),
  };

  it.each(Object.keys(stages))('%s leaves nothing behind, and connect() works again', async (stage) => {
    const setup = mockedLive({}, { ready: false });
    const { live, server } = setup;
    const subscribed = track(live.changed.subscribe());
    await stages[stage](setup);
    await live.disconnect();
    await advance();
    expect([live.state, vi.getTimerCount(), server.open, live.getActiveSubscriptions(), subscribed.state]).toEqual([
      'disconnected',
      0,
      [],
      [],
      'resolved',
    ]);
    expect(live.onDisconnected).toHaveBeenCalledTimes(live.onConnecting.mock.calls.length);

    live.signalReady();
    await advance();
    expect(server.open).toEqual([]);
    await live.connect();
    await advance();
    expect([live.state, server.last.running]).toEqual(['connected', []]);
  });

  it.each(['onConnecting', 'onConnected', 'onDisconnected', 'onReconnected', 'isTokenExpired', 'connectionParams'])(
    'works from inside %s',
    async (hook) => {
      const { live, server } = mockedLive();
      live[hook].mockImplementation(() => void live.disconnect());
      await live.connect();
      await advance();
      server.last?.close(1001);
      await advance(5000);
      expect([live.state, vi.getTimerCount(), server.open]).toEqual(['disconnected', 0, []]);
    },
  );

  it('rejects whenConnected()', async () => {
    const { live } = mockedLive();
    await live.connect();
    const waiting = rejection(live.whenConnected());
    await live.disconnect();
    expect(await waiting).toBeInstanceOf(NetworkError);
  });
});

describe('callbacks that throw', () => {
  it('are reported, and everything else goes on', async () => {
    const log = silence();
    const { live, server } = mockedLive();
    const hooks = [
      'onConnecting',
      'onConnected',
      'onDisconnected',
      'onReconnected',
      'isTokenExpired',
      'latencyMeasured',
    ];
    for (const hook of hooks) live[hook].mockImplementation(() => JSON.parse('{'));
    void live.changed.subscribe();
    await live.connect();
    await advance(16_000);
    server.last.close(1001);
    await advance(1030);
    server.last.emit(1);
    expect(live.events).toEqual([1]);
    expect(new Set(log.mock.calls.map(([text]) => text.split(' ')[1]))).toEqual(new Set(hooks));
  });

  it('are logged for connectionParams if the subclass has no onSocketConnectionError', async () => {
    const log = silence();
    const { live } = mockedLive();
    const error = new Error('keychain locked');
    live.onSocketConnectionError = undefined;
    live.connectionParams.mockRejectedValueOnce(error);
    await live.connect();
    await advance(1020);
    expect([live.state, log.mock.calls.map(([, logged]) => logged)]).toEqual(['connected', [error]]);
  });
});

describe('lazy mode', () => {
  it('opens for the first subscription and closes after the last', async () => {
    const { live, server } = await connectedLive({ lazy: true });
    expect([live.state, server.attempts]).toEqual(['idle', 0]);
    const stop = live.changed.listen({}, () => undefined);
    await advance();
    expect(live.state).toBe('connected');
    stop();
    await advance();
    expect([live.state, server.open, vi.getTimerCount()]).toEqual(['idle', [], 0]);
  });

  it.each([0, 50].flatMap((idle) => [undefined, 0, 1, idle].map((gap) => [idle, gap])))(
    'idle for %i ms, gives data to a subscription made %s ms after the last ended',
    async (lazyCloseMs, gap) => {
      const { live, server } = await connectedLive({ lazy: true, lazyCloseMs });
      void live.changed.subscribe();
      await advance();
      live.changed.unsubscribe();
      if (gap !== undefined) await advance(gap);
      void live.changed.subscribe();
      await advance(100);
      server.last.emit(1);
      expect([live.events, server.open.length]).toEqual([[1], 1]);
      expect(live.onReconnected).not.toHaveBeenCalled();
    },
  );

  it('stops retrying when the last subscription ends', async () => {
    const { live, server } = await connectedLive({ lazy: true });
    server.refuse = true;
    void live.changed.subscribe();
    await advance();
    live.changed.unsubscribe();
    await advance(60_000);
    expect([live.state, server.attempts]).toEqual(['idle', 1]);
  });
});
