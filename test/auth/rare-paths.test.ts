import { AuthSession, HttpError } from 'graphql-keel';
import { describe, expect, it, vi } from 'vitest';
import { deferred, flush, rejection, track } from '../support/async.js';
import { controlledClient, EXPIRED, ExpiredError, isTokenExpired } from '../support/client.js';
import { expectLogged } from '../support/warnings.js';

describe('a refresh', () => {
  it('counts as done when the lock resolves without running its task', async () => {
    const { api, requests, startRefresh } = controlledClient({ session: new AuthSession({ lock: async () => {} }) });
    const { call } = await startRefresh();
    await requests[1].succeed();
    expect([await call, api.onTokenExpired.mock.calls]).toEqual([{ value: 0 }, []]);
  });

  it('does not call the hook if it was signalled while the token was being compared', async () => {
    const comparison = deferred();
    const getAccessToken = vi.fn(() => 'new');
    getAccessToken.mockReturnValueOnce('old').mockReturnValueOnce(comparison.promise);
    const { api, requests, startRefresh } = controlledClient({
      authentication: { type: 'headers', getAccessToken, isTokenExpired },
    });
    await startRefresh();
    api.signalTokenRefreshed();
    comparison.resolve('old');
    await flush();
    expect([requests.map(({ token }) => token), api.onTokenExpired.mock.calls]).toEqual([['old', 'new'], []]);
  });

  it('waits without end under refreshTimeoutMs: 0', async () => {
    expectLogged('onTokenExpired returned no promise, and signalTokenRefreshed() has not been called');
    vi.useFakeTimers();
    const { startRefresh } = controlledClient({ session: new AuthSession({ refreshTimeoutMs: 0 }) });
    const call = track((await startRefresh()).call);
    await vi.advanceTimersByTimeAsync(24 * 3600_000);
    expect(call.state).toBe('pending');
  });

  it('is not started again by a half-run mutation whose cookies have been replaced since', async () => {
    const authentication = { type: 'cookies', isTokenExpired };
    const { api, requests, startRefresh, finishRefresh } = controlledClient({ authentication });
    const mutation = rejection(api.write());
    await startRefresh();
    await finishRefresh();
    await requests[0].reply({ data: { write: { id: null } }, errors: [{ ...EXPIRED, path: ['write', 'id'] }] });
    expect([await mutation, api.onTokenExpired.mock.calls.length]).toEqual([expect.any(ExpiredError), 1]);
  });

  it.each([
    ['skips the hook if the expiry has moved', 60_000, 0],
    ['calls the hook if it has not', 0, 1],
  ])('ahead of a cookie’s expiry, once it has the lock, %s', async (_case, movedByMs, hookCalls) => {
    const granted = deferred();
    let expiry = Date.now() + 1000;
    const { api } = controlledClient({
      authentication: { type: 'cookies', isTokenExpired },
      session: new AuthSession({ expiresAt: () => expiry, lock: (task) => granted.promise.then(task) }),
    });
    track(api.read());
    await flush();
    expiry += movedByMs;
    granted.resolve();
    await flush();
    expect(api.onTokenExpired).toHaveBeenCalledTimes(hookCalls);
    api.session.reset();
  });
});

it('replays a refused mutation whose data has only __typename', async () => {
  const { api, requests, finishRefresh } = controlledClient();
  track(api.write());
  await flush();
  await requests[0].reply({ data: { __typename: 'Mutation', write: null }, errors: [{ ...EXPIRED, path: ['write'] }] });
  await finishRefresh();
  expect(requests.map(({ token }) => token)).toEqual(['old', 'new']);
});

it('holds a reply to maxResponseBytes where fetch gives no stream', async () => {
  const { api, requests } = controlledClient({ maxResponseBytes: 10 });
  const call = rejection(api.open());
  await flush();
  await requests[0].succeed();
  expect([(await call).constructor, (await call).message]).toEqual([
    HttpError,
    'The query Open got HTTP 200: larger than maxResponseBytes (10). Ask for less, or raise that limit.',
  ]);
});
