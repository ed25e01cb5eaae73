import { getEventListeners } from 'node:events';
import { BufferOverflowError, GraphQLResponseError, SessionResetError } from 'graphql-keel';
import { describe, expect, it, vi } from 'vitest';
import { flush, rejection, silence, track } from '../support/async.js';
import { advance, CHANGED, connectedLive, mockedLive } from '../support/live-client.js';
import { expectLogged } from '../support/warnings.js';

const subscribes = (socket) =>
  socket.frames.filter(({ type }) => type === 'subscribe').map(({ payload }) => payload.variables);
const DENIED = { message: 'Not yours', extensions: { code: 'FORBIDDEN' } };

async function drain(iterator) {
  const seen = [];
  try {
    for await (const event of iterator) seen.push(event);
  } catch (error) {
    seen.push(error);
  }
  return seen;
}

describe('makeSubscription', () => {
  it('refuses a duplicate name and a wrong kind of operation', () => {
    const { live } = mockedLive();
    expect(() => live.makeSubscription({ name: 'changed', subscription: CHANGED })).toThrow(
      'already has a subscription named "changed"',
    );
    expect(() => live.makeSubscription({ name: 'other', subscription: 'query Q { a }' })).toThrow(
      'Q is a query, which makeSubscription does not take. Define it with makeQuery',
    );
  });
});

describe('subscribe', () => {
  it('resolves once on the wire, and dispatches every event, null included', async () => {
    const { live, server } = mockedLive();
    const subscribed = track(live.changed.subscribe({ id: 'a' }));
    await advance();
    expect([subscribed.state, live.getActiveSubscriptions()]).toEqual(['pending', [['changed', { id: 'a' }]]]);
    await live.connect();
    await advance();
    for (const value of [1, null, 2]) server.last.emit(value);
    expect([subscribed.state, live.events]).toEqual(['resolved', [1, null, 2]]);
  });

  it('is keyed by canonical input, so repeating it or its undoing changes nothing', async () => {
    const { live, server } = await connectedLive();
    await live.changed.subscribe({ id: 'a', filter: { x: 1, y: 2 } });
    await live.changed.subscribe({ filter: { y: 2, x: 1 }, id: 'a', after: undefined });
    await live.changed.subscribe({ id: 'a', filter: null });
    await advance();
    expect(subscribes(server.last)).toHaveLength(2);
    for (let times = 0; times < 2; times++) live.changed.unsubscribe({ filter: { y: 2, x: 1 }, id: 'a' });
    await advance();
    expect(server.last.running).toEqual([{ id: 'a', filter: null }]);
  });

  it('during backoff: the new socket sees an added subscription once, and no removed one', async () => {
    const { live, server } = await connectedLive();
    await live.changed.subscribe({ id: 'A' });
    server.last.close(1001);
    await advance();
    void live.changed.subscribe({ id: 'B' });
    const cancelled = live.changed.subscribe({ id: 'C' });
    live.changed.unsubscribe({ id: 'A' });
    live.changed.unsubscribe({ id: 'C' });
    await cancelled;
    expect(live.getActiveSubscriptions()).toEqual([['changed', { id: 'B' }]]);
    await advance(1020);
    expect(subscribes(server.last)).toEqual([{ id: 'B' }]);
  });

  it('can be undone inside dispatch without harm to the others, and drops events already on their way', async () => {
    const { live, server } = await connectedLive();
    for (const id of ['a', 'b']) await live.changed.subscribe({ id });
    await advance();
    live.dispatch.mockImplementationOnce(() => live.changed.unsubscribe({ id: 'a' }));
    server.last.emit(1, 'a');
    server.last.emit(2, 'a');
    server.last.emit(3, 'b');
    await advance();
    expect([live.events, server.last.running]).toEqual([[3], [{ id: 'b' }]]);
  });

  it.each([
    ['completes', 'complete', undefined, 0],
    ['rejects', 'error', [DENIED], 1],
    ['rejects with a bare object', 'error', DENIED, 1],
  ])('leaves the list when the server %s it, and can start again', async (_case, type, payload, errors) => {
    if (type === 'complete') expectLogged('The server completed the subscription changed');
    const { live, server } = await connectedLive();
    await live.changed.subscribe();
    await advance();
    server.last.finish(type, payload);
    expect(live.getActiveSubscriptions()).toEqual([]);
    expect(live.onSubscriptionError.mock.calls.map(([error]) => [error])).toEqual(
      Array(errors).fill([expect.objectContaining({ message: 'Not yours', code: 'FORBIDDEN' })]),
    );
    await live.changed.subscribe();
    await advance();
    server.last.emit(1);
    expect(live.events).toEqual([1]);
  });

  it('delivers partial data and reports its errors', async () => {
    const { live, server } = await connectedLive();
    await live.changed.subscribe();
    await advance();
    server.last.next({ data: { changed: 1 }, errors: [DENIED] });
    expect([live.events, live.getActiveSubscriptions().length]).toEqual([[1], 1]);
    expect(live.onSubscriptionError).toHaveBeenCalledWith(expect.any(GraphQLResponseError), {
      name: 'changed',
      input: undefined,
    });
  });

  it('reports a throwing dispatch or eventCreator and an input that cannot be sent, and goes on', async () => {
    const { live, server } = await connectedLive();
    const fussy = live.makeSubscription({
      name: 'fussy',
      subscription: CHANGED,
      eventCreator: ({ changed }) => changed.length,
    });
    void live.changed.subscribe({ id: 1n });
    await fussy.subscribe();
    await advance();
    live.dispatch.mockImplementationOnce(() => JSON.parse('{')).mockRejectedValueOnce(new RangeError());
    for (const value of ['a', 'ab', null, 'abc']) server.last.emit(value);
    await flush();
    expect(live.events).toEqual([3]);
    expect(live.onSubscriptionError.mock.calls.map(([{ name }]) => name)).toEqual([
      'TypeError',
      'SyntaxError',
      'TypeError',
      'RangeError',
    ]);
    await expect(live.changed.subscribe({ id: 1n })).rejects.toThrow(
      'In subscription Changed, variables.id is a BigInt',
    );
  });

  it('logs errors if the subclass has no onSubscriptionError', async () => {
    const log = silence();
    const { live, server } = await connectedLive();
    live.onSubscriptionError = undefined;
    await live.changed.subscribe();
    await advance();
    server.last.finish('error', [DENIED]);
    expect(log).toHaveBeenCalledWith('graphql-keel: changed failed:', expect.any(GraphQLResponseError));
  });
});

