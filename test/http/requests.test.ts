import { describe, expect, it, vi } from 'vitest';
import { flush, rejection, track } from '../support/async.js';
import { controlledClient, EXPIRED, isTokenExpired, TestClient } from '../support/client.js';
import { scriptedServer } from '../support/http-server.js';
import { expectLogged } from '../support/warnings.js';

const bearer = { type: 'headers', getAccessToken: () => Promise.resolve('t'), isTokenExpired };
const UPLOAD = 'mutation Upload($a: Upload, $list: [Upload]) { upload(a: $a, list: $list) }';

async function serve(options, answer) {
  const server = await scriptedServer(answer);
  return { api: new TestClient(server.url, options), ...server };
}

describe('headers', () => {
  it('merge without regard to case, and the later layer wins', async () => {
    const { api, requests } = await serve({
      authentication: bearer,
      defaultHeaders: { Authorization: 'Basic x', 'X-A': '1', 'X-B': '1', 'X-C': '1' },
    });
    await api.read({}, { headers: { 'x-a': '2', 'x-b': undefined, 'x-c': null } });
    await api.read({}, { headers: new Headers({ AUTHORIZATION: 'Bearer mine' }) });
    expect(requests[0].rawHeaders.filter((name) => /^authorization$/i.test(name))).toHaveLength(1);
    expect(requests[0].headers).toMatchObject({ authorization: 'Bearer t', 'x-a': '2', 'x-b': '1' });
    expect(requests[0].headers).not.toHaveProperty('x-c');
    expect(requests[1].headers.authorization).toBe('Bearer mine');
  });

  it('of a call are read when it is made', async () => {
    const { api, requests } = controlledClient();
    const headers = { 'idempotency-key': 'first' };
    void api.write({}, { headers });
    headers['idempotency-key'] = 'second';
    void api.write({}, { headers: Object.entries(headers).values() });
    await flush();
    expect(requests.map(({ init }) => init.headers['idempotency-key'])).toEqual(['first', 'second']);
  });

  it('come from an async function, asked for each request', async () => {
    let count = 0;
    const { api, requests } = await serve({ defaultHeaders: () => Promise.resolve({ 'x-n': String(++count) }) });
    await api.open();
    await api.open();
    expect(requests.map(({ headers }) => headers['x-n'])).toEqual(['1', '2']);
  });

  it('change through setHeader, removeHeader and setHeaders', async () => {
    const { api, requests } = await serve({ defaultHeaders: () => ({ 'x-a': '1', 'x-b': '1' }) });
    api.setHeader('X-C', '2');
    api.removeHeader('X-A');
    await api.open();
    api.setHeaders({ 'x-d': '3' });
    await api.open();
    expect(requests.map(({ headers }) => Object.keys(headers).filter((name) => name.startsWith('x-')))).toEqual([
      ['x-b', 'x-c'],
      ['x-d'],
    ]);
  });

  it('carry the token under another name and scheme', async () => {
    const { api, requests } = await serve({ authentication: { ...bearer, headerName: 'X-Token', scheme: '' } });
    await api.read();
    expect(requests[0].headers['x-token']).toBe('t');
    expect(requests[0].headers).not.toHaveProperty('authorization');
  });
});

describe('fetch', () => {
  it('gets credentials in cookie mode, and fetchOptions from every level', async () => {
    const { api, requests } = controlledClient({
      authentication: { type: 'cookies', isTokenExpired },
      fetchOptions: { mode: 'cors' },
    });
    void api.open();
    void api.read({}, { fetchOptions: { cache: 'no-store' } });
    await flush();
    expect(requests[0].init).toMatchObject({ credentials: 'include', mode: 'cors' });
    expect(requests[1].init).toMatchObject({ credentials: 'include', mode: 'cors', cache: 'no-store' });
    expect(requests[1].token).toBeUndefined();
  });

  it('is called without a foreign this', async () => {
    function strictFetch() {
      if (this !== undefined) throw new TypeError('Illegal invocation');
      return Promise.resolve(Response.json({ data: { value: 1 } }));
    }
    expect(await new TestClient('/graphql', { fetch: strictFetch }).open()).toEqual({ value: 1 });
  });

  it('needs nothing that React Native lacks', async () => {
    vi.stubGlobal('AbortSignal', {});
    vi.stubGlobal('crypto', undefined);
    vi.stubGlobal('TextDecoder', undefined);
    const { api, requests } = controlledClient({ timeoutMs: 5000 });
    const signal = Object.assign(new EventTarget(), { aborted: false });
    const calls = [api.read({}, { signal }), api.read({}, { signal })].map(track);
    await flush();
    await requests[0].succeed();
    signal.dispatchEvent(new Event('abort'));
    await flush();
    expect(calls.map(({ value }) => value.value ?? value.name)).toEqual(['ok', 'AbortError']);
  });
});

