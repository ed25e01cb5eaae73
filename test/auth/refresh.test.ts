import { AuthSession, MissingTokenError, TimeoutError, TokenRefreshError } from 'graphql-keel';
import { describe, expect, it, vi } from 'vitest';
import { deferred, flush, rejection, silence, track } from '../support/async.js';
import { controlledClient, EXPIRED, ExpiredError, isTokenExpired } from '../support/client.js';
import { expectLogged } from '../support/warnings.js';

const range = (length, from = 0) => Array.from({ length }, (_, index) => from + index);

describe('one expiry', () => {
  it('starts one refresh for 50 calls, and 5 more wait unsent and leave in order', async () => {
    const { api, requests, finishRefresh } = controlledClient();
    const calls = range(50).map((n) => api.read({ n }));
    await flush();
    await requests[49].expire();
    calls.push(...range(5, 50).map((n) => api.read({ n })));
    for (const request of requests.toReversed()) await request.expire();
    expect(requests).toHaveLength(50);

    await finishRefresh();
    expect(requests.slice(50).map(({ n, token }) => [n, token])).toEqual(range(55).map((n) => [n, 'new']));
    for (const request of requests.slice(50)) await request.succeed();
    expect(await Promise.all(calls)).toEqual(range(55).map((value) => ({ value })));
    expect(api.onTokenExpired).toHaveBeenCalledOnce();
  });

  it('starts one refresh for two clients of one session, and none for a client with its own', async () => {
    const session = new AuthSession();
    const store = { token: 'old' };
    const [a, b, apart] = [
      controlledClient({ session }, store),
      controlledClient({ session }, store),
      controlledClient(),
    ];
    void b.api.read();
    await a.startRefresh();
    await b.requests[0].expire();
    void apart.api.read();
    await flush();
    expect(apart.requests).toHaveLength(1);
    await b.finishRefresh();
    expect([a.requests[1].token, b.requests[1].token]).toEqual(['new', 'new']);
    expect([a, b].map(({ api }) => api.onTokenExpired.mock.calls.length)).toEqual([1, 0]);
  });

  it.each([
    ['200 with a code', { errors: [EXPIRED] }, 200, 1],
    ['500 with a code', { errors: [EXPIRED] }, 500, 1],
    ['401 with no errors', 'Unauthorized', 401, 1],
    ['a code behind another error', { errors: [{ message: 'm', extensions: { code: 'NOT_FOUND' } }, EXPIRED] }, 200, 1],
    ['a permission error', { errors: [{ message: 'm', extensions: { code: 'FORBIDDEN' } }] }, 403, 0],
  ])('as %s starts the right number of refreshes', async (_case, body, status, refreshes) => {
    const { api, requests } = controlledClient();
    const call = track(api.read());
    await flush();
    await requests[0].reply(body, status);
    expect(api.onTokenExpired).toHaveBeenCalledTimes(refreshes);
    expect(call.state).toBe(refreshes ? 'pending' : 'rejected');
  });

  it('is not seen in an unauthenticated call, nor when isTokenExpired throws', async () => {
    const log = silence();
    const { api, requests } = controlledClient({
      authentication: { type: 'cookies', isTokenExpired: () => JSON.parse('{') },
    });
    const calls = [api.open(), api.read()].map(rejection);
    await flush();
    for (const request of requests) await request.expire();
    for (const error of await Promise.all(calls)) expect(error).toBeInstanceOf(ExpiredError);
    expect(api.onTokenExpired).not.toHaveBeenCalled();
    expect(log).toHaveBeenCalledOnce();
  });
});

