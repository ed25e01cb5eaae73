import { getEventListeners } from 'node:events';
import { parse } from 'graphql';
import { TimeoutError } from 'graphql-keel';
import { describe, expect, it, vi } from 'vitest';
import { flush, rejection, silence, track } from '../support/async.js';
import { controlledClient, EXPIRED, NotFoundError, TestClient } from '../support/client.js';
import { scriptedServer } from '../support/http-server.js';

const NOT_FOUND = { message: 'No such thing', extensions: { code: 'NOT_FOUND' } };

async function clientAnswering(body, options) {
  const server = await scriptedServer(() => ({ body, headers: { 'x-trace': 'abc' } }));
  return { api: new TestClient(server.url, options), ...server };
}

describe('methods', () => {
  it('post the operation and resolve with the whole data, also when detached', async () => {
    const { api, requests } = await clientAnswering({ data: { value: 1 } });
    const { open } = api;
    expect(await open({ n: 1 })).toEqual({ value: 1 });
    expect(requests[0]).toMatchObject({
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        accept: 'application/graphql-response+json, application/json;q=0.9',
      },
      body: { query: open.document.text, operationName: 'Open', variables: { n: 1 } },
    });
  });

  it('pass the result through a converter, and reject if it throws', async () => {
    const { api } = await clientAnswering({ data: { value: 2 } });
    expect(await api.makeQuery('{ value }', { converter: ({ value }) => value * 2 })()).toBe(4);
    await expect(api.makeQuery('{ value }', { converter: () => JSON.parse('{') })()).rejects.toThrow(SyntaxError);
  });

  it('from createQuery and createMutation resolve with the single root field, under its alias', async () => {
    const { api } = await clientAnswering({ data: { __typename: 'Query', mine: { id: 1 } } });
    expect(await api.createQuery('{ __typename mine: cat { id } }')()).toEqual({ id: 1 });
    expect(await api.createMutation(parse('mutation { mine: add { id } }'), { converter: (cat) => cat.id })()).toBe(1);
  });

  it('give the whole response through raw, without throwing or converting', async () => {
    const { api } = await clientAnswering({ data: { value: null }, errors: [NOT_FOUND], extensions: { cost: 3 } });
    const response = await api.makeQuery('{ value }', { converter: () => 'converted' }).raw();
    expect(response).toMatchObject({
      data: { value: null },
      errors: [NOT_FOUND],
      extensions: { cost: 3 },
      status: 200,
    });
    expect(response.headers.get('x-trace')).toBe('abc');
  });

  it('refresh and replay through raw too', async () => {
    const { api, requests, finishRefresh } = controlledClient();
    const call = api.read.raw();
    await flush();
    await requests[0].expire();
    await finishRefresh();
    await requests[1].expire();
    expect((await call).errors).toEqual([EXPIRED]);
  });

  it('use a prepared document’s bound variables and its encode and decode steps', async () => {
    const { api, requests } = await clientAnswering({ data: { at: 5 } });
    const method = api.makeQuery({
      text: 'query At($at: T, $zone: Z) { at(at: $at, zone: $zone) }',
      kind: 'query',
      variables: { zone: 'UTC' },
      encode: ({ at }) => ({ at: at.getTime() }),
      decode: ({ at }) => ({ at: new Date(at) }),
    });
    expect(await method({ at: new Date(7) })).toEqual({ at: new Date(5) });
    expect(requests[0].body.variables).toEqual({ at: 7, zone: 'UTC' });
  });

  it('pick one of several operations by operationName', async () => {
    const { api, requests } = await clientAnswering({ data: {} });
    const document = 'query A { a } query B { b }';
    await api.makeQuery(document, { operationName: 'B' })();
    await api.request(document, {}, { operationName: 'A' });
    await api.request(document, {}, { operationName: 'B' });
    expect(requests.map(({ body }) => body.operationName)).toEqual(['B', 'A', 'B']);
    await expect(api.request(document)).rejects.toThrow('Pick one with the operationName option');
  });

  it('send the variables as they were when the call was made', async () => {
    const { api, requests, startRefresh, finishRefresh } = controlledClient();
    await startRefresh();
    const variables = { n: 1, nested: { list: [1] } };
    void api.read(variables);
    variables.nested.list.push(2);
    await finishRefresh();
    expect(requests.at(-1).body.variables).toEqual({ n: 1, nested: { list: [1] } });
  });
});

describe('request', () => {
  it('makes a call without a method, and reads each document once', async () => {
    const { api } = await clientAnswering({ data: { value: 1 } });
    const { definitions } = parse('mutation { value }');
    const read = vi.fn(() => definitions);
    const document = Object.defineProperty({ kind: 'Document' }, 'definitions', { get: read });
    expect([await api.request(document), await api.request(document)]).toEqual([{ value: 1 }, { value: 1 }]);
    expect(read).toHaveBeenCalledOnce();
  });
});

