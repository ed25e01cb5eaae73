import { BufferOverflowError, SubscriptionClient } from 'graphql-keel';
import { describe, expect, it, vi } from 'vitest';
import { silence, track } from '../support/async.js';
import { advance, CHANGED, connectedLive, mockedLive, TestLive } from '../support/live-client.js';

async function feedWith(definition) {
  const { live, server } = await connectedLive();
  const feed = live.makeSubscription({
    name: 'feed',
    subscription: CHANGED,
    eventCreator: (data) => data.changed,
    ...definition,
  });
  function listen(input = {}) {
    const events = [];
    return { events, stop: feed.listen(input, (event) => events.push(event)) };
  }
  return { live, server, feed, listen };
}

describe('sharing', () => {
  it.each([
    [undefined, [3]],
    ['latest', [2, 3]],
    [() => 'latest', [2, 3]],
  ])('%s gives a later listener %j', async (sharing, events) => {
    const { server, listen } = await feedWith({ sharing });
    const first = listen();
    await advance();
    for (const event of [1, 2, null]) server.last.emit(event);
    const second = listen();
    expect(second.events).toEqual([]);
    server.last.emit(3);
    await advance();
    expect([first.events, second.events, server.last.running.length]).toEqual([[1, 2, 3], events, 1]);
  });

  it('latest gives nothing of the last user after a reset in the same tick', async () => {
    const { live, server, listen } = await feedWith({ sharing: 'latest' });
    listen();
    await advance();
    server.last.emit(1);
    const late = listen();
    live.session.reset();
    await advance();
    expect(late.events).toEqual([]);
  });

  it('none gives each listener its own subscription, and subscribe() one for each input', async () => {
    const { server, feed, listen } = await feedWith({ sharing: 'none' });
    const [first] = [listen(), listen(), feed.subscribe({}), feed.subscribe({})];
    await advance();
    expect(server.last.running).toHaveLength(3);
    first.stop();
    feed.unsubscribe({});
    await advance();
    expect([...server.last.operations.keys()]).toEqual(['2']);
  });

  it('refuses a value that it does not know', async () => {
    const { listen } = await feedWith({ sharing: 'all' });
    expect(listen).toThrow("The subscription feed has an unknown sharing. Use 'live', 'latest' or 'none'.");
  });
});

describe('extensions', () => {
  it.each([
    [{ trace: 'fixed' }, { trace: 'fixed' }],
    [({ id }) => ({ trace: id }), { trace: 'a' }],
  ])('are sent with a subscription', async (extensions, sent) => {
    const { server, listen } = await feedWith({ extensions });
    listen({ id: 'a' });
    await advance();
    expect(server.last.operations.get('1').extensions).toEqual(sent);
  });

  it('that cannot be written end their own subscription only', async () => {
    const { live, server, listen } = await feedWith({ extensions: { big: 1n } });
    listen();
    live.changed.subscribe({ id: 'other' });
    await advance();
    expect(live.onSubscriptionError.mock.calls[0][0].message).toContain('could not be written as JSON');
    expect([server.last.running, server.attempts]).toEqual([[{ id: 'other' }], 1]);
  });

  it('of a result reach eventCreator, with its errors', async () => {
    const { server, listen } = await feedWith({ eventCreator: (_data, details) => details });
    const { events } = listen();
    await advance();
    server.last.next({ data: { changed: 1 }, errors: [{ message: 'Partly' }], extensions: { cost: 2 } });
    expect(events).toEqual([{ errors: [{ message: 'Partly' }], extensions: { cost: 2 } }]);
  });
});

describe('a burst that is larger than the buffer', () => {
  async function burst(options, handle) {
    const { live, server } = await connectedLive();
    const events = [];
    const loop = track(
      (async () => {
        for await (const event of live.changed.iterate({}, { bufferSize: 2, ...options }))
          await handle(events.push(event));
      })(),
    );
    await advance();
    for (let event = 1; event <= 6; event++) server.last.emit(event);
    server.last.finish('complete');
    await advance(1000);
    return [events, loop.value];
  }
  const slowly = () => new Promise((resolve) => setTimeout(resolve, 10));

  it('reaches a loop that keeps up', async () => {
    expect(await burst({}, () => {})).toEqual([[1, 2, 3, 4, 5, 6], undefined]);
  });

  it('still overflows a slow one', async () => {
    expect(await burst({}, slowly)).toEqual([[1, 2, 3], expect.any(BufferOverflowError)]);
    expect(await burst({ overflow: 'drop-oldest' }, slowly)).toEqual([[1, 5, 6], undefined]);
  });
});

describe('connect, reconnect and disconnect', () => {
  it('work detached, also as event handlers', async () => {
    const { live, server } = mockedLive();
    const { connect, reconnect, disconnect } = live;
    const states = [];
    for (const step of [connect, reconnect, disconnect]) {
      await step.call(new EventTarget(), new Event('click'));
      await advance();
      states.push(live.state);
    }
    expect([states, server.attempts]).toEqual([['connected', 'connected', 'disconnected'], 2]);
  });

  it('reach an override, which can call super', async () => {
    class Counting extends TestLive {
      stops = 0;
      disconnect(options) {
        this.stops++;
        return super.disconnect(options);
      }
    }
    const base = vi.spyOn(Object.getPrototypeOf(SubscriptionClient).prototype, 'disconnect');
    const live = new Counting({ host: 'ws://mock.test' });
    const { disconnect } = live;
    await disconnect({ keepSubscriptions: true });
    expect([live.stops, base.mock.calls]).toEqual([1, [[{ keepSubscriptions: true }]]]);
  });
});

describe('a subscription on a client that was never connected', () => {
  it('draws one warning after 5 s', async () => {
    const log = silence('warn');
    const { live } = mockedLive();
    for (const id of ['a', 'b']) {
      live.changed.subscribe({ id });
      await advance(5000);
    }
    expect(log.mock.calls).toEqual([[expect.stringContaining('The subscription changed is waiting for a socket.')]]);
  });

  it.each([
    ['connect() follows', (live) => live.connect()],
    ['it is cancelled', (live) => live.changed.unsubscribe({})],
  ])('draws none if %s', async (_case, act) => {
    const log = silence('warn');
    const { live } = mockedLive();
    live.changed.subscribe({});
    await advance(4000);
    await act(live);
    await advance(4000);
    expect(log.mock.calls).toEqual([]);
  });
});

describe('whenConnected() on a client that was never connected', () => {
  it('draws a warning after 5 s', async () => {
    const log = silence('warn');
    void mockedLive().live.whenConnected();
    await advance(5000);
    expect(log.mock.calls).toEqual([
      [expect.stringContaining('whenConnected() is waiting for a socket. Call connect()')],
    ]);
  });

  it('draws none if connect() follows', async () => {
    const log = silence('warn');
    const { live } = mockedLive();
    const connected = live.whenConnected();
    await advance(4000);
    await live.connect();
    await advance(4000);
    await connected;
    expect(log.mock.calls).toEqual([]);
  });
});