describe('during a refresh', () => {
  it('an unauthenticated call neither waits nor carries the token', async () => {
    const { api, requests, startRefresh } = controlledClient();
    await startRefresh();
    void api.open();
    void api.read({}, { authenticated: false });
    await flush();
    expect(requests.map(({ token }) => token)).toEqual(['old', undefined, undefined]);
  });

  it('a call that was still reading the old token does not send it', async () => {
    const store = { token: 'old' };
    const slow = deferred();
    const getAccessToken = vi.fn(() => store.token).mockReturnValueOnce(slow.promise);
    const { api, requests, startRefresh, finishRefresh } = controlledClient(
      { authentication: { type: 'headers', getAccessToken, isTokenExpired } },
      store,
    );
    void api.read({ n: 1 });
    await startRefresh();
    await finishRefresh();
    slow.resolve('old');
    await flush();
    expect(requests.filter(({ n }) => n === 1).map(({ token }) => token)).toEqual(['new']);
  });

  it('waiters leave in order even if their token reads finish in reverse', async () => {
    const getAccessToken = vi.fn(() => 'old');
    const { api, requests, startRefresh, finishRefresh } = controlledClient({
      authentication: { type: 'headers', getAccessToken, isTokenExpired },
    });
    await startRefresh();
    for (const n of [1, 2]) void api.write({ n });
    const reads = range(3).map(deferred);
    for (const { promise } of reads) getAccessToken.mockReturnValueOnce(promise);
    await finishRefresh();
    for (const { resolve } of reads.reverse()) {
      resolve('new');
      await flush();
    }
    expect(requests.slice(1).map(({ n }) => n)).toEqual([0, 1, 2]);
  });

  it('a waiter whose headers never come holds up the others only until it is aborted', async () => {
    const defaultHeaders = vi.fn();
    const { api, requests, startRefresh, finishRefresh } = controlledClient({ defaultHeaders });
    const controller = new AbortController();
    await startRefresh({ signal: controller.signal });
    void api.read({ n: 1 });
    defaultHeaders.mockReturnValueOnce(deferred().promise);
    await finishRefresh();
    controller.abort();
    await flush();
    expect(requests.map(({ n }) => n)).toEqual([0, 1]);
  });

  it('an aborted or timed-out waiter rejects at once and is never sent, and the others go on', async () => {
    vi.useFakeTimers();
    const { api, requests, startRefresh, finishRefresh } = controlledClient();
    const controller = new AbortController();
    const { call } = await startRefresh({ signal: controller.signal });
    const late = rejection(api.write({ n: 1 }, { timeoutMs: 10 }));
    void api.read({ n: 2 });
    controller.abort('stop');
    await vi.advanceTimersByTimeAsync(10);
    expect(await rejection(call)).toBe('stop');
    expect(await late).toBeInstanceOf(TimeoutError);
    await finishRefresh();
    expect(requests.slice(1).map(({ n }) => n)).toEqual([2]);
  });
});

describe('a refresh ends', () => {
  it('with a signal given synchronously inside the hook, detached', async () => {
    const { api, requests, startRefresh } = controlledClient();
    api.onTokenExpired = api.signalTokenRefreshed;
    await startRefresh();
    expect(requests).toHaveLength(2);
  });

  it('when the hook’s promise resolves with a new token, or in cookie mode at all', async () => {
    const byHeader = controlledClient();
    byHeader.api.onTokenExpired = () => Promise.resolve((byHeader.store.token = 'new'));
    const byCookie = controlledClient({ authentication: { type: 'cookies', isTokenExpired } });
    byCookie.api.onTokenExpired = () => Promise.resolve();
    for (const { startRefresh, requests } of [byHeader, byCookie]) {
      await startRefresh();
      expect(requests).toHaveLength(2);
    }
  });

  it('only with a signal if the promise resolves while the token is still the refused one', async () => {
    const { api, requests, startRefresh, finishRefresh } = controlledClient();
    api.onTokenExpired = () => Promise.resolve();
    await startRefresh();
    expect(requests).toHaveLength(1);
    await finishRefresh();
    expect(requests[1].token).toBe('new');
  });

  const cause = new Error('refresh token revoked');
  it.each([
    ['a failure signal', (api) => api.signalTokenRefreshFailed(cause)],
    ['a rejection', (_api, hook) => hook.reject(cause)],
  ])(
    'badly with %s: ten waiters reject with the cause, none is sent, and a later call refreshes again',
    async (_case, fail) => {
      const { api, requests, startRefresh } = controlledClient();
      const hook = deferred();
      api.onTokenExpired.mockReturnValueOnce(hook.promise);
      const calls = [(await startRefresh()).call, ...range(9).map(() => api.write())].map(rejection);
      fail(api, hook);
      for (const error of await Promise.all(calls))
        expect([error.constructor, error.cause]).toEqual([TokenRefreshError, cause]);
      expect(requests).toHaveLength(1);
      await startRefresh();
      expect(api.onTokenExpired).toHaveBeenCalledTimes(2);
    },
  );

  it('badly when the hook throws', async () => {
    const { api, startRefresh } = controlledClient();
    api.onTokenExpired = () => JSON.parse('{');
    expect((await rejection((await startRefresh()).call)).cause).toBeInstanceOf(SyntaxError);
  });

  it('after 30 s, and its late result does not end the next one', async () => {
    expectLogged('The promise of onTokenExpired has not settled');
    vi.useFakeTimers();
    const { api, requests, startRefresh } = controlledClient();
    const hook = deferred();
    api.onTokenExpired.mockReturnValueOnce(hook.promise);
    const calls = [(await startRefresh()).call, ...range(9).map(() => api.write())].map(track);
    await vi.advanceTimersByTimeAsync(29_999);
    expect(calls[0].state).toBe('pending');
    await vi.advanceTimersByTimeAsync(1);
    for (const { value } of calls) expect(value.message).toContain('timed out after 30000 ms');
    expect(requests).toHaveLength(1);

    const next = track((await startRefresh()).call);
    hook.reject(cause);
    await flush();
    expect(next.state).toBe('pending');
  });

  it('without a timer once nobody waits, and is over for a call made after its deadline', async () => {
    vi.useFakeTimers();
    const { api, requests, startRefresh } = controlledClient();
    await startRefresh({ timeoutMs: 10 });
    await vi.advanceTimersByTimeAsync(10);
    expect(vi.getTimerCount()).toBe(0);
    await vi.advanceTimersByTimeAsync(60_000);
    const call = track(api.read());
    await flush();
    expect([call.state, requests.length]).toEqual(['pending', 2]);
  });

  it('and signals with none running are harmless', async () => {
    const { api, requests, startRefresh } = controlledClient();
    api.signalTokenRefreshFailed();
    api.signalTokenRefreshed();
    const call = track((await startRefresh()).call);
    await flush();
    expect([call.state, requests.length]).toEqual(['pending', 1]);
  });
});

