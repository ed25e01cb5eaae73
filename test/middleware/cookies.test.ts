import { NetworkError } from 'graphql-keel';
import { batch, cookies, dedupe, persistedQueries, retry } from 'graphql-keel/middleware';
import { CookieJar } from 'tough-cookie';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ShopLive } from '../../examples/shop/sdk/shop-sdk.js';
import { importSample } from '../docs/samples.js';
import { rejection } from '../support/async.js';
import { isTokenExpired, TestClient } from '../support/client.js';
import { closedAddress, scriptedServer, shopForTest } from '../support/http-server.js';
import { transports } from '../support/transports.js';

const OK = { body: { data: { value: 1 } } };
const LOG_IN = 'mutation { logIn(email: "a@example.com", password: "demo", useCookies: true) { accessToken } }';
const setting = (cookie, reply = OK) => ({ ...reply, headers: { ...reply.headers, 'set-cookie': cookie } });
const redirect = (status, location) => ({ status, headers: { location } });
const replying = (...replies) => scriptedServer((_request, _response, count) => replies[count - 1] ?? OK);

async function logInToShop(shop, options) {
  const api = new TestClient(shop.url, { ...options, authentication: { type: 'cookies', isTokenExpired } });
  api.onTokenExpired.mockImplementation(() => api.request('mutation { refresh { accessToken } }'));
  await api.request(LOG_IN);
  return api;
}

describe.each(transports)('cookies() over %s', (_name, transport) => {
  async function start(replies, { before = [], ...options } = {}) {
    const { url, requests } = await replying(...replies);
    const jar = new CookieJar();
    const api = new TestClient(url, { ...transport(), ...options, middleware: [...before, cookies(jar)] });
    return { api, jar, url, requests, sent: () => requests.map(({ headers }) => headers.cookie) };
  }

  it('keeps a login to the shop through an expiry, with one refresh', async () => {
    const shop = await shopForTest();
    const middleware = [dedupe(), retry(), persistedQueries(), cookies(new CookieJar())];
    const api = await logInToShop(shop, { ...transport(), middleware });
    const me = api.createQuery('{ me { email } }', { authenticated: true });
    expect(await me()).toEqual({ email: 'a@example.com' });
    shop.expireTokens();
    expect(await Promise.all([me(), me()])).toEqual([{ email: 'a@example.com' }, { email: 'a@example.com' }]);
    expect(shop.logins.stats).toEqual({ refreshes: 1, reusedRefreshTokens: 0 });
  });

  it('stores the cookies of error replies, and sends them with a retry', async () => {
    const { api, sent } = await start(
      [setting('a=1', { status: 503 }), setting('b=2', { body: { errors: [{ message: 'No' }] } })],
      { before: [retry({ baseDelayMs: 0 })] },
    );
    await rejection(api.open());
    await api.open();
    expect(sent()).toEqual([undefined, 'a=1', 'a=1; b=2']);
  });

  it('heeds paths, domains and deletions', async () => {
    const { api, sent } = await start([
      setting(['a=1; Expires=Wed, 01 Jan 2200 00:00:00 GMT', 'b=2; Path=/other', 'c=3; Domain=example.com']),
      setting('a=; Max-Age=0'),
    ]);
    for (const n of [1, 2, 3]) await api.open({ n });
    expect(sent()).toEqual([undefined, 'a=1', undefined]);
  });

  it('adds to the caller’s own cookie header, which wins for a name that both have', async () => {
    const { api, sent } = await start([setting(['a=1', 'b=2'])]);
    await api.open();
    await api.open({}, { headers: { Cookie: 'b=mine;c=3' } });
    expect(sent()[1]).toBe('b=mine; c=3; a=1');
  });

  it('neither sends nor stores with credentials: omit', async () => {
    const { api, sent } = await start([setting('a=1'), setting('b=2')]);
    await api.open();
    await api.open({}, { fetchOptions: { credentials: 'omit' } });
    await api.open();
    expect(sent()).toEqual([undefined, undefined, 'a=1']);
  });

  it('stores the cookies of a batch', async () => {
    const { api, sent } = await start([setting('a=1', { body: [OK.body, OK.body] })], { before: [batch()] });
    await Promise.all([api.open({ n: 1 }), api.open({ n: 2 })]);
    await api.open();
    expect(sent()).toEqual([undefined, 'a=1']);
  });

  it.each([
    [307, 'POST', { n: 1 }],
    [303, 'GET', undefined],
  ])('takes the cookie of a %i to its target, by %s', async (status, method, variables) => {
    const { api, requests, sent } = await start([setting('a=1', redirect(status, '/next?b=2'))]);
    expect(await api.open({ n: 1 })).toEqual({ value: 1 });
    expect([requests[1].method, requests[1].url, requests[1].body?.variables, sent()[1]]).toEqual([
      method,
      '/next?b=2',
      variables,
      'a=1',
    ]);
  });

  it('sends an upload again after a 307, with its cookie', async () => {
    const { api, requests, sent } = await start([setting('a=1', redirect(307, '/next'))]);
    await api.request('mutation ($file: Upload) { save(file: $file) }', { file: new Blob(['hello']) });
    expect([await (await requests[1].form()).get('0').text(), sent()[1]]).toEqual(['hello', 'a=1']);
  });

  it('follows a GET’s redirect to the URL as the server wrote it', async () => {
    const { api, requests } = await start([redirect(308, '/next?query=x')], { useGETForQueries: true });
    await api.open();
    expect([requests[1].method, requests[1].url]).toEqual(['GET', '/next?query=x']);
  });

  it('keeps two hosts’ credentials apart across a redirect', async () => {
    const other = await replying(setting('theirs=1'));
    const otherUrl = other.url.replace('127.0.0.1', 'localhost');
    const { api, jar, url } = await start([setting('ours=1', redirect(307, otherUrl))]);
    await api.open({}, { headers: { cookie: 'own=1', 'x-token': 'secret' } });
    const [{ headers }] = other.requests;
    expect([headers.cookie, headers['x-token']]).toEqual([undefined, undefined]);
    expect([jar.getCookieStringSync(url), jar.getCookieStringSync(otherUrl)]).toEqual(['ours=1', 'theirs=1']);
  });

  it('does not let retry() resend a mutation whose redirect led to a closed port', async () => {
    const { api, requests } = await start([redirect(303, `http://${await closedAddress()}/`)], {
      before: [retry({ baseDelayMs: 0 })],
    });
    await expect(api.request('mutation { pay }')).rejects.toThrow(NetworkError);
    expect(requests).toHaveLength(1);
  });

  it.each([
    ['a loop', '/graphql', {}, 21],
    ['a redirect away from HTTP', 'data:application/json,{"data":{}}', {}, 1],
    ['a redirect that the options forbid', '/next', { fetchOptions: { redirect: 'error' } }, 1],
  ])('gives up on %s', async (_case, location, options, count) => {
    const { api, requests } = await start(Array(30).fill(redirect(307, location)), options);
    await expect(api.open()).rejects.toThrow(NetworkError);
    expect(requests).toHaveLength(count);
  });
});

