import { AuthSession, MissingTokenError, SessionResetError, TokenRefreshError } from 'graphql-keel';
import { describe, expect, it } from 'vitest';
import { flush, rejection, track } from '../support/async.js';
import { controlledClient, ExpiredError, isTokenExpired } from '../support/client.js';

function refreshesWithoutToken() {
  const store = { token: undefined };
  const authentication = {
    type: 'headers',
    getAccessToken: () => store.token,
    isTokenExpired: (error) => error instanceof MissingTokenError || isTokenExpired(error),
  };
  return controlledClient({ authentication }, store);
}

const tokensOf = (requests) => requests.map(({ token }) => token);
const optional = { authenticated: 'optional' };

describe('calls with no token, where isTokenExpired accepts MissingTokenError', () => {
  it('share one refresh, and leave in order with its token', async () => {
    const { api, requests, finishRefresh } = refreshesWithoutToken();
    [api.read({ n: 1 }), api.write({ n: 2 }), api.read({ n: 3 })].forEach(track);
    await flush();
    expect(requests).toEqual([]);
    await finishRefresh();
    expect(requests.map(({ n, token }) => `${n} ${token}`)).toEqual(['1 new', '2 new', '3 new']);
    expect(api.onTokenExpired).toHaveBeenCalledTimes(1);
  });

  it('reject with MissingTokenError if the refresh brings none', async () => {
    const { api, requests, finishRefresh } = refreshesWithoutToken();
    const call = rejection(api.read());
    await flush();
    await finishRefresh(null);
    expect([(await call).constructor, requests, api.onTokenExpired.mock.calls.length]).toEqual([
      MissingTokenError,
      [],
      1,
    ]);
  });

  it('get no second refresh if the new token is refused', async () => {
    const { api, requests, finishRefresh } = refreshesWithoutToken();
    const call = rejection(api.read());
    await flush();
    await finishRefresh();
    await requests[0].expire();
    expect([(await call).constructor, api.onTokenExpired.mock.calls.length]).toEqual([ExpiredError, 1]);
  });
});

describe('an optionally authenticated call', () => {
  it('carries the token only if there is one, and refreshes it', async () => {
    const { api, requests, store, startRefresh, finishRefresh } = refreshesWithoutToken();
    track(api.open({}, optional));
    await flush();
    store.token = 'old';
    await startRefresh(optional);
    await finishRefresh();
    expect(tokensOf(requests)).toEqual([undefined, 'old', 'new']);
  });

  it('starts no refresh for a guest, whatever the server or the clock says', async () => {
    const session = new AuthSession({ expiresAt: () => 1 });
    const { api, requests } = controlledClient({ session }, { token: null });
    const call = rejection(api.open({}, optional));
    await flush();
    await requests[0].expire();
    expect([(await call).constructor, api.onTokenExpired.mock.calls]).toEqual([ExpiredError, []]);
  });

  it('goes as a guest from a client that has no authentication', async () => {
    const { api, requests } = controlledClient({ authentication: undefined, ...optional });
    track(api.open());
    await flush();
    expect(tokensOf(requests)).toEqual([undefined]);
  });

  it('goes as a guest after a failed refresh that left no token', async () => {
    const { api, requests, store, startRefresh } = controlledClient();
    await startRefresh(optional);
    store.token = null;
    api.signalTokenRefreshFailed();
    await flush();
    expect(tokensOf(requests)).toEqual(['old', undefined]);
  });

  it('rejects after a failed refresh that left the old token', async () => {
    const { api, startRefresh } = controlledClient();
    const { call } = await startRefresh(optional);
    api.signalTokenRefreshFailed();
    expect(await rejection(call)).toBeInstanceOf(TokenRefreshError);
  });

  it('is cancelled by a reset, so that a guest’s view does not reach a member', async () => {
    const { api } = controlledClient({}, { token: null });
    const call = rejection(api.open({}, optional));
    await flush();
    api.session.reset();
    expect(await call).toBeInstanceOf(SessionResetError);
  });
});
