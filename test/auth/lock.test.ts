import { AuthSession, shareReset, webLock } from 'graphql-keel';
import { dedupe } from 'graphql-keel/middleware';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { deferred, flush, rejection, track } from '../support/async.js';
import { controlledClient, EXPIRED, ExpiredError, isTokenExpired, TestClient } from '../support/client.js';
import { advance, connectedLive } from '../support/live-client.js';
import { expectLogged } from '../support/warnings.js';

function mutex() {
  let last = Promise.resolve();
  return (task) => (last = last.then(task));
}

function twoTabs(options) {
  const lock = mutex();
  const store = { token: 'old' };
  return [1, 2].map(() => controlledClient({ session: new AuthSession({ lock }), ...options }, store));
}

const cookies = { authentication: { type: 'cookies', isTokenExpired } };
const hookCalls = (...tabs) => tabs.map(({ api }) => api.onTokenExpired.mock.calls.length);

describe('two sessions under one lock', () => {
  it('with headers: the second finds the new token and does not refresh', async () => {
    const [a, b] = twoTabs();
    await a.startRefresh();
    await b.startRefresh();
    await a.finishRefresh();
    expect([a.requests[1].token, b.requests[1].token, hookCalls(a, b)]).toEqual(['new', 'new', [1, 0]]);
  });

  it('with cookies: each asks the server again inside the lock, and only the first refreshes', async () => {
    const [a, b] = twoTabs(cookies);
    await a.startRefresh();
    const { call } = await b.startRefresh();
    expect([a.requests.length, b.requests.length]).toEqual([2, 1]);
    await a.requests[1].expire();
    await a.finishRefresh();
    await b.requests[1].succeed();
    expect([await call, a.requests.length, b.requests.length, hookCalls(a, b)]).toEqual([{ value: 0 }, 3, 2, [1, 0]]);
  });

  it('with cookies: the second try shares no request that left with the old ones', async () => {
    const [a] = twoTabs({ ...cookies, middleware: [dedupe()] });
    const first = track(a.api.read({ n: 0 }));
    // A mutation between them keeps the two queries apart.
    track(a.api.write());
    track(a.api.read({ n: 0 }));
    await flush();
    await a.requests[0].expire();
    expect(a.requests).toHaveLength(4);

    await a.requests[3].succeed();
    expect([first.value, hookCalls(a)]).toEqual([{ value: 0 }, [0]]);
  });

  it('with cookies: a mutation whose second try is cut off is not sent a third time', async () => {
    const [a] = twoTabs(cookies);
    const call = rejection(a.api.write());
    await flush();
    await a.requests[0].expire();
    await a.requests[1].fail();
    await a.finishRefresh();
    expect([(await call).name, a.requests.length, hookCalls(a)]).toEqual(['NetworkError', 2, [1]]);
  });

  it('with cookies: a second try that outlasts the refresh timeout still gives its answer', async () => {
    vi.useFakeTimers();
    const [a] = twoTabs(cookies);
    const { call } = await a.startRefresh();
    await advance(31_000);
    await a.requests[1].succeed();
    expect(await call).toEqual({ value: 0 });
  });

  it('with cookies: a call that was aborted while the lock was taken is not sent again', async () => {
    const [a, b] = twoTabs(cookies);
    const controller = new AbortController();
    await a.startRefresh();
    await b.startRefresh({ signal: controller.signal });
    controller.abort();
    await a.finishRefresh();
    expect([b.requests.length, hookCalls(b)]).toEqual([1, [1]]);
  });

  it.each([
    ['fails', ({ api }) => api.signalTokenRefreshFailed()],
    ['is reset', ({ api }) => api.session.reset()],
  ])('the second refreshes itself if the first %s', async (_case, end) => {
    const [a, b] = twoTabs();
    await a.startRefresh();
    await b.startRefresh();
    end(a);
    await flush();
    expect(hookCalls(a, b)).toEqual([1, 1]);
  });

  it('a holder that never signals gives the lock up at its timeout, even with nobody waiting', async () => {
    expectLogged('onTokenExpired returned no promise, and signalTokenRefreshed() has not been called');
    vi.useFakeTimers();
    const [a, b] = twoTabs();
    await a.startRefresh({ timeoutMs: 10 });
    await advance(29_000);
    await b.startRefresh();
    await advance(1000);
    expect(hookCalls(a, b)).toEqual([1, 1]);
  });
});