describe('abort and timeout', () => {
  it('reject with the signal’s reason and cancel the request', async () => {
    const { api, requests } = controlledClient();
    const controller = new AbortController();
    const call = api.open({}, { signal: controller.signal });
    await flush();
    controller.abort('changed my mind');
    expect(await rejection(call)).toBe('changed my mind');
    expect(requests[0].init.signal.aborted).toBe(true);
  });

  it('send nothing for a signal that is already aborted, or that aborts in the same tick', async () => {
    const { api, requests } = controlledClient();
    const controller = new AbortController();
    const calls = [
      api.open({}, { signal: AbortSignal.abort() }),
      api.open({}, { signal: controller.signal }),
      api.read({}, { signal: controller.signal }),
    ];
    controller.abort();
    for (const call of calls) expect((await rejection(call)).name).toBe('AbortError');
    await flush();
    expect(requests).toEqual([]);
  });

  it('leave no listener on a signal that 1,000 calls shared', async () => {
    const api = new TestClient(undefined, { transport: () => Promise.resolve({ data: {}, status: 200 }) });
    const { signal } = new AbortController();
    const warning = vi.spyOn(process, 'emitWarning');
    await Promise.all(Array.from({ length: 1000 }, () => api.open({}, { signal })));
    expect(getEventListeners(signal, 'abort')).toEqual([]);
    expect(warning).not.toHaveBeenCalled();
  });

  it('take the most specific timeoutMs, and leave no timer behind', async () => {
    vi.useFakeTimers();
    const { api, requests } = controlledClient({ timeoutMs: 100 });
    const calls = [
      api.open(),
      api.makeQuery('{ a }', { timeoutMs: 200 })({}, { timeoutMs: undefined }),
      api.open({}, { timeoutMs: 300 }),
      api.open({}, { timeoutMs: 0 }),
      api.open({}, { timeoutMs: 2 ** 40 }),
    ].map(track);
    await vi.advanceTimersByTimeAsync(200);
    expect(calls.map(({ state }) => state)).toEqual(['rejected', 'rejected', 'pending', 'pending', 'pending']);
    expect(calls[0].value).toBeInstanceOf(TimeoutError);
    expect(calls[0].value.message).toBe('The query Open timed out after 100 ms.');
    await requests[2].succeed();
    expect(vi.getTimerCount()).toBe(0);
  });

  it('cover a reply whose body never ends', async () => {
    const { url } = await scriptedServer((_request, response) => void response.write('{"data":'));
    await expect(new TestClient(url).open({}, { timeoutMs: 50 })).rejects.toThrow(TimeoutError);
  });
});

describe('callbacks', () => {
  it('run once a call, replay or not', async () => {
    const { api, requests, startRefresh, finishRefresh } = controlledClient();
    Object.assign(api, { onSuccessCallback: vi.fn(), onErrorCallback: vi.fn() });
    await startRefresh();
    await finishRefresh();
    await requests[1].succeed();
    const failing = rejection(api.write());
    await flush();
    await requests[2].reply({ errors: [NOT_FOUND] });
    expect(api.onSuccessCallback.mock.calls).toEqual([['query', 'Read', expect.any(Number)]]);
    expect(api.onErrorCallback.mock.calls).toEqual([['mutation', 'Write', expect.any(Number), await failing]]);
    expect(await failing).toBeInstanceOf(NotFoundError);
  });

  it('are reported, and change nothing, when they throw or reject', async () => {
    const log = silence();
    const { api } = await clientAnswering({ data: { value: 1 } });
    api.onSuccessCallback = () => JSON.parse('{');
    api.onErrorCallback = () => Promise.reject(new Error('metrics are down'));
    expect(await api.open()).toEqual({ value: 1 });
    await expect(api.open({ n: NaN })).rejects.toThrow('variables.n');
    await flush();
    expect(log.mock.calls.map(([text]) => text)).toEqual([
      'graphql-keel: onSuccessCallback failed:',
      'graphql-keel: onErrorCallback failed:',
    ]);
  });
});

describe('middleware and transport', () => {
  it('run outermost first, see the token and the merged context, and need no URL', async () => {
    const seen = [];
    const layer = (name) => async (operation, next) => {
      seen.push(`${name} in`);
      const response = await next({ ...operation, headers: { ...operation.headers, [name]: 'yes' } });
      seen.push(`${name} out`);
      return response;
    };
    const transport = vi.fn(() => Promise.resolve({ data: { value: 1 }, status: 200, headers: new Headers() }));
    const api = new TestClient(undefined, {
      transport,
      middleware: [layer('a'), layer('b')],
      context: { x: 1, y: 1 },
      authentication: { type: 'headers', getAccessToken: () => 't', isTokenExpired: () => false },
    });
    expect(await api.read({}, { context: { y: 2 } })).toEqual({ value: 1 });
    expect(seen).toEqual(['a in', 'b in', 'b out', 'a out']);
    expect(transport.mock.calls[0][0]).toMatchObject({
      headers: { a: 'yes', b: 'yes', authorization: 'Bearer t' },
      context: { x: 1, y: 2 },
    });
  });

  it('send later calls to a new endpoint, but not one that is already waiting', async () => {
    const { api, requests, startRefresh, finishRefresh } = controlledClient();
    await startRefresh();
    api.setEndpoint('http://127.0.0.1/other');
    void api.read();
    await finishRefresh();
    expect(requests.slice(1).map(({ url }) => url)).toEqual(['http://127.0.0.1/graphql', 'http://127.0.0.1/other']);
  });
});
