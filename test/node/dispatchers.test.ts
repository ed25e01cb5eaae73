import { once } from 'node:events';
import { createServer } from 'node:net';
import { nodeTransport } from 'graphql-keel/node';
import { Agent, getGlobalDispatcher, MockAgent, ProxyAgent, setGlobalDispatcher } from 'undici';
import timers from 'undici/lib/util/timers.js';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { rejection } from '../support/async.js';
import { builtInAgent } from '../support/built-in-agent.js';
import { TestClient } from '../support/client.js';
import { closedAddress, listen, scriptedServer } from '../support/http-server.js';

const OK = { body: { data: { value: 'ok' } } };

function setGlobal(dispatcher) {
  const before = getGlobalDispatcher();
  setGlobalDispatcher(dispatcher);
  onTestFinished(() => setGlobalDispatcher(before));
}

const marking = (mark, agent = new Agent()) =>
  agent.compose((dispatch) => (options, handler) => dispatch({ ...options, path: `/${mark}` }, handler));

describe("nodeTransport's dispatcher", () => {
  it("is the call's, or else the option, or else the global one as it is at the time", async () => {
    const { url, requests } = await scriptedServer();
    const warn = vi.spyOn(console, 'warn');
    const plain = new TestClient(url, { transport: nodeTransport() });
    const supplied = new TestClient(url, { transport: nodeTransport({ dispatcher: marking('option') }) });
    await plain.open();
    setGlobal(marking('global'));
    await plain.open();
    await supplied.open();
    await supplied.open({}, { fetchOptions: { dispatcher: marking('call') } });
    expect(requests.map((request) => request.url)).toEqual(['/graphql', '/global', '/option', '/call']);
    expect(warn).not.toHaveBeenCalled();
  });

  it.each([
    ['the package', (options) => new Agent(options)],
    ['Node', builtInAgent],
  ])('is a global Agent from %s only if that has settings', async (_from, createAgent) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    const api = new TestClient((await scriptedServer()).url, { transport: nodeTransport({ connections: 2 }) });
    setGlobal(createAgent());
    await api.open();
    expect(warn).not.toHaveBeenCalled();

    setGlobalDispatcher(createAgent({ maxResponseSize: 1 }));
    const errors = [await rejection(api.open()), await rejection(api.open())];
    expect(errors.map(({ cause }) => cause.code)).toEqual(Array(2).fill('UND_ERR_RES_EXCEEDED_MAX_SIZE'));
    expect(warn.mock.calls).toEqual([[expect.stringContaining('connections and keepAliveMs do not apply')]]);
  });

  it('may be a global proxy', async () => {
    const proxy = await scriptedServer();
    const url = `http://${await closedAddress()}/graphql`;
    setGlobal(new ProxyAgent({ uri: new URL(proxy.url).origin, proxyTunnel: false }));
    await new TestClient(url, { transport: nodeTransport() }).open();
    expect(proxy.requests[0].url).toBe(url);
  });

  it('may be a global MockAgent', async () => {
    const origin = `http://${await closedAddress()}`;
    const mock = new MockAgent();
    mock.get(origin).intercept({ path: '/', method: 'POST' }).reply(200, OK.body);
    setGlobal(mock);
    expect(await new TestClient(origin, { transport: nodeTransport() }).open()).toEqual({ value: 'ok' });
  });
});

describe("nodeTransport's patience", () => {
  function passTenMinutes() {
    for (let second = 0; second < 600; second++) timers.tick(1000);
  }

  async function askSlowServer(options) {
    const { url } = await scriptedServer(() => (passTenMinutes(), OK));
    return new TestClient(url, { transport: nodeTransport(options) }).open();
  }

  it("outlasts undici's default, on its own pool and on a dispatcher", async () => {
    expect(await askSlowServer()).toEqual({ value: 'ok' });
    expect(await askSlowServer({ dispatcher: new Agent() })).toEqual({ value: 'ok' });
  });

  it('ends at a limit that the dispatcher was given', async () => {
    const error = await rejection(askSlowServer({ dispatcher: new Agent({ headersTimeout: 60_000 }) }));
    expect(error.cause.code).toBe('UND_ERR_HEADERS_TIMEOUT');
  });

  it('with a stalled handshake lasts as long as the call, and then frees its place in the pool', async () => {
    const server = createServer((socket) => socket.resume());
    const transport = nodeTransport({ connections: 1 });
    const api = new TestClient((await listen(server)).replace('http', 'https'), { transport });
    const controllers = [new AbortController(), new AbortController(), new AbortController()];
    const [firstSocket, start] = [once(server, 'connection'), ({ signal }) => rejection(api.open({}, { signal }))];
    const calls = [start(controllers[0])];
    await firstSocket;
    calls.push(start(controllers[1]), start(controllers[2]));
    passTenMinutes();
    await new Promise(setImmediate);

    controllers[0].abort('first');
    const [secondSocket] = await once(server, 'connection');
    controllers[1].abort('second');
    controllers[2].abort('third');
    await Promise.all([once(secondSocket, 'close'), transport.close()]);
    expect(await Promise.all(calls)).toEqual(['first', 'second', 'third']);
  });
});
