import { multipart, sse } from 'graphql-keel/protocols';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { advance, TestLive } from '../support/live-client.js';

const SSE = { 'content-type': 'text/event-stream' };
const PARTS = { 'content-type': 'multipart/mixed; boundary="graphql"; subscriptionSpec=1.0' };
const part = (json) => `\r\nContent-Type: application/json\r\n\r\n${json}\r\n--graphql`;

/** A client on fake timers, whose requests wait for the test to answer them. */
async function connected(protocol = sse, options = {}) {
  vi.useFakeTimers();
  vi.spyOn(Math, 'random').mockReturnValue(1);
  const requests = [];
  const fetch = (url, init) =>
    new Promise((resolve) => {
      let controller;
      const body = new ReadableStream({ start: (given) => (controller = given) });
      requests.push({
        url,
        init,
        id: JSON.parse(init.body).variables.id,
        open: (headers = SSE) => (resolve(new Response(body, { headers })), advance(0)),
        refuse: (status, text = '') => (resolve(new Response(text, { status })), advance(0)),
        async writeByteByByte(text) {
          for (const byte of Buffer.from(text)) controller.enqueue(Uint8Array.of(byte));
          await advance(0);
        },
        end: () => (controller.close(), advance(0)),
      });
    });
  const live = new TestLive({
    host: 'wss://api.test/graphql',
    protocol: protocol({ fetch, fetchOptions: { credentials: 'include' } }),
    ...options,
  });
  onTestFinished(() => live.disconnect());
  live.signalReady();
  await live.connect();
  await live.whenConnected();
  const subscribe = async (...ids) => {
    for (const id of ids) live.changed.subscribe({ id });
    await advance(0);
    return requests.slice(-ids.length);
  };
  const codes = (hook) => live[hook].mock.calls.map(([{ code }]) => code);
  return { live, requests, subscribe, codes };
}

it('sends connectionParams as headers, to the HTTP form of the host', async () => {
  const { live, subscribe } = await connected();
  live.connectionParams.mockReturnValue({ Authorization: 'Bearer t', headers: { 'x-role': 'user' } });
  await live.reconnect();
  const [{ url, init }] = await subscribe('a');
  expect([url, init.credentials, init.headers]).toEqual([
    'https://api.test/graphql',
    'include',
    { accept: 'text/event-stream', 'content-type': 'application/json', authorization: 'Bearer t', 'x-role': 'user' },
  ]);
});

describe('a reply that arrives one byte at a time', () => {
  it.each([
    [
      'sse',
      sse,
      SSE,
      ':\n\nevent: next\ndata: {"data":\ndata: {"changed":"é"}}\n\ndata: {"data":{"changed":2}}\r\n\r\nevent: complete\ndata:\n\n',
    ],
    [
      'multipart',
      multipart,
      PARTS,
      `--graphql${part('{}')}${part('{"payload":{"data":{"changed":"é"}}}')}${part('{"payload":{"data":{"changed":2}}}')}--\r\n`,
    ],
  ])('is read by %s, up to its completion', async (_name, protocol, headers, text) => {
    const { live, requests } = await connected(protocol);
    const heard = [];
    live.changed.listen({}, (event) => heard.push(event), { onComplete: () => heard.push('complete') });
    await advance(0);
    await requests[0].open(headers);
    await requests[0].writeByteByByte(text);
    expect([heard, requests[0].init.signal.aborted]).toEqual([['é', 2, 'complete'], true]);
  });
});

it('ends a multipart subscription at errors beside its payload, but not at errors inside it', async () => {
  const { live, subscribe } = await connected(multipart);
  const [request] = await subscribe('a');
  await request.open(PARTS);
  await request.writeByteByByte(
    `--graphql${part('{"payload":{"data":{"changed":1},"errors":[{"message":"Partly"}]}}')}`,
  );
  expect([live.events, live.getActiveSubscriptions().length]).toEqual([[1], 1]);
  await request.writeByteByByte(part('{"payload":null,"errors":[{"message":"Subgraph gone"}]}'));
  expect(live.onSubscriptionError.mock.calls.map(([{ message }]) => message)).toEqual(['Partly', 'Subgraph gone']);
  expect(live.getActiveSubscriptions()).toEqual([]);
});

it('takes heartbeats for life, and 20 s without one for death', async () => {
  const { subscribe, codes } = await connected(multipart);
  const [request] = await subscribe('a');
  await request.open(PARTS);
  await request.writeByteByByte('--graphql');
  for (let beat = 0; beat < 5; beat++) {
    await advance(12_000);
    await request.writeByteByByte(part('{}'));
  }
  await advance(19_999);
  expect(codes('onDisconnected')).toEqual([]);
  await advance(1);
  expect(codes('onDisconnected')).toEqual([4504]);
});

describe('when the only request is refused', () => {
  it.each([
    [401, 'onError', 4401, 'disconnected'],
    [404, 'onSocketConnectionError', 4404, 'reconnecting'],
    [429, 'onSocketConnectionError', 4429, 'reconnecting'],
    [503, 'onSocketConnectionError', 4503, 'reconnecting'],
    [200, 'onSocketConnectionError', 4004, 'reconnecting'],
  ])('with %i, %s hears %i', async (status, hook, code, state) => {
    const { live, subscribe, codes } = await connected();
    const [request] = await subscribe('a');
    await request.refuse(status, '<html>');
    expect([codes(hook), live.state]).toEqual([[code], state]);
  });

  it('isTokenExpired sees the errors that came with the status', async () => {
    const { live, subscribe } = await connected();
    const [request] = await subscribe('a');
    await request.refuse(401, '{"errors":[{"message":"Old","extensions":{"code":"TOKEN_EXPIRED"}}]}');
    expect(live.onTokenExpired).toHaveBeenCalledOnce();
  });
});

describe('beside a request that the server has taken', () => {
  it('one that is cut short starts again alone', async () => {
    const { requests, subscribe, codes } = await connected();
    const [kept, cut] = await subscribe('kept', 'cut');
    await kept.open();
    await cut.open();
    await cut.end();
    await advance(1000);
    expect([requests.map(({ id }) => id), codes('onSocketConnectionError'), codes('onDisconnected')]).toEqual([
      ['kept', 'cut', 'cut'],
      [1006],
      [],
    ]);
  });

  it('one that is forbidden fails alone after one refresh, even if its refusal comes first', async () => {
    const { live, requests, subscribe } = await connected();
    live.onTokenExpired.mockImplementation(async () => (live.store.token += '+'));
    await subscribe('allowed', 'forbidden');
    for (let round = 0; round < 2; round++) {
      const [allowed, forbidden] = requests.slice(-2);
      await forbidden.refuse(403);
      await allowed.open();
      await advance();
    }
    expect([live.onTokenExpired.mock.calls.length, live.getActiveSubscriptions(), live.state]).toEqual([
      1,
      [['changed', { id: 'allowed' }]],
      'connected',
    ]);
    expect(live.onSubscriptionError.mock.calls[0][0].message).toContain('HTTP 403');
  });
});