describe('GET', () => {
  it('carries a query, with its text and variables intact, but never a mutation', async () => {
    expectLogged("What follows # in the client's url is never sent");
    const { url, requests } = await scriptedServer();
    const api = new TestClient(`${url}?key=1#part`, { useGETForQueries: true, authentication: bearer });
    const variables = { text: "a&b=c #'+é" };
    await api.open(variables);
    await api.write();
    await api.open({}, { useGETForQueries: false });
    expect(requests.map(({ method }) => method)).toEqual(['GET', 'POST', 'POST']);
    expect(Object.fromEntries(new URL(requests[0].url, url).searchParams)).toEqual({
      key: '1',
      query: api.open.document.text,
      operationName: 'Open',
      variables: JSON.stringify(variables),
    });
  });

  it('gives way to POST once the URL would pass 2,047 characters', async () => {
    const { api, requests, url } = await serve();
    const call = (length) => api.open({ text: `'${'x'.repeat(length)}` }, { useGETForQueries: true });
    await call(0);
    const room = 2047 - new URL(requests[0].url, url).href.length;
    await call(room);
    await call(room + 1);
    expect(requests.map(({ method }) => method)).toEqual(['GET', 'GET', 'POST']);
  });
});

describe('an upload', () => {
  it('follows the multipart spec, sends a file once, and is replayed whole after a refresh', async () => {
    let token = 'old';
    const { api, requests } = await serve(
      {
        authenticated: true,
        authentication: { ...bearer, getAccessToken: () => token },
        defaultHeaders: { 'Content-Type': 'application/json' },
      },
      ({ headers }) => ({
        body: headers.authorization === 'Bearer old' ? { errors: [EXPIRED] } : { data: { upload: true } },
      }),
    );
    api.onTokenExpired.mockImplementation(() => Promise.resolve((token = 'new')));
    const file = new File(['one'], 'one.txt');
    const variables = { a: file, list: [new Blob(['two']), file] };
    expect(await api.request(UPLOAD, variables)).toEqual({ upload: true });

    expect(requests).toHaveLength(2);
    for (const request of requests) {
      const form = await request.form();
      expect([...form.keys()]).toEqual(['operations', 'map', '0', '1']);
      expect(JSON.parse(form.get('operations')).variables).toEqual({ a: null, list: [null, null] });
      expect(JSON.parse(form.get('map'))).toEqual({ 0: ['variables.a', 'variables.list.1'], 1: ['variables.list.0'] });
      expect([form.get('0').name, await form.get('0').text(), await form.get('1').text()]).toEqual([
        'one.txt',
        'one',
        'two',
      ]);
      expect(request.headers['apollo-require-preflight']).toBe('true');
    }
    expect(variables.a).toBe(file);
  });

  it('takes { uri, name, type } for a file only in React Native, through a custom FormData', async () => {
    class NativeForm extends Map {
      append = this.set;
    }
    const photo = { uri: 'file:///a.jpg', name: 'a.jpg', type: 'image/jpeg' };
    const { api, requests } = controlledClient({ FormData: NativeForm });
    void api.request(UPLOAD, { a: photo });
    vi.stubGlobal('navigator', { product: 'ReactNative' });
    void api.request(UPLOAD, { a: photo });
    await flush();
    expect(requests[0].body.variables).toEqual({ a: photo });
    expect(requests[1].init.body.get('0')).toBe(photo);
  });

  it('takes for a file whatever isFile says', async () => {
    const { api } = controlledClient({ isFile: () => false });
    expect((await rejection(api.request(UPLOAD, { a: new Blob([]) }))).message).toContain('variables.a is a Blob');
  });
});
