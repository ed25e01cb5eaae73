import { AuthSession, jwtExpiresAt, TokenRefreshError } from 'graphql-keel';
import { describe, expect, it, vi } from 'vitest';
import { flush, track } from '../support/async.js';
import { controlledClient, EXPIRED } from '../support/client.js';

const MINUTE = 60_000;

/** Tokens last five minutes by the server's clock. `skew` is how far the device's clock is ahead of it. */
function expiring({ skew = 0, ...options } = {}) {
  vi.useFakeTimers();
  const store = { token: 't', expiry: Date.now() - skew + 5 * MINUTE };
  const setup = controlledClient({ session: new AuthSession({ expiresAt: () => store.expiry, ...options }) }, store);
  setup.api.onTokenExpired.mockImplementation(() =>
    Promise.resolve(Object.assign(store, { token: `${store.token}+`, expiry: Date.now() - skew + 5 * MINUTE })),
  );
  const callAfter = async (ms, count = 1) => {
    await vi.advanceTimersByTimeAsync(ms);
    const calls = Array.from({ length: count }, () => track(setup.api.read()));
    await flush();
    return calls;
  };
  return { ...setup, callAfter, tokens: () => setup.requests.map(({ token }) => token) };
}

describe('expiresAt', () => {
  it('refreshes once before the first calls inside the margin, token after token, with no timer', async () => {
    const { callAfter, tokens } = expiring({ refreshAheadMs: MINUTE });
    await callAfter(4 * MINUTE - 1);
    await callAfter(1, 3);
    await callAfter(10 * MINUTE);
    expect(tokens()).toEqual(['t', 't+', 't+', 't+', 't++']);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('lets a call that was in flight during a failed early refresh start one of its own', async () => {
    const { api, requests, callAfter, tokens } = expiring({ refreshAheadMs: MINUTE });
    const [slow] = await callAfter(0);
    api.onTokenExpired.mockRejectedValueOnce(new Error('Offline'));
    await callAfter(4 * MINUTE);
    await requests[0].expire();
    expect([slow.state, tokens()]).toEqual(['pending', ['t', 't', 't+']]);
  });

  it('takes a Date, also from an async function, and nothing for an unknown expiry', async () => {
    for (const [expiry, token] of [
      [() => new Date(Date.now() - 1), 't+'],
      [() => undefined, 't'],
      [() => NaN, 't'],
    ]) {
      const { callAfter, tokens } = expiring({ expiresAt: () => Promise.resolve(expiry()) });
      await callAfter(0);
      expect(tokens()).toEqual([token]);
    }
  });

  it('does not loop on a clock that is an hour fast, and still answers a real expiry', async () => {
    const { api, requests, callAfter, tokens } = expiring({ skew: 60 * MINUTE });
    for (let call = 0; call < 5; call++) await callAfter(1000);
    await requests[4].expire();
    await callAfter(1000);
    expect(tokens()).toEqual(['t+', 't+', 't+', 't+', 't+', 't++', 't++']);
    expect(api.onTokenExpired).toHaveBeenCalledTimes(2);
  });

  it('refreshes ahead again after a refresh whose token no call has seen', async () => {
    const { api, requests, callAfter, tokens } = expiring();
    track(api.write());
    await flush();
    await requests[0].reply({ data: { write: {} }, errors: [EXPIRED] });
    await callAfter(10 * MINUTE);
    expect(tokens()).toEqual(['t', 't++']);
  });

  it('does not loop when the margin is longer than a token’s life', async () => {
    const { callAfter, tokens } = expiring({ refreshAheadMs: 10 * MINUTE });
    for (let call = 0; call < 3; call++) await callAfter(1000);
    expect(tokens()).toEqual(['t+', 't+', 't+']);
  });

  it('goes on with a token that is still good if the early refresh fails', async () => {
    const { api, callAfter, tokens } = expiring();
    api.onTokenExpired.mockRejectedValue(new Error('auth server is down'));
    await callAfter(5 * MINUTE - 10_000);
    await callAfter(1000);
    expect([tokens(), api.onTokenExpired.mock.calls.length]).toEqual([['t', 't'], 1]);
  });

  it('rejects if the refresh fails for a token that has run out', async () => {
    const { api, callAfter, tokens } = expiring();
    api.onTokenExpired.mockRejectedValue(new Error('revoked'));
    const [call] = await callAfter(6 * MINUTE);
    expect([call.value.constructor, tokens()]).toEqual([TokenRefreshError, []]);
  });
});

describe('jwtExpiresAt', () => {
  const jwt = (claims) => `e30.${Buffer.from(JSON.stringify(claims)).toString('base64url')}.signature`;

  it('reads exp in milliseconds, whatever the other claims hold', () => {
    expect(jwtExpiresAt(jwt({ name: 'ÿÿÿ?>>>日本', exp: 1_800_000_000 }))).toBe(1_800_000_000_000);
  });

  it.each([undefined, null, '', 'opaque', 'a.!!!.c', jwt({}), jwt({ exp: '1' }), jwt(null)])(
    'gives undefined for %j',
    (token) => {
      expect(jwtExpiresAt(token)).toBeUndefined();
    },
  );
});