describe('resume', () => {
  it('resubscribes from the last result, under the original key', async () => {
    const { live, server } = await connectedLive({ retryWait: () => Promise.resolve() });
    await live.resuming.subscribe({ id: 'a' });
    for (const values of [[], [1, 2], []]) {
      await advance(40);
      for (const value of values) server.last.emit(value);
      server.last.close(1001);
    }
    await advance(40);
    expect(server.sockets.flatMap(subscribes)).toEqual([
      { id: 'a' },
      { id: 'a' },
      { id: 'a', after: 2 },
      { id: 'a', after: 2 },
    ]);
    live.resuming.unsubscribe({ id: 'a' });
    expect(live.getActiveSubscriptions()).toEqual([]);
  });

  it('is given the input as it was, whatever the caller has done with it since', async () => {
    const { live, server } = await connectedLive();
    const input = { ids: ['a'] };
    await live.resuming.subscribe(input);
    await advance();
    server.last.emit(1);
    input.ids[0] = 'b';
    await live.reconnect();
    await advance();
    expect(server.last.running).toEqual([{ ids: ['a'], after: 1 }]);
  });

  it('ends the subscription if it throws, rather than start over', async () => {
    const { live, server } = await connectedLive();
    const events = drain(
      live.makeSubscription({ name: 'x', subscription: CHANGED, resume: () => JSON.parse('{') }).iterate(),
    );
    await advance();
    server.last.emit(1);
    await live.reconnect();
    await advance();
    expect([await events, server.last.running]).toEqual([[{ changed: 1 }, expect.any(SyntaxError)], []]);
  });
});

