import { describe, expect, it } from 'vitest';
import { silence } from '../support/async.js';
import { advance, connectedLive, mockedLive } from '../support/live-client.js';

const eventsOf = (hook) => hook.mock.calls.map(([{ code, reason }]) => `${code} ${reason}`.trim());

describe('onSocketConnectionError', () => {
  it.each([1000, 1001, 1006, 1011, 4500])('hears of a close with %i that we did not ask for', async (code) => {
    const { live, server } = await connectedLive();
    server.last.close(code, 'Why');
    await advance();
    expect(eventsOf(live.onSocketConnectionError)).toEqual([`${code} Why`]);
  });

  it('hears nothing of our own closes, a fatal one or an expiry that is mended', async () => {
    const { live, server } = await connectedLive();
    live.onTokenExpired.mockImplementation(async () => (live.store.token = 'new'));
    server.last.close(4403, 'Expired');
    await advance(100);
    await live.reconnect();
    await advance();
    server.last.close(4400, 'Bad');
    await advance();
    expect(eventsOf(live.onSocketConnectionError)).toEqual([]);
    expect(eventsOf(live.onDisconnected)).toEqual(['4403 Expired', '1000', '4400 Bad']);
  });

  it('hears of an error that comes in place of the acknowledgement', async () => {
    const { live, server } = mockedLive();
    server.onInit = (socket) => socket.send({ type: 'error', id: 'init', payload: [{ message: 'Bad login' }] });
    await live.connect();
    await advance();
    expect(eventsOf(live.onSocketConnectionError)).toEqual([
      '4004 The server sent an error before its acknowledgement. It says: Bad login',
    ]);
  });

  it.each([
    [
      { type: 'error', payload: { errors: [{ message: 'Not here' }] } },
      'error with no id that is a string. It says: Not here',
    ],
    [{ type: 'next', id: 1, payload: { data: {} } }, 'next with no id that is a string.'],
    [{ type: 'next', id: '1' }, 'next with no result as its payload.'],
    [{ type: 'next', id: '1', payload: { changed: 9 } }, 'next with no result as its payload.'],
    [{ type: 'complete' }, 'complete with no id that is a string.'],
  ])('hears of the frame %j, and the socket goes on', async (frame, reason) => {
    const { live, server } = await connectedLive();
    live.changed.subscribe({});
    await advance();
    server.last.send(frame);
    server.last.emit(1);
    expect(eventsOf(live.onSocketConnectionError)).toEqual([`4004 The server sent a frame of type ${reason}`]);
    expect([live.events, server.attempts]).toEqual([[1], 1]);
  });
});

describe('with no onSocketConnectionError', () => {
  function unheard() {
    const log = silence();
    const setup = mockedLive();
    setup.live.onSocketConnectionError = undefined;
    return { ...setup, logged: () => log.mock.calls.map(([text]) => text) };
  }

  it('a server that is not there is logged once, however often it is tried', async () => {
    const { live, server, logged } = unheard();
    server.refuse = true;
    await live.connect();
    await advance(60_000);
    expect([server.attempts, logged()]).toEqual([7, ['graphql-keel: The socket (1006) failed:']]);
  });

  it('each kind of close is logged once, and again after the socket has been well', async () => {
    const { live, server, logged } = unheard();
    await live.connect();
    for (const [waitMs, code] of [
      [100, 4500],
      [1100, 4500],
      [2100, 1011],
      [60_000, 4500],
    ]) {
      await advance(waitMs);
      server.last.close(code);
    }
    await advance();
    expect(logged().map((text) => /\d+/.exec(text)[0])).toEqual(['4500', '1011', '4500']);
  });
});

it('warns of graphql-ws’s options and of misspelt ones, but not of a subclass’s own', () => {
  const log = silence('warn');
  mockedLive({ keepAlive: 1000, webSocketImpl: class {}, tenant: 'north' });
  expect(log.mock.calls.map(([text]) => /option (\w+) .* mean (\w+)/.exec(text).slice(1))).toEqual([
    ['keepAlive', 'keepAliveMs'],
    ['webSocketImpl', 'wsImpl'],
  ]);
});

describe('the socket stays open', () => {
  it('when a handler unsubscribes just before the server completes', async () => {
    const { live, server } = await connectedLive();
    const stop = live.changed.listen({}, () => stop());
    await advance();
    server.last.emit(1);
    server.last.finish('complete');
    await advance(5000);
    expect([server.attempts, eventsOf(live.onDisconnected)]).toEqual([1, []]);
  });

  it('when the server follows an error with a completion, as gqlgen does', async () => {
    const { live, server } = await connectedLive();
    live.changed.subscribe({});
    await advance();
    server.last.finish('error', [{ message: 'No' }]);
    server.last.send({ type: 'complete', id: '1' });
    await advance(5000);
    expect([server.attempts, eventsOf(live.onDisconnected)]).toEqual([1, []]);
  });
});