it('the documented socket carries the jar’s cookies, and the new ones after an expiry', async () => {
  const { socketOptions } = await importSample('docs/middleware.md', 'function socketOptions');
  const shop = await shopForTest();
  const jar = new CookieJar();
  const api = await logInToShop(shop, { middleware: [cookies(jar)] });
  class CookieLive extends ShopLive {
    connectionParams = () => ({});
  }
  const live = new CookieLive(shop.wsUrl, api, socketOptions(shop.wsUrl, jar));
  onTestFinished(() => live.disconnect());
  await live.connect();
  await live.whenConnected();
  shop.expireTokens();
  await vi.waitFor(() => expect([shop.logins.stats.refreshes, live.state]).toEqual([1, 'connected']), 4000);
});

it('reads cookies from a fetch that gives them joined', async () => {
  const joined = 'a=1; Expires=Wed, 01 Jan 2200 00:00:00 GMT, b=2';
  const reply = { status: 200, headers: new Map([['set-cookie', joined]]), text: async () => '{"data":{}}' };
  const jar = new CookieJar();
  await new TestClient('http://shop.test/', { fetch: async () => reply, middleware: [cookies(jar)] }).open();
  expect(jar.getCookieStringSync('http://shop.test/')).toBe('a=1; b=2');
});

it('reports a jar that cannot store, and still gives the result', async () => {
  const reported = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  const failure = new Error('The disk is full.');
  const jar = { getCookieString: () => '', setCookie: () => Promise.reject(failure) };
  const { url } = await replying(setting('a=1'));
  expect(await new TestClient(url, { middleware: [cookies(jar)] }).open()).toEqual({ value: 1 });
  expect(reported.mock.calls).toEqual([['graphql-keel: Storing a cookie failed:', failure]]);
});

it('refuses what is no jar, and a relative URL', async () => {
  expect(() => cookies()).toThrow('cookies() was given no cookie jar.');
  const api = new TestClient('/graphql', { fetch: vi.fn(), middleware: [cookies(new CookieJar())] });
  await expect(api.open()).rejects.toThrow('cookies() needs an absolute URL');
});