describe('listen', () => {
  it('shares one wire subscription, which ends with its last consumer, and skips dispatch and null', async () => {
    const { live, server } = await connectedLive();
    const handler = vi.fn();
    const stops = [live.changed.listen({ id: 'a' }, handler), live.changed.listen({ id: 'a' }, handler)];
    await advance();
    server.last.emit(1);
    server.last.emit(null);
    stops[0]();
    stops[0]();
    live.changed.unsubscribe({ id: 'a' });
    server.last.emit(2);
    expect([handler.mock.calls, live.events, subscribes(server.last).length]).toEqual([[[1], [1], [2]], [], 1]);
    stops[1]();
    await advance();
    expect(server.last.running).toEqual([]);
  });

  it('keeps one consumer’s throw from the next', async () => {
    const { live, server } = await connectedLive();
    live.changed.listen({}, () => JSON.parse('{'));
    await live.changed.subscribe();
    await advance();
    server.last.emit(1);
    expect([live.events, live.onSubscriptionError.mock.calls.length]).toEqual([[1], 1]);
  });

  it('tells of errors and of completion, and lets a consumer start again from there', async () => {
    const { live, server } = await connectedLive();
    const options = { onError: vi.fn(() => live.changed.listen({}, vi.fn(), options)), onComplete: vi.fn() };
    const stale = live.changed.listen({}, vi.fn(), options);
    await advance();
    server.last.finish('error', [DENIED]);
    stale();
    await advance();
    expect(server.last.running).toHaveLength(1);
    server.last.finish('complete');
    expect([options.onError.mock.calls.length, options.onComplete.mock.calls.length]).toEqual([1, 1]);
  });
});

describe('iterate', () => {
  async function iterating(options, ...values) {
    const setup = await connectedLive();
    const iterator = setup.live.changed.iterate({}, options);
    await advance();
    for (const value of values) setup.server.last.emit(value);
    return { ...setup, iterator };
  }

  it('yields what arrived before and after the first read, until the server completes', async () => {
    const { server, iterator } = await iterating({}, 1, null, 2);
    const seen = drain(iterator);
    await flush();
    server.last.emit(3);
    server.last.finish('complete');
    expect(await seen).toEqual([1, 2, 3]);
  });

  it('unsubscribes when the loop is left, and ends a pending read', async () => {
    const { signal } = new AbortController();
    const { live, iterator } = await iterating({ signal });
    const pending = iterator.next();
    await iterator.return();
    expect([(await pending).done, live.getActiveSubscriptions(), getEventListeners(signal, 'abort')]).toEqual([
      true,
      [],
      [],
    ]);
  });

  it.each([
    [undefined, [1, 2, expect.any(BufferOverflowError)]],
    ['drop-oldest', [3, 4]],
    ['drop-newest', [1, 2]],
  ])('with overflow %s gives %j', async (overflow, expected) => {
    const { live, iterator } = await iterating({ bufferSize: 2, overflow }, 1, 2, 3, 4);
    expect(live.getActiveSubscriptions()).toHaveLength(overflow ? 1 : 0);
    await live.disconnect();
    expect(await drain(iterator)).toEqual(expected);
  });

  it('throws the server’s error after the events before it', async () => {
    const { server, iterator } = await iterating({}, 1);
    server.last.finish('error', [DENIED]);
    expect(await drain(iterator)).toEqual([1, expect.any(GraphQLResponseError)]);
  });

  it('throws an abort’s reason without waiting for the buffer', async () => {
    const controller = new AbortController();
    const { live, iterator } = await iterating({ signal: controller.signal }, 1);
    controller.abort('stop');
    expect([await drain(iterator), live.getActiveSubscriptions()]).toEqual([['stop'], []]);
    expect(await rejection(live.changed.iterate({}, { signal: controller.signal }).next())).toBe('stop');
  });

  it.each([false, true])(
    'withholds the old user’s buffered events after a reset (already completed: %s)',
    async (completed) => {
      const { live, server, iterator } = await iterating({}, 1);
      if (completed) server.last.finish('complete');
      live.session.reset();
      expect(await drain(iterator)).toEqual([expect.any(SessionResetError)]);
    },
  );

  it('refuses bad options and input at once', () => {
    const { live } = mockedLive();
    expect(() => live.changed.iterate({}, { overflow: 'drop' })).toThrow('does not know that overflow option');
    expect(() => live.changed.iterate({}, { bufferSize: -1 })).toThrow('The option bufferSize is -1.');
    expect(() => live.changed.iterate({ id: NaN })).toThrow('variables.id');
    expect(live.getActiveSubscriptions()).toEqual([]);
  });
});