describe('a late expiry reply', () => {
  async function withCallInFlight() {
    const setup = controlledClient();
    const late = track(setup.api.read({ n: 9 }));
    await flush();
    return { ...setup, late };
  }

  it('is replayed with no second refresh', async () => {
    const { api, requests, startRefresh, finishRefresh } = await withCallInFlight();
    await startRefresh();
    await finishRefresh();
    await requests[0].expire();
    expect(requests.at(-1)).toMatchObject({ n: 9, token: 'new' });
    expect(api.onTokenExpired).toHaveBeenCalledOnce();
  });

  it('is replayed with no refresh at all if the app has replaced the token itself', async () => {
    const { api, requests, store } = await withCallInFlight();
    store.token = 'new';
    await requests[0].expire();
    expect(requests[1].token).toBe('new');
    expect(api.onTokenExpired).not.toHaveBeenCalled();
  });

  it('gets the failure of the refresh for its credentials', async () => {
    const { api, requests, late, startRefresh } = await withCallInFlight();
    await startRefresh();
    api.signalTokenRefreshFailed('why');
    await requests[0].expire();
    expect(late.value).toMatchObject({ name: 'TokenRefreshError', cause: 'why' });
    expect(api.onTokenExpired).toHaveBeenCalledOnce();
  });
});

describe('a replay', () => {
  it('is withheld if a skipped field makes the first root field run last', async () => {
    const { api, requests } = controlledClient({ authenticated: true });
    const call = rejection(api.request('mutation { a @skip(if: true) b a }'));
    await flush();
    await requests[0].reply({ data: null, errors: [{ ...EXPIRED, path: ['a'] }] });
    expect(await call).toBeInstanceOf(ExpiredError);
  });

  it('happens once: a second expiry is thrown', async () => {
    const { api, requests, startRefresh, finishRefresh } = controlledClient();
    const { call } = await startRefresh();
    await finishRefresh();
    await requests[1].expire();
    expect(await rejection(call)).toBeInstanceOf(ExpiredError);
    expect([requests.length, api.onTokenExpired.mock.calls.length]).toEqual([2, 1]);
  });

  const at = (...path) => ({ ...EXPIRED, path });
  it.each([
    ['refused before execution', { errors: [EXPIRED] }, 200, true],
    ['refused with a bare 401', '', 401, true],
    ['refused at its first field', { data: null, errors: [at('first')] }, 200, true],
    ['whose nested field expired', { data: { first: { a: null } }, errors: [at('first', 'a')] }, 200, false],
    ['whose nested error nulled everything', { data: null, errors: [at('first', 'a')] }, 200, false],
    ['whose second field expired', { data: null, errors: [at('second')] }, 200, false],
    ['whose second field has a value', { data: { first: null, second: false }, errors: [at('first')] }, 200, false],
    [
      'whose second field ran and gave null',
      { data: { first: null, second: null }, errors: [at('first')] },
      200,
      false,
    ],
    ['that a gateway gave up on', '', 504, false],
  ])('of a mutation %s: %#', async (_case, body, status, replayed) => {
    const store = { token: 'old' };
    const authentication = { type: 'headers', getAccessToken: () => store.token, isTokenExpired: () => true };
    const { api, requests, finishRefresh } = controlledClient({ authentication, authenticated: true }, store);
    const call = track(api.request('mutation { ...F second } fragment F on Mutation { first: pay { a } }'));
    await flush();
    await requests[0].reply(body, status);
    expect(api.onTokenExpired).toHaveBeenCalledOnce();
    expect(call.state).toBe(replayed ? 'pending' : 'rejected');
    await finishRefresh();
    expect(requests).toHaveLength(replayed ? 2 : 1);
  });
});

it.each([
  [{}, null, 'The query Read is authenticated, but getAccessToken gave no token'],
  [{}, '', 'The query Read is authenticated, but getAccessToken gave no token'],
  [
    { authentication: undefined },
    'unused',
    'The query Read is authenticated, but its client has no authentication option',
  ],
])('a call with no token is never sent: %j %j', async (options, token, message) => {
  const { api, requests } = controlledClient(options, { token });
  const error = await rejection(api.read());
  expect(error).toBeInstanceOf(MissingTokenError);
  expect(error.message).toContain(message);
  expect(requests).toEqual([]);
});
