import { GraphQLResponseError } from 'graphql-keel';
import { expect, it, onTestFinished } from 'vitest';
import { rejection, until } from '../support/async.js';
import { isTokenExpired, NotFoundError, TestClient } from '../support/client.js';
import { TestLive } from '../support/live-client.js';

export const ECHO = 'query Echo($text: String) { echo(text: $text) }';
export const UPLOAD = 'mutation Upload($files: [Upload!]!) { upload(files: $files) }';
export const AWKWARD = 'a "quoted" \\ line\n&b=c #+% é 🦀 }';

/** A client whose refresh picks up the backend's current token. */
export function clientFor(backend, options) {
  const store = { token: backend.token };
  const api = new TestClient(backend.url, {
    authenticated: true,
    authentication: { type: 'headers', getAccessToken: () => store.token, isTokenExpired },
    ...options,
  });
  api.onTokenExpired.mockImplementation(async () => (store.token = backend.token));
  return api;
}

/** What holds for every transport. `start` gives `{ backend, api }`. */
export function callContract(start) {
  it('carries text both ways unchanged', async () => {
    expect(await (await start()).api.request(ECHO, { text: AWKWARD })).toEqual({ echo: AWKWARD });
  });

  it('maps a coded error, with its details and the partial data', async () => {
    const error = await rejection((await start()).api.request('{ echo(text: "a") missing }'));
    expect(error).toBeInstanceOf(NotFoundError);
    expect(error).toMatchObject({
      details: { id: 7 },
      data: { echo: 'a', missing: null },
      graphQLErrors: [{ path: ['missing'] }],
    });
  });

  it('passes on the server’s words for an invalid document', async () => {
    const error = await rejection((await start()).api.request('{ nonsense }'));
    expect([error.constructor, error.message]).toEqual([GraphQLResponseError, expect.stringContaining('nonsense')]);
  });

  it('picks an operation by name', async () => {
    const document = 'query A { echo(text: "a") } query B { echo(text: "b") }';
    expect(await (await start()).api.request(document, {}, { operationName: 'B' })).toEqual({ echo: 'b' });
  });

  it('refreshes once for queries and a mutation, which runs once', async () => {
    const { backend, api } = await start();
    backend.token = 'second';
    const results = await Promise.all([api.request('{ me }'), api.request('mutation { pay }'), api.request('{ me }')]);
    expect([results, api.onTokenExpired.mock.calls.length]).toEqual([[{ me: 'me' }, { pay: 1 }, { me: 'me' }], 1]);
  });

  it('uploads through an expiry, with a JSON content type among the default headers', async () => {
    const { backend, api } = await start();
    api.setHeader('Content-Type', 'application/json');
    backend.token = 'second';
    const [a, b] = [new File(['one'], 'a.txt'), new File(['two'], 'b.txt')];
    expect(await api.request(UPLOAD, { files: [a, b, a] })).toEqual({
      upload: ['a.txt=one', 'b.txt=two', 'a.txt=one'],
    });
  });
}

/** What holds for every subscription server. `start` gives `{ backend, api, wsImpl? }`. */
export function subscriptionContract(start) {
  it('delivers events across a cut socket and an expiry, and unsubscribes', async () => {
    const { backend, api, wsImpl } = await start();
    const live = new TestLive({ host: backend.url, wsImpl, retryWait: () => Promise.resolve() });
    onTestFinished(() => live.disconnect());
    live.store.token = backend.token;
    live.connectionParams = () => ({ authorization: `Bearer ${live.store.token}` });
    live.onTokenExpired.mockImplementation(async () => (live.store.token = backend.token));
    const paid = live.makeSubscription({
      name: 'paid',
      subscription: 'subscription { paid }',
      eventCreator: (data) => data.paid,
    });
    live.signalReady();
    await live.connect();
    void paid.subscribe();

    for (const [index, token] of ['first', 'first', 'second'].entries()) {
      backend.token = token;
      if (index) backend.cutSockets();
      await until(() =>
        expect([live.onConnected.mock.calls.length, backend.subscribes, backend.listeners()]).toEqual([
          index + 1,
          index + 1,
          1,
        ]),
      );
      await api.request('mutation { pay }');
      await until(() => expect(live.events).toHaveLength(index + 1));
    }
    expect([live.events, live.onTokenExpired.mock.calls.length]).toEqual([[1, 2, 3], 1]);
    paid.unsubscribe();
    await until(() => expect(backend.listeners()).toBe(0));
  });
}
