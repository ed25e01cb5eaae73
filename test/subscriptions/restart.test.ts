import { NetworkError } from 'graphql-keel';
import { NormalizedCache } from 'graphql-keel/cache';
import { describe, expect, it, vi } from 'vitest';
import { silence, track } from '../support/async.js';
import { EXPIRED } from '../support/client.js';
import { advance, CHANGED, connectedLive } from '../support/live-client.js';

const BUSY = { message: 'Busy', extensions: { code: 'BUSY' } };

async function listening(definition, input = { after: 0 }) {
  const { live, server } = await connectedLive();
  const heard = [];
  const feed = live.makeSubscription({
    name: 'feed',
    subscription: CHANGED,
    eventCreator: (data) => data.changed,
    resume: (data) => ({ after: data.changed }),
    ...definition,
  });
  feed.listen(input, (event) => heard.push(event), {
    onError: (error) => heard.push(error),
    onComplete: () => heard.push('complete'),
  });
  await advance();
  const asked = () =>
    server.sockets
      .flatMap(({ frames }) => frames.filter(({ type }) => type === 'subscribe'))
      .map(({ payload }) => payload.variables.after);
  return { live, server, feed, heard, asked };
}

describe('restart', () => {
  it.each([
    ['an error frame', 'error', 'BUSY', (socket) => socket.finish('error', [BUSY])],
    ['a completion', 'complete', undefined, (socket) => socket.finish('complete')],
    ['a lost socket', 'lost', undefined, (socket) => socket.close(1006)],
  ])(
    'is asked after %s, and a yes resumes after the backoff, with no word to consumers',
    async (_case, reason, code, end) => {
      const restart = vi.fn(() => true);
      const { server, heard, asked } = await listening({ restart });
      server.last.emit(1);
      end(server.last);
      await advance(900);
      expect(asked()).toEqual([0]);
      await advance(200);
      server.last.emit(2);
      expect([asked(), heard]).toEqual([
        [0, 1],
        [1, 2],
      ]);
      expect(restart.mock.calls.map(([one]) => [one.reason, one.error?.code, one.attempts])).toEqual([
        [reason, code, 0],
      ]);
    },
  );

  it.each([
    [true, { done: false, value: 1 }],
    [undefined, 'Busy'],
  ])('is asked once for a loop whose result is only errors, and after %s the loop gets %j', async (answer, outcome) => {
    const restart = vi.fn(() => answer);
    const { live, server } = await connectedLive();
    const feed = live.makeSubscription({
      name: 'feed',
      subscription: CHANGED,
      eventCreator: (data) => data.changed,
      restart,
    });
    const first = feed
      .iterate({})
      .next()
      .catch(({ message }) => message);
    await advance();
    server.last.next({ errors: [BUSY] });
    server.last.finish('complete');
    server.onSubscribe = (socket) => socket.emit(1);
    await advance(1100);
    expect([await first, restart.mock.calls.length]).toEqual([outcome, 1]);
  });

  it.each([undefined, { changed: null }])('takes errors beside %j and then a completion for an error', async (data) => {
    const restart = vi.fn(() => false);
    const { server } = await listening({ restart });
    server.last.next({ data, errors: [BUSY] });
    server.last.finish('complete');
    expect(restart.mock.calls).toEqual([
      [{ reason: 'error', error: expect.objectContaining({ code: 'BUSY' }), attempts: 0 }],
    ]);
  });

  it('counts attempts and doubles the wait, until an event comes', async () => {
    const attempts = [];
    const { server, heard, asked } = await listening({
      restart: (end) => attempts.push(end.attempts) && end.attempts < 2,
    });
    for (const [waitMs, event] of [[1000], [2000], [1000, 7], [2000], [0]]) {
      if (event) server.last.emit(event);
      server.last.finish('error', [BUSY]);
      await advance(waitMs + 20);
    }
    expect([attempts, asked()]).toEqual([
      [0, 1, 0, 1, 2],
      [0, 0, 0, 7, 7],
    ]);
    expect(heard).toEqual([7, expect.objectContaining({ code: 'BUSY' })]);
  });

  it.each([
    ['is lost', ({ server }) => server.last.close(1006)],
    ['is replaced', ({ live }) => live.reconnect()],
    ['is paused', ({ live }) => live.disconnect({ keepSubscriptions: true }).then(live.connect)],
  ])('can keep a subscription from being sent twice when the socket %s', async (_case, cut) => {
    const setup = await listening({ restart: () => false });
    await cut(setup);
    await advance(5000);
    expect([setup.asked(), setup.heard, setup.live.state]).toEqual([[0], [expect.any(NetworkError)], 'connected']);
  });

  it('is not asked at disconnect(), which also cancels a pending restart', async () => {
    const restart = vi.fn(() => true);
    const { live, server, feed, heard } = await listening({ restart });
    server.last.finish('complete');
    feed.subscribe({ after: 5 });
    await advance();
    await live.disconnect();
    await advance();
    expect([restart.mock.calls.length, heard, vi.getTimerCount()]).toEqual([1, ['complete'], 0]);
  });

  it.each([
    ['reconnects', (live) => live.reconnect()],
    ['pauses', (live) => live.disconnect({ keepSubscriptions: true }).then(live.connect)],
  ])('is asked once about an error, also if it %s', async (_case, closeSocket) => {
    const reasons = [];
    const { live, server, heard, asked } = await listening({
      restart({ reason }) {
        reasons.push(reason);
        if (reason === 'error') closeSocket(live);
        return reason === 'error';
      },
    });
    server.last.finish('error', [BUSY]);
    await advance(5000);
    expect([reasons, asked(), heard]).toEqual([['error'], [0, 0], []]);
  });

  it('can connect again after a fatal close', async () => {
    const { live, server, asked } = await listening({ restart: () => void live.connect() });
    server.last.close(4400);
    await advance();
    const connected = track(live.whenConnected());
    await advance();
    expect([live.state, connected.state, asked()]).toEqual(['connected', 'resolved', [0, 0]]);
  });

  it.each([
    ['an event with errors', ({ last }) => last.next({ data: { changed: 1 }, errors: [BUSY] })],
    ['a quiet time', () => advance(5000)],
  ])('can keep a subscription from being sent twice when its token expires after %s', async (_case, run) => {
    const { live, server, heard, asked } = await listening({ restart: () => false });
    await run(server);
    server.last.finish('error', [EXPIRED]);
    await advance(1100);
    expect([asked(), heard.at(-1), live.state]).toEqual([[0], expect.any(NetworkError), 'connected']);
  });

  it('counts as no if it throws, and that is reported', async () => {
    const { live, server, heard } = await listening({ restart: () => JSON.parse('{') });
    server.last.finish('complete');
    expect([heard, live.onSubscriptionError.mock.calls[0][0].name]).toEqual([['complete'], 'SyntaxError']);
  });

  it('counts as no if it is async, and that is reported', async () => {
    const { live, server, heard } = await listening({ restart: async () => false });
    server.last.finish('complete');
    expect(heard).toEqual(['complete']);
    expect(live.onSubscriptionError.mock.calls[0][0].message).toContain(
      'restart of the subscription feed gave a promise',
    );
  });

  it.each([
    ['subscribe()', (changed, input) => changed.subscribe(input)],
    ['a listener with no onComplete', (changed, input) => changed.listen(input, vi.fn(), { onError: vi.fn() })],
  ])('is suggested, once, when the server completes what only %s started', async (_case, consume) => {
    const log = silence('warn');
    const { live, server } = await connectedLive();
    for (const id of ['a', 'b']) {
      consume(live.changed, { id });
      await advance();
      server.last.finish('complete');
    }
    expect(log.mock.calls).toEqual([[expect.stringContaining('The server completed the subscription changed')]]);
  });
});

