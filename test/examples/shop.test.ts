import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { AuthSession, GraphQLClient, jwtExpiresAt, TokenRefreshError } from 'graphql-keel';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createShopSdk, InvalidCredentialsError, TokenExpiredError } from '../../examples/shop/sdk/shop-sdk.js';
import { rejection, until } from '../support/async.js';
import { shopForTest } from '../support/http-server.js';

const EMAIL = 'shopper@example.com';

async function loggedIn(shopOptions, sessionOptions) {
  const shop = await shopForTest(shopOptions);
  const tokens = {};
  const { api, live } = createShopSdk(shop.url, tokens, { session: new AuthSession(sessionOptions?.(tokens)) });
  onTestFinished(() => live.disconnect());
  await api.signIn(EMAIL, 'demo');
  return { shop, api, live, tokens };
}

describe('the shop’s SDK against the shop’s server', () => {
  it('runs the demo to its end', async () => {
    const { stdout } = await promisify(execFile)(process.execPath, ['--import', 'tsx', 'examples/demo.ts']);
    expect(stdout).toMatch(/50 calls answered, 1 refresh[^]*Done\./);
  });

  it('pages, searches a union and converts a date', async () => {
    const { api } = await loggedIn();
    const first = await api.getProducts({ first: 2, sort: 'PRICE' });
    const second = await api.getProducts({ first: 2, sort: 'PRICE', after: first.pageInfo.endCursor });
    const prices = [...first.edges, ...second.edges].map(({ node }) => node.price);
    expect(prices).toHaveLength(4);
    expect(prices).toEqual([...new Set(prices)].sort((a, b) => a - b));
    const { id } = await api.placeOrder({ input: { productId: 'product-1' } });
    expect((await api.search({ text: 'brass anchor' })).map(({ __typename }) => __typename)).toEqual([
      'Product',
      'Order',
    ]);
    expect((await api.getOrder({ id })).placedAt).toBeInstanceOf(Date);
  });

  it('uploads and orders through an expiry, each once', async () => {
    const { shop, api } = await loggedIn();
    shop.expireTokens();
    const [user] = await Promise.all([
      api.uploadAvatar({ file: new File(['12345'], 'me.png') }),
      api.placeOrder({ input: { productId: 'product-1' } }),
    ]);
    expect([user.avatar, shop.store.user(EMAIL).orderHistory.length, shop.logins.stats.refreshes]).toEqual([
      { __typename: 'Avatar', name: 'me.png', size: 5 },
      1,
      1,
    ]);
  });

  it('passes on why a refresh failed', async () => {
    const { shop, api, tokens } = await loggedIn();
    tokens.refreshToken = 'revoked';
    shop.expireTokens();
    const error = await rejection(api.getMe());
    expect([error.constructor, error.cause.constructor]).toEqual([TokenRefreshError, InvalidCredentialsError]);
  });

  it('keeps a feed going as tokens run out by themselves', async () => {
    const { shop, live } = await loggedIn({ tokenLifetimeMs: 500 });
    live.onOrder = vi.fn();
    void live.orderFeed.subscribe({ after: '-1' });
    await live.connect();
    await until(() => expect(shop.logins.stats.refreshes).toBeGreaterThan(0));
    const { id } = shop.store.placeOrder(EMAIL, 'product-1', 1);
    await until(() => expect(live.onOrder.mock.calls).toEqual([[expect.objectContaining({ id })]]));
  });

  it('refreshes ahead of a JWT’s expiry', async () => {
    const { shop, api } = await loggedIn({ tokenLifetimeMs: 25_000 }, (tokens) => ({
      expiresAt: () => jwtExpiresAt(tokens.accessToken),
    }));
    await api.getMe();
    expect(shop.logins.stats.refreshes).toBe(1);
  });

  it('queries over the socket', async () => {
    const { live } = await loggedIn();
    await live.connect();
    expect(await new GraphQLClient(undefined, { transport: live.transport }).request('{ me { email } }')).toEqual({
      me: { email: EMAIL },
    });
  });

  it('refreshes in cookie mode', async () => {
    const shop = await shopForTest();
    let cookie = '';
    const withJar = async (url, init) => {
      const response = await fetch(url, {
        ...init,
        headers: { ...init.headers, cookie: init.credentials === 'include' ? cookie : '' },
      });
      cookie =
        response.headers
          .getSetCookie()
          .map((line) => line.split(';')[0])
          .join('; ') || cookie;
      return response;
    };
    class CookieApi extends GraphQLClient {
      errorMap = { TOKEN_EXPIRED: TokenExpiredError };
      onTokenExpired = () => this.request('mutation { refresh { accessToken } }');
    }
    const api = new CookieApi(shop.url, {
      fetch: withJar,
      authentication: { type: 'cookies', isTokenExpired: (error) => error instanceof TokenExpiredError },
    });
    await api.request(
      'mutation ($email: String!) { logIn(email: $email, password: "demo", useCookies: true) { accessToken } }',
      { email: EMAIL },
    );
    shop.expireTokens();
    await Promise.all(Array.from({ length: 10 }, () => api.request('{ me { id } }', {}, { authenticated: true })));
    expect(shop.logins.stats).toEqual({ refreshes: 1, reusedRefreshTokens: 0 });
  });
});
