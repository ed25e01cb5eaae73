import { describe, expect, it } from 'vitest';
import { flush } from '../support/async.js';
import { controlledClient, isTokenExpired, TestClient } from '../support/client.js';
import { scriptedServer } from '../support/http-server.js';
import { transports } from '../support/transports.js';
import { collectWarnings } from '../support/warnings.js';

async function sentWith(headers) {
  const { api, requests } = controlledClient();
  void api.open({}, { headers });
  await flush();
  return requests[0].init.headers;
}

describe.each(transports)('over %s', (_name, transport) => {
  it('an incoming request’s headers are sent without those about that request', async () => {
    const { url, requests } = await scriptedServer();
    const ownHeaders = {
      host: 'shop.example',
      connection: 'upgrade, x-hop',
      'x-hop': '1',
      expect: '100-continue',
      accept: 'text/html',
      'accept-encoding': 'zstd',
      'content-length': '9999',
      'content-encoding': 'gzip',
      'content-type': 'multipart/form-data; boundary=x',
      'if-none-match': '"1"',
      'proxy-authorization': 'Basic eDp5',
    };
    const headers = { ...ownHeaders, ':path': '/', cookie: 'a=1' };
    expect(await new TestClient(url, transport()).open({}, { headers })).toEqual({ value: 'ok' });
    expect(Object.keys(ownHeaders).filter((name) => requests[0].headers[name] === ownHeaders[name])).toEqual([]);
    expect(requests[0].headers.cookie).toBe('a=1');
  });

  it('a content-type of null is left off a GET, and a POST still has one', async () => {
    const { url, requests } = await scriptedServer();
    const defaultHeaders = { 'content-type': null };
    const api = new TestClient(url, { ...transport(), useGETForQueries: true, defaultHeaders });
    await api.open();
    await api.request('mutation { value }');
    expect(requests.map(({ headers }) => headers['content-type'])).toEqual([undefined, 'application/json']);
  });

  it('a user name and password in the URL become Basic authorization, for that URL only', async () => {
    const { url, requests } = await scriptedServer();
    const api = new TestClient(url.replace('//', '//zoë:p%40ss@'), transport());
    api.setHeaders({});
    await api.open();
    api.setEndpoint(url);
    await api.open();
    expect(requests.map(({ headers }) => headers.authorization)).toEqual(['Basic em/DqzpwQHNz', undefined]);
  });
});

describe('a header', () => {
  it('may be a list or a number', async () => {
    const sent = await sentWith({ 'x-list': ['a', 'b'], cookie: ['a=1', 'b=2'], 'x-count': 0 });
    expect(sent).toMatchObject({ 'x-list': 'a, b', cookie: 'a=1; b=2', 'x-count': '0' });
  });

  it('may come from a Headers polyfill that has only forEach', async () => {
    expect(await sentWith({ forEach: (visit) => visit('1', 'X-A') })).toMatchObject({ 'x-a': '1' });
  });

  it('such as host is left to a custom fetch when it is given alone', async () => {
    expect(await sentWith({ host: 'shop.example' })).toMatchObject({ host: 'shop.example' });
  });

  it.each([
    [{ 'content-length': '9999' }, 'content-length is not sent'],
    [{ 'content-encoding': 'gzip' }, 'content-encoding is not sent'],
    [{ 'x-key': Promise.resolve('k') }, 'x-key is a function, a promise or an object'],
  ])('that cannot work, as in %o, is reported once', async (headers, words) => {
    const warnings = collectWarnings();
    const api = new TestClient((await scriptedServer()).url);
    await api.open({}, { headers });
    await api.open({}, { headers });
    expect(warnings).toEqual([expect.stringContaining(words)]);
  });

  it.each(['Authorization: hunter2', { 'Authorization: hunter2': '' }])('given as %j is not quoted', (given) => {
    expect(() => new TestClient('http://127.0.0.1/', { defaultHeaders: given })).toThrow(/^(?!.*hunter2).*[hH]eader/);
  });
});

describe('the URL', () => {
  it('keeps its own parameters in a GET, but for those of the operation, and its fragment is reported', async () => {
    const warnings = collectWarnings();
    const { url, requests } = await scriptedServer();
    await new TestClient(`${url}?query=old&key=a%20b#c?d`, { useGETForQueries: true }).request('{value}');
    expect(requests[0].url).toBe('/graphql?key=a%20b&query=%7Bvalue%7D&variables=%7B%7D');
    expect(warnings).toEqual([expect.stringContaining('What follows #')]);
  });

  it('has its password reported as unsent when the token takes its place', async () => {
    const warnings = collectWarnings();
    const { url, requests } = await scriptedServer();
    const authentication = { type: 'headers', getAccessToken: () => 't', isTokenExpired };
    await new TestClient(url.replace('//', '//me:hunter2@'), { authentication }).read();
    expect(requests[0].headers.authorization).toBe('Bearer t');
    expect(warnings).toEqual([expect.stringContaining("password in the client's url are not sent")]);
  });
});