describe('resume', () => {
  const FAILED = [{ message: 'Hiccup' }];

  it.each([
    ['a null event', [{ data: { changed: null }, errors: FAILED }], 1],
    ['a null event with no error', [{ data: { changed: null } }], 1],
    ['an event whose cursor failed', [{ data: { changed: { page: { cursor: null } } }, errors: FAILED }], 1],
    ['an event that it cannot read', [{ data: { changed: { page: null } }, errors: FAILED }], 1],
    [
      'those, but not over one that has an error beside its cursor',
      [
        { data: { changed: { page: { cursor: 2 }, node: null } }, errors: FAILED },
        { data: { changed: { page: null } }, errors: FAILED },
      ],
      2,
    ],
  ])('passes over %s', async (_case, results, cursor) => {
    const { server, asked } = await listening({ resume: ({ changed }) => ({ after: changed.page.cursor }) });
    server.last.emit({ page: { cursor: 1 } });
    for (const result of results) server.last.next(result);
    server.last.close(1006);
    await advance(1100);
    expect(asked()).toEqual([0, cursor]);
  });
});

it('sends a subscription once if its extensions function adds a consumer to it', async () => {
  const extensions = vi.fn();
  const { server, feed, asked } = await listening({ extensions });
  extensions.mockImplementationOnce(() => void feed.subscribe({ after: 0 }));
  server.last.close(1006);
  await advance(1100);
  expect(asked()).toEqual([0, 0]);
});

it('caches nothing more once a late consumer of the latest event has reset the session', async () => {
  const cache = new NormalizedCache();
  const { live, server } = await connectedLive({ cache });
  const feed = live.makeSubscription({
    name: 'feed',
    subscription: 'subscription { changed { id } }',
    sharing: 'latest',
  });
  feed.subscribe({});
  await advance();
  server.last.emit({ __typename: 'Order', id: 'first' });
  expect(JSON.stringify(cache.flush())).toContain('first');
  feed.listen({}, () => live.session.reset());
  server.last.emit({ __typename: 'Order', id: 'second' });
  expect(JSON.stringify(cache.flush())).not.toMatch(/first|second/);
});

describe('a pause', () => {
  it('leaves no socket or timer, and goes on from the cursor as a reconnect', async () => {
    const { live, server, heard, asked } = await listening();
    server.last.emit(1);
    await live.disconnect({ keepSubscriptions: true });
    live.changed.subscribe({ after: 9 });
    await advance();
    expect([live.state, server.open, vi.getTimerCount()]).toEqual(['disconnected', [], 0]);
    await live.connect();
    await advance();
    server.last.emit(2);
    expect([asked(), heard, live.onReconnected.mock.calls.length]).toEqual([[0, 1, 9], [1, 2], 1]);
  });

  it('is ended by a logout, so that the next user gets nothing of it', async () => {
    const { live, heard, asked } = await listening();
    await live.disconnect({ keepSubscriptions: true });
    live.session.reset();
    await live.connect();
    await advance();
    expect([asked(), heard.map(({ name }) => name)]).toEqual([[0], ['SessionResetError']]);
  });
});

it('does not send a subscription whose extensions are a promise', async () => {
  const { heard, asked } = await listening({ extensions: async () => ({ trace: 1 }) });
  expect([asked(), heard[0].message]).toEqual([
    [],
    expect.stringContaining('extensions of the subscription feed gave a promise'),
  ]);
});
