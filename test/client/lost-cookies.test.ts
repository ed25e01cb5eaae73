import { cookies } from 'graphql-keel/middleware';
import { nodeTransport } from 'graphql-keel/node';
import { CookieJar } from 'tough-cookie';
import { describe, expect, it, vi } from 'vitest';
import { isTokenExpired, TestClient } from '../support/client.js';
import { scriptedServer } from '../support/http-server.js';

/** Logs in, lets the cookie expire, and makes two authenticated calls. Gives what was warned of. */
async function warningsWith(options) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  let current = 0;
  const { url } = await scriptedServer(({ body, headers }) => {
    if (!body.query.includes('logIn')) {
      return headers.cookie === `id=${current}` ? { body: { data: { value: 1 } } } : { status: 401 };
    }
    current++;
    return { body: { data: { logIn: true } }, headers: { 'set-cookie': `id=${current}` } };
  });
  const api = new TestClient(url, { authentication: { type: 'cookies', isTokenExpired }, ...options });
  api.onTokenExpired.mockImplementation(() => api.request('mutation { logIn }'));
  await api.onTokenExpired();
  current++;
  for (const n of [1, 2]) await api.read({ n }).catch(() => undefined);
  return warn.mock.calls.flat();
}

function fetchThatKeepsCookies() {
  let cookie = '';
  return async (url, init) => {
    const response = await fetch(url, { ...init, headers: { ...init.headers, cookie } });
    cookie = response.headers.get('set-cookie') ?? cookie;
    return response;
  };
}

describe('cookie authentication', () => {
  it.each([
    ['the global fetch', () => ({})],
    ['nodeTransport', () => ({ transport: nodeTransport() })],
    ['a custom fetch that keeps none', () => ({ fetch: (url, init) => fetch(url, init) })],
  ])('warns once that cookies are lost over %s', async (_case, options) => {
    expect(await warningsWith(options())).toEqual([
      expect.stringMatching(/the query Read went without it.*Add cookies\(new CookieJar\(\)\)/),
    ]);
  });

  it.each([
    ['cookies(jar)', () => ({ middleware: [cookies(new CookieJar())] })],
    ['a cookie header of the user’s', () => ({ defaultHeaders: { Cookie: 'id=0' } })],
    ['a custom fetch that keeps them', () => ({ fetch: fetchThatKeepsCookies() })],
  ])('is silent with %s', async (_case, options) => {
    expect(await warningsWith(options())).toEqual([]);
  });

  it('is silent on React Native', async () => {
    vi.stubGlobal('navigator', { product: 'ReactNative' });
    expect(await warningsWith({})).toEqual([]);
  });

  it('is silent where set-cookie is hidden, as in a browser', async () => {
    const realFetch = fetch;
    vi.stubGlobal('fetch', async (url, init) => {
      const response = await realFetch(url, init);
      return new Response(response.body, { status: response.status });
    });
    expect(await warningsWith({})).toEqual([]);
  });
});

it('header authentication is silent about a server’s cookies', async () => {
  const authentication = { type: 'headers', getAccessToken: () => String(Math.random()), isTokenExpired };
  expect(await warningsWith({ authentication })).toEqual([]);
});
