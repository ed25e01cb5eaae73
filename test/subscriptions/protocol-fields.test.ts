import { describe, expect, it, vi } from 'vitest';
import { silence } from '../support/async.js';
import { advance, connectedLive, mockedLive } from '../support/live-client.js';

const framesOf = (socket, type) => socket.frames.filter((frame) => frame.type === type);

it('gives onConnected the payload of the acknowledgement', async () => {
  const { live, server } = mockedLive();
  server.onInit = (socket) => socket.send({ type: 'connection_ack', payload: { region: 'eu' } });
  await live.connect();
  await advance();
  expect(live.onConnected.mock.calls).toEqual([[{ region: 'eu' }]]);
});

describe('pings and pongs', () => {
  it('carry pingPayload out, and the server’s payload to onPong', async () => {
    const onPong = vi.fn();
    const { server } = await connectedLive({ pingPayload: () => ({ token: 't' }), onPong });
    server.onPing = (socket) => socket.send({ type: 'pong', payload: { load: 1 } });
    await advance(15_020);
    expect([framesOf(server.last, 'ping'), onPong.mock.calls]).toEqual([
      [{ type: 'ping', payload: { token: 't' } }],
      [[{ load: 1 }]],
    ]);
  });

  it.each([
    ['what onPing returns', ({ n }) => ({ n: n + 1 }), { n: 2 }],
    ['its own payload if onPing returns none', () => undefined, { n: 1 }],
    ['its own payload by default', undefined, { n: 1 }],
  ])('from the server are answered with %s', async (_case, onPing, payload) => {
    const { server } = await connectedLive({ onPing });
    server.last.send({ type: 'ping', payload: { n: 1 } });
    await advance();
    expect(framesOf(server.last, 'pong')).toEqual([{ type: 'pong', payload }]);
  });
});

describe('generateID', () => {
  it('names each operation, and may use a name again once that has stopped', async () => {
    const { live, server } = await connectedLive({
      generateID: ({ operationName, variables }) => `${operationName}-${variables.id}`,
    });
    live.changed.subscribe({ id: 'a' });
    await advance();
    live.changed.unsubscribe({ id: 'a' });
    live.changed.subscribe({ id: 'a' });
    await advance();
    server.last.emit(1);
    expect([[...server.last.operations.keys()], live.events]).toEqual([['Changed-a'], [1]]);
  });

  it('is overruled, with a report, when it gives an id that is in use', async () => {
    const log = silence();
    const { live, server } = await connectedLive({ generateID: () => '1' });
    live.changed.subscribe({ id: 'a' });
    live.changed.subscribe({ id: 'b' });
    await advance();
    expect([[...server.last.operations.keys()], log.mock.calls.map(([text]) => text)]).toEqual([
      ['1', '2'],
      ['graphql-keel: generateID failed:'],
    ]);
  });
});

describe('a dialect', () => {
  it('that wraps an error frame’s list is understood', async () => {
    const { live, server } = await connectedLive();
    live.changed.subscribe({});
    await advance();
    server.last.finish('error', { errors: [{ message: 'No such field', extensions: { code: 'INVALID' } }] });
    expect(live.onSubscriptionError.mock.calls[0][0]).toMatchObject({ message: 'No such field', code: 'INVALID' });
  });

  it('that sends the old keep-alive frame is let be, even before its first event', async () => {
    const { live, server } = await connectedLive();
    live.changed.subscribe({});
    server.last.send({ type: 'ka' });
    await advance(10_000);
    server.last.send({ type: 'ka' });
    server.last.emit(1);
    expect([live.events, server.attempts, live.state]).toEqual([[1], 1, 'connected']);
  });
});

describe('a silent socket', () => {
  it('gets twice as long after each timeout in a row, and the usual time again after a pong', async () => {
    const { live, server } = await connectedLive({ retryWait: async () => {} });
    const lifetimes = [];
    let connectedAt = performance.now();
    live.onConnected.mockImplementation(() => (connectedAt = performance.now()));
    live.onDisconnected.mockImplementation(() => lifetimes.push(Math.round((performance.now() - connectedAt) / 1000)));
    const answers = [false, false, true, false];
    server.onPing = (socket) => answers.shift() && socket.send({ type: 'pong' });
    await advance(81_000);
    expect(lifetimes).toEqual([20, 25, 35]);
  });

  it('is not given up when it was our own process that stood still', async () => {
    const { live, server } = await connectedLive();
    server.onPing = () => undefined;
    await advance(15_100);
    const now = performance.now.bind(performance);
    vi.spyOn(performance, 'now').mockImplementation(() => now() + 3000);
    await advance(5000);
    server.last.send({ type: 'pong' });
    await advance(4000);
    expect([live.state, server.attempts]).toEqual(['connected', 1]);
  });
});