describe('a lock', () => {
  it('that throws fails the refresh', async () => {
    const { api, startRefresh } = controlledClient({ session: new AuthSession({ lock: () => JSON.parse('{') }) });
    expect((await rejection((await startRefresh()).call)).cause).toBeInstanceOf(SyntaxError);
    expect(api.onTokenExpired).not.toHaveBeenCalled();
  });

  it('that comes after the timeout runs no hook, and is let go at once', async () => {
    expectLogged("It has not been granted the session's lock");
    vi.useFakeTimers();
    const granted = deferred();
    let held;
    const lock = (task) => (held = granted.promise.then(task));
    const { api, startRefresh } = controlledClient({ session: new AuthSession({ lock }) });
    const call = track((await startRefresh()).call);
    await advance(30_000);
    granted.resolve();
    expect([await held, call.state]).toEqual([false, 'rejected']);
    expect(api.onTokenExpired).not.toHaveBeenCalled();
  });

  it('from webLock is no lock where the Web Locks API is missing', async () => {
    vi.stubGlobal('navigator', undefined);
    const { api, startRefresh } = controlledClient({ session: new AuthSession({ lock: webLock('shop') }) });
    await startRefresh();
    expect(api.onTokenExpired).toHaveBeenCalledOnce();
    expect(() => webLock('')).toThrow('non-empty string');
  });
});

describe('a socket under a lock', () => {
  it('does not refresh if its parameters have changed since it connected', async () => {
    const { live, server } = await connectedLive({ session: new AuthSession({ lock: mutex() }) });
    live.store.token = 'new';
    server.last.close(4403);
    await advance();
    expect(server.last.params.token).toBe('new');
    expect(live.onTokenExpired).not.toHaveBeenCalled();
  });

  it('still refreshes if its parameters change every time', async () => {
    const { live, server } = await connectedLive({ session: new AuthSession({ lock: mutex() }) });
    let nonce = 0;
    live.connectionParams = () => ({ token: live.store.token, nonce: nonce++ });
    live.onTokenExpired.mockImplementation(() => Promise.resolve((live.store.token = 'new')));
    server.onInit = (socket) => (socket.params.token === 'new' ? socket.ack() : socket.close(4403));
    server.last.close(4403);
    await advance(100);
    expect(live.state).toBe('connected');
  });

  it('keeps the lock for its hook when a socket is accepted with a token from before the hook', async () => {
    const lock = mutex();
    const { live, server } = await connectedLive({ session: new AuthSession({ lock }) });
    const hook = deferred();
    live.onTokenExpired.mockImplementation(() => hook.promise);
    // The second change in a row could be a nonce, so the hook runs for it.
    for (const token of ['second', 'third']) {
      live.store.token = token;
      server.last.close(4403);
      await advance(100);
    }
    const nextHolder = track(lock(() => Promise.resolve()));
    await advance(10_000);
    expect(live.onTokenExpired).toHaveBeenCalledOnce();
    expect([live.state, server.last.params.token, nextHolder.state]).toEqual(['connected', 'third', 'pending']);

    live.store.token = 'fourth';
    hook.resolve();
    await advance();
    expect(nextHolder.state).toBe('resolved');
  });
});

