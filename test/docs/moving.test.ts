import { GraphQLClient, NetworkError } from 'graphql-keel';
import { dedupe } from 'graphql-keel/middleware';
import {
  expiredToken,
  graphQLError,
  httpError,
  LocalGraphQLClient,
  mockSubscriptionServer,
  mockTransport,
  sequence,
} from 'graphql-keel/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { CHANGED } from '../support/live-client.js';
import { importSample } from './samples.js';

const PAGE = 'docs/moving-from-moveaxlab.md';
const CAT = 'query GetCat { cat }';

describe('the remedies for calls', () => {
  it("reportEachTry is awaited, and hears of a mended expiry under the root field's name", async () => {
    const { reportEachTry } = await importSample(PAGE, 'function reportEachTry');
    const reports = [];
    const report = async (type, name, _ms, failure) => {
      await new Promise((resolve) => setTimeout(resolve));
      reports.push([type, name, failure?.[0].extensions.code]);
    };
    const handlers = { GetCat: sequence(expiredToken(), { cat: 'Tom' }) };
    await new LocalGraphQLClient(handlers, { middleware: [reportEachTry(report)] }).request(CAT);

    expect(reports).toEqual([
      ['query', 'cat', 'TOKEN_EXPIRED'],
      ['query', 'cat', undefined],
    ]);
  });

  it('lastErrorWins throws the last mapped error, whose class keeps its own message', async () => {
    const { lastErrorWins, InvalidCredentials } = await importSample(PAGE, 'const lastErrorWins');
    const errorMap = { FIRST: RangeError, LAST: InvalidCredentials };
    const handlers = { Both: { a: graphQLError('FIRST'), b: graphQLError('LAST') } };
    const call = (middleware) =>
      new LocalGraphQLClient(handlers, { errorMap, middleware }).request('query Both { a b }');

    await expect(call([])).rejects.toThrow(RangeError);
    await expect(call([lastErrorWins])).rejects.toThrow('Wrong email or password.');
  });

  it('badRequestAsNetworkError makes a NetworkError of a 400 with errors', async () => {
    const { badRequestAsNetworkError } = await importSample(PAGE, 'const badRequestAsNetworkError');
    const handlers = { GetCat: httpError(400, { errors: [{ message: 'No such field.' }] }) };
    const call = (middleware) => new LocalGraphQLClient(handlers, { middleware }).request(CAT);

    await expect(call([])).rejects.toMatchObject({ name: 'GraphQLResponseError', status: 400 });
    await expect(call([badRequestAsNetworkError])).rejects.toThrow(NetworkError);
  });

  it('dedupe makes one request of equal queries', async () => {
    const api = new LocalGraphQLClient({ GetCat: { cat: 'Tom' } }, { middleware: [dedupe()] });
    await Promise.all([api.request(CAT), api.request(CAT)]);

    expect(api.mock.calls).toHaveLength(1);
  });

  it('a hook that only dispatches, and returns nothing, holds calls until the signal', async () => {
    let token = 'old';
    const transport = mockTransport({ GetCat: sequence(expiredToken(), { cat: 'Tom' }) });
    class Api extends GraphQLClient {
      errorMap = {};
      onTokenExpired = vi.fn();
    }
    const authentication = { type: 'headers', getAccessToken: async () => token, isTokenExpired: () => true };
    const api = new Api(undefined, { transport, authentication });
    const cat = api.createQuery(CAT, { authenticated: true })();
    await vi.waitFor(() => expect(api.onTokenExpired).toHaveBeenCalled());
    token = 'new';
    api.signalTokenRefreshed();

    expect(await cat).toBe('Tom');
    expect(transport.calls.map(({ headers }) => headers.authorization)).toEqual(['Bearer old', 'Bearer new']);
  });
});

describe('LazyService', () => {
  async function started(options) {
    const { LazyService } = await importSample(PAGE, 'class LazyService');
    class Live extends LazyService {
      connectionParams = () => ({});
      isTokenExpired = () => false;
      dispatch = vi.fn();
      onFatalClose = vi.fn();
      onSocketConnectionError = vi.fn();
      onSubscriptionError = vi.fn();
      watch = (id) => this.subscribe('changed', ({ data }) => data.changed, CHANGED, { id });
    }
    const server = mockSubscriptionServer();
    const live = new Live({ host: 'ws://mock.test', wsImpl: server.wsImpl, ...options });
    onTestFinished(() => live.disconnect());
    live.signalReady();
    await live.connect();
    return { live, server };
  }

  it('opens its socket with the first subscription, and subscribes and unsubscribes by name', async () => {
    const { live, server } = await started();
    expect(live.state).toBe('idle');
    await Promise.all([live.watch('a'), live.watch('b')]);
    live.unsubscribe('changed', { id: 'a' });
    await vi.waitFor(() => expect(server.subscriptions).toEqual([{ name: 'Changed', variables: { id: 'b' } }]));
    server.emit('Changed', { changed: 1 });

    expect(live.dispatch.mock.calls).toEqual([[1]]);
  });

  it.each([
    [1011, 'onFatalClose', 'onSocketConnectionError'],
    [4406, 'onSocketConnectionError', 'onFatalClose'],
  ])('stops at a close with %i, and calls %s', async (code, hook, otherHook) => {
    const { live, server } = await started();
    await live.watch('a');
    server.drop(code);
    await vi.waitFor(() => expect(live.state).toBe('disconnected'));

    expect(live[hook].mock.calls).toMatchObject([[{ code }]]);
    expect(live[otherHook]).not.toHaveBeenCalled();
  });

  it('ends a subscription at a result with errors, if onError stops listening', async () => {
    const { live, server } = await started();
    const changed = live.makeSubscription({ name: 'listened', subscription: CHANGED });
    const stop = changed.listen({}, vi.fn(), { onError: () => stop() });
    await server.whenSubscribed('Changed');
    server.emit('Changed', { changed: graphQLError('BROKEN') });

    await vi.waitFor(() => expect(server.subscriptions).toEqual([]));
  });

  it('says so if wsImpl is a module and not its class', async () => {
    const { live } = await started({ wsImpl: await import('ws'), lazy: false });
    await vi.waitFor(() => expect(live.onSocketConnectionError).toHaveBeenCalled());

    expect(live.onSocketConnectionError.mock.calls[0][0].cause.message).toMatch(/^The wsImpl option is not a class/);
  });
});
