import { dedupe } from 'graphql-keel/middleware';
import { describe, expect, it } from 'vitest';
import { flush, rejection, track } from '../support/async.js';
import { controlledClient, isTokenExpired } from '../support/client.js';

const deduping = (options) => controlledClient({ middleware: [dedupe()], ...options });

describe('dedupe', () => {
  it('shares one request among equal queries in flight, and gives each its own copy', async () => {
    const { api, requests } = deduping();
    const calls = [api.read({ a: 1, b: 2 }), api.read({ b: 2, a: 1, c: undefined })];
    await flush();
    await requests[0].reply({ data: { list: [1] } });
    const [first, second] = await Promise.all(calls);
    first.list.push(2);
    expect([requests.length, second]).toEqual([1, { list: [1] }]);
    void api.read({ a: 1, b: 2 });
    await flush();
    expect(requests).toHaveLength(2);
  });

  it('copies objects with no prototype, as graphql-js makes them for a transport in the same process', async () => {
    const data = Object.assign(Object.create(null), { list: [1] });
    const transport = async () => (await flush(), { data, status: 200, headers: new Headers() });
    const { api } = deduping({ transport, fetch: undefined });
    const [first, second] = await Promise.all([api.open(), api.open()]);
    first.list.push(2);
    expect(second).toEqual({ list: [1] });
  });

  it('shares a failure too', async () => {
    const { api, requests } = deduping();
    const calls = [api.open(), api.open()].map(rejection);
    await flush();
    await requests[0].fail();
    expect((await Promise.all(calls)).map(({ name }) => name)).toEqual(['NetworkError', 'NetworkError']);
  });

  it.each([
    ['variables', ({ api }) => api.read({ n: 1 })],
    ['headers', ({ api }) => api.read({}, { headers: { 'x-tenant': 'b' } })],
    ['tokens', ({ api, store }) => ((store.token = 'other'), api.read())],
    ['authentication', ({ api }) => api.read({}, { authenticated: false })],
    ['fetch options', ({ api }) => api.read({}, { fetchOptions: { credentials: 'omit' } })],
    ['endpoints', ({ api }) => (api.setEndpoint('http://127.0.0.1/other'), api.read())],
  ])('never shares across %s', async (_case, other) => {
    const setup = deduping();
    void setup.api.read();
    await flush();
    void other(setup);
    await flush();
    expect(setup.requests).toHaveLength(2);
  });

  it('never shares across clients, or across a change of cookies', async () => {
    const options = { middleware: [dedupe()], authentication: { type: 'cookies', isTokenExpired } };
    const [a, b] = [controlledClient(options), controlledClient(options)];
    void a.api.open();
    void b.api.open();
    await flush();
    a.api.session.reset();
    void a.api.open();
    await flush();
    expect([a.requests.length, b.requests.length]).toEqual([2, 1]);
  });

  it('never shares mutations, or a query from before a mutation with one from after it', async () => {
    const { api, requests } = deduping();
    for (const method of ['write', 'write', 'read']) void api[method]();
    await flush();
    await requests[0].succeed();
    void api.read();
    await flush();
    expect(requests.map(({ body }) => body.operationName)).toEqual(['Write', 'Write', 'Read', 'Read']);
  });

  it('spares the rest when one caller aborts, and cancels the request when the last does', async () => {
    const { api, requests } = deduping();
    const controllers = [new AbortController(), new AbortController()];
    const calls = controllers.map(({ signal }) => track(api.open({}, { signal })));
    await flush();
    controllers[0].abort();
    await flush();
    expect([calls.map(({ state }) => state), requests[0].init.signal.aborted]).toEqual([
      ['rejected', 'pending'],
      false,
    ]);
    controllers[1].abort();
    void api.open();
    await flush();
    expect(requests.map(({ init }) => init.signal.aborted)).toEqual([true, false]);
  });

  it('copes with options that have no JSON form', async () => {
    const agent = {};
    agent.self = agent;
    const { api, requests } = deduping({ fetchOptions: { agent }, context: { id: 1n } });
    void api.open();
    void api.open();
    await flush();
    expect(requests).toHaveLength(1);
  });
});