describe('when another holder’s token has expired too', () => {
  it.each(['before', 'after'])('a call refused %s the socket finds that token still gets a refresh', async (when) => {
    const granted = deferred();
    const session = new AuthSession({ lock: (task) => granted.promise.then(task) });
    const { live, server } = await connectedLive({ session });
    live.store.token = 'other';
    const { api, requests, finishRefresh } = controlledClient({ session }, live.store);
    const call = track(api.write());
    server.last.close(4403);
    await advance();
    if (when === 'before') await requests[0].expire();
    granted.resolve();
    await advance();
    if (when === 'after') await requests[0].expire();
    await requests[1].expire();
    await finishRefresh();
    await requests[2].succeed();
    expect([call.value, requests.map(({ token }) => token)]).toEqual([{ value: 'ok' }, ['other', 'other', 'new']]);
  });

  it.each([
    ['is answered', 'new', { value: 1 }],
    ['is thrown if that is refused too', 'none', expect.any(ExpiredError)],
  ])('a call over the socket gets one refresh, and %s', async (_case, accepted, outcome) => {
    const { live, server } = await connectedLive({ session: new AuthSession({ lock: mutex() }) });
    live.store.token = 'other';
    const tokens = [];
    live.onTokenExpired.mockImplementation(() => Promise.resolve((live.store.token = 'new')));
    server.onSubscribe = (socket) => {
      tokens.push(socket.params.token);
      socket.next(socket.params.token === accepted ? { data: { value: 1 } } : { errors: [EXPIRED] });
    };
    const call = track(new TestClient(undefined, { transport: live.transport }).open());
    await advance(200);
    expect([call.value, tokens]).toEqual([outcome, ['old', 'other', 'new']]);
  });

  it('a call is sent three times at most, even if the token looks new each time', async () => {
    let nonce = 0;
    const { requests, startRefresh } = controlledClient({
      session: new AuthSession({ lock: mutex() }),
      authentication: { type: 'headers', getAccessToken: () => `token${nonce++}`, isTokenExpired },
    });
    const { call } = await startRefresh();
    await requests[1].expire();
    await requests[2].expire();
    expect([await rejection(call), requests.length]).toEqual([expect.any(ExpiredError), 3]);
  });
});

it('gets to the hook when parameters with a nonce make a lock think that another holder has refreshed', async () => {
  const lock = async (task, { hasChanged }) => (await hasChanged()) || task();
  const { live, server } = await connectedLive({ session: new AuthSession({ lock }) });
  let nonce = 0;
  live.connectionParams.mockImplementation(() => ({ token: live.store.token, nonce: nonce++ }));
  live.onTokenExpired.mockImplementation(async () => (live.store.token = 'new'));
  server.onInit = (socket) => (socket.params.token === 'new' ? socket.ack() : socket.close(4403));
  server.last.close(4403);
  await advance(5000);
  expect([live.state, live.onTokenExpired.mock.calls.length]).toEqual(['connected', 1]);
});

describe('in a page that is denied its storage', () => {
  const deny = () => {
    throw new DOMException('Access is denied in this context.', 'SecurityError');
  };

  it.each([
    ['rejects', { request: async () => deny() }],
    ['throws', { request: deny }],
    ['has no request method', {}],
  ])('webLock refreshes without a lock if the API %s', async (_case, locks) => {
    vi.stubGlobal('navigator', { locks });
    const { api, requests, startRefresh, finishRefresh } = controlledClient({
      session: new AuthSession({ lock: webLock('shop') }),
    });
    await startRefresh();
    await finishRefresh();
    expect([hookCalls({ api }), requests.map(({ token }) => token)]).toEqual([[1], ['old', 'new']]);
  });

  it('shareReset leaves a reset to its own tab', async () => {
    vi.stubGlobal(
      'BroadcastChannel',
      class {
        constructor() {
          deny();
        }
      },
    );
    const { api } = controlledClient();
    onTestFinished(shareReset(api.session, 'shop'));
    const call = rejection(api.read());
    api.session.reset();
    expect((await call).name).toBe('SessionResetError');
  });
});
