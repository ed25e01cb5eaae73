import { NetworkError, SessionResetError, TokenRefreshError } from 'graphql-keel';
import { describe, expect, it } from 'vitest';
import { rejection, track } from '../support/async.js';
import { EXPIRED, ExpiredError, NotFoundError, TestClient } from '../support/client.js';
import { advance, connectedLive, mockedLive } from '../support/live-client.js';
import { expectLogged } from '../support/warnings.js';

async function overSocket(options) {
  const { live, server } = await connectedLive(options);
  live.onTokenExpired.mockImplementation(() => Promise.resolve((live.store.token = 'new')));
  const api = new TestClient(undefined, { transport: live.transport, session: live.session });
  return {
    live,
    server,
    query: api.open,
    mutate: api.makeMutation('mutation Pay($id: ID) { pay(id: $id) { id } }'),
    sent: () =>
      server.sockets.map(({ frames }) =>
        frames.filter(({ type }) => type === 'subscribe').map(({ payload }) => payload.variables.id),
      ),
  };
}

describe('live.transport', () => {
  it('carries queries and mutations, with errors mapped as over HTTP', async () => {
    const { live, server, query, mutate } = await overSocket();
    const calls = [query({ id: 'q' }), rejection(mutate({ id: 'm' }))];
    await advance();
    server.last.next({ data: { value: 1 } }, 'q');
    server.last.finish('error', [{ message: 'Gone', extensions: { code: 'NOT_FOUND' } }], 'm');
    expect(await Promise.all(calls)).toEqual([{ value: 1 }, expect.any(NotFoundError)]);
    expect(live.getActiveSubscriptions()).toEqual([]);
  });

  it('keeps a query that is cut off again and again while a slow refresh runs', async () => {
    const { live, server, query } = await overSocket();
    live.onTokenExpired.mockImplementation(async () => {
      await new Promise((resolve) => setTimeout(resolve, 1500));
      live.store.token = 'new';
    });
    server.onSubscribe = (socket, { payload: { variables } }) => {
      if (socket.params.token === 'new') socket.next({ data: { value: variables.id } }, variables.id);
      else if (variables.id === 'refused') setTimeout(() => socket.finish('error', [EXPIRED], 'refused'), 10);
    };
    const calls = [query({ id: 'refused' }), query({ id: 'slow' })].map(track);
    await advance(3000);
    expect(calls.map(({ value }) => value)).toEqual([{ value: 'refused' }, { value: 'slow' }]);
  });

  it('rejects a mutation that is cut off and never resends it; a query goes out once more', async () => {
    const { server, query, mutate, sent } = await overSocket();
    const [read, cut] = [query({ id: 'q' }), mutate({ id: 'cut' })].map(track);
    await advance();
    server.last.close(1006);
    await advance();
    track(mutate({ id: 'unsent' }));
    expect([read.state, cut.value.constructor, cut.value.message]).toEqual([
      'pending',
      NetworkError,
      'The mutation Pay lost its socket, and may have run.',
    ]);
    await advance(1020);
    server.last.close(1006);
    await advance(3000);
    expect([read.state, sent()]).toEqual(['rejected', [['q', 'cut'], ['q', 'unsent'], []]]);
  });

  it('lets every mutation in flight hear its answer before an expired socket goes, and replays those that did not run', async () => {
    const { server, mutate, sent } = await overSocket();
    const calls = ['a', 'b', 'ran'].map((id) => track(mutate({ id })));
    await advance();
    server.last.next({ data: null, errors: [{ ...EXPIRED, path: ['pay'] }] }, 'a');
    track(mutate({ id: 'later' }));
    await advance();
    server.last.finish('error', [EXPIRED], 'b');
    server.last.next({ data: null, errors: [{ ...EXPIRED, path: ['pay', 'id'] }] }, 'ran');
    await advance();
    expect([sent(), server.last.params.token]).toEqual([
      [
        ['a', 'b', 'ran'],
        ['a', 'b', 'later'],
      ],
      'new',
    ]);
    expect(calls[2].value).toBeInstanceOf(ExpiredError);
    server.last.finish('error', [EXPIRED], 'a');
    await advance();
    expect(calls[0].value).toBeInstanceOf(ExpiredError);
  });

  it('keeps a call’s one replay for the new token when the refresh is slower than the backoff', async () => {
    const { live, server, query } = await overSocket();
    live.onTokenExpired.mockImplementation(
      () => new Promise((resolve) => setTimeout(() => resolve((live.store.token = 'new')), 1500)),
    );
    server.onSubscribe = (socket) =>
      socket.next(socket.params.token === 'new' ? { data: { value: 1 } } : { errors: [EXPIRED] });
    const call = track(query());
    await advance(1600);
    expect([call.value, server.attempts]).toEqual([{ value: 1 }, 3]);
  });

  it('does not send one user’s mutation on the next user’s socket', async () => {
    const { live, sent } = await overSocket();
    const call = rejection(new TestClient(undefined, { transport: live.transport }).request('mutation { pay }'));
    live.session.reset();
    void live.connect();
    await advance();
    expect([(await call).constructor, sent().flat()]).toEqual([SessionResetError, []]);
  });

  it('spares calls on a healthy socket when a refresh that gave no signal times out', async () => {
    expectLogged('onTokenExpired returned no promise, and signalTokenRefreshed() has not been called');
    const { live, server, mutate } = await overSocket();
    live.onTokenExpired.mockImplementation(() => undefined);
    const call = track(mutate());
    await advance();
    server.last.finish('error', [EXPIRED]);
    await advance(31_000);
    server.last.next({ data: { pay: 1 } });
    await advance();
    expect(call.value).toEqual({ pay: 1 });
  });

  it('does not wait for an aborted mutation before an expired socket goes', async () => {
    const { server, query, mutate } = await overSocket();
    track(mutate({ id: 'm' }, { timeoutMs: 100 }));
    track(query({ id: 'q' }));
    await advance();
    server.last.finish('error', [EXPIRED], 'q');
    await advance(120);
    expect(server.last.params.token).toBe('new');
  });

  it('rejects what waits if the refresh fails', async () => {
    const { live, server, query } = await overSocket();
    live.onTokenExpired.mockRejectedValue(new Error('revoked'));
    const call = rejection(query());
    await advance();
    server.last.finish('error', [EXPIRED]);
    expect(await call).toBeInstanceOf(TokenRefreshError);
  });

  it.each([
    ['disconnect()', ({ live }) => live.disconnect(), NetworkError],
    ['a fatal close', ({ server }) => server.last.close(4400), NetworkError],
    ['a reset', ({ live }) => live.session.reset(), SessionResetError],
  ])('rejects what is in flight on %s', async (_case, end, Class) => {
    const setup = await overSocket();
    const calls = [setup.query(), setup.mutate()].map(track);
    await advance();
    await end(setup);
    await advance();
    expect(calls.map(({ value }) => value.constructor)).toEqual([Class, Class]);
  });

  it('cancels on the wire after an abort', async () => {
    const { server, query } = await overSocket();
    track(query({}, { timeoutMs: 10 }));
    await advance();
    expect(server.last.frames.map(({ type }) => type)).toEqual(['connection_init', 'subscribe', 'complete']);
  });

  it('opens a lazy socket, and lets it close afterwards', async () => {
    const { live, server, query } = await overSocket({ lazy: true });
    server.onSubscribe = (socket) => socket.next({ data: { value: 1 } });
    const call = query();
    await advance(40);
    expect([await call, live.state]).toEqual([{ value: 1 }, 'idle']);
  });

  it('refuses a file, and a call before connect()', async () => {
    await expect((await overSocket()).mutate({ file: new Blob([]) })).rejects.toThrow(
      'The mutation Pay uploads a file, which a socket cannot carry.',
    );
    await expect(new TestClient(undefined, { transport: mockedLive().live.transport }).open()).rejects.toThrow(
      'needs connect() first',
    );
  });
});
