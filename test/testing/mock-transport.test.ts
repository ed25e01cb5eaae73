import { parse } from 'graphql';
import { HttpError, NetworkError } from 'graphql-keel';
import { batch, persistedQueries } from 'graphql-keel/middleware';
import {
  delay,
  expiredToken,
  graphQLError,
  httpError,
  LocalGraphQLClient,
  mockTransport,
  networkFailure,
  sequence,
} from 'graphql-keel/testing';
import { describe, expect, it, vi } from 'vitest';
import { ShopApi } from '../../examples/shop/sdk/shop-sdk.js';
import { rejection, track } from '../support/async.js';
import { NotFoundError, TestClient } from '../support/client.js';

function mocked(handlers, options) {
  const transport = mockTransport(handlers);
  return { transport, api: new TestClient(undefined, { transport, ...options }) };
}

describe('mockTransport', () => {
  it('drives a real SDK through an expiry, with its scalars, and records the calls', async () => {
    const transport = mockTransport({
      GetOrder: sequence(expiredToken(), ({ id }) => ({ order: { id, placedAt: new Date(0) } })),
      Refresh: { refresh: { accessToken: 'new' } },
    });
    const api = new ShopApi('http://mock.test', { accessToken: 'old' }, { transport });
    expect(await api.getOrder({ id: '7' })).toEqual({ id: '7', placedAt: new Date(0) });
    expect(transport.calls.map(({ name, headers }) => [name, headers.authorization])).toEqual([
      ['GetOrder', 'Bearer old'],
      ['Refresh', undefined],
      ['GetOrder', 'Bearer new'],
    ]);
  });

  it('takes documents and methods as keys, and an anonymous operation by its text', async () => {
    const { api, transport } = mocked([[parse('query { a(s: "x y") { b } }'), { a: 1 }]]);
    transport.on(api.open, { value: 2 });
    expect([await api.request('{\n  a(s: "x y") { b __typename } # why\n}'), await api.open()]).toEqual([
      { a: 1 },
      { value: 2 },
    ]);
    await expect(api.request('{ a(s: "xy") { b } }')).rejects.toThrow('no handler');
  });

  it('lets a handler be replaced, restored and spied on mid-test', async () => {
    const handlers = { Open: () => ({ value: 1 }) };
    const { api, transport } = mocked(handlers);
    const undo = transport.on('Open', { value: 2 });
    expect(await api.open()).toEqual({ value: 2 });
    undo();
    const spy = vi.spyOn(handlers, 'Open');
    expect([await api.open({ n: 5 }), spy.mock.calls[0][0]]).toEqual([{ value: 1 }, { n: 5 }]);
  });

  it('turns an Error inside data into null and an error with its path', async () => {
    const { api } = mocked({
      Open: { list: [1, { a: new Error('Broken') }], b: graphQLError('NOT_FOUND', 'Gone', { id: 1 }) },
    });
    const error = await rejection(api.open());
    expect(error).toBeInstanceOf(NotFoundError);
    expect(error).toMatchObject({
      data: { list: [1, { a: null }], b: null },
      details: { id: 1 },
      graphQLErrors: [{ message: 'Broken', path: ['list', 1, 'a'] }, { path: ['b'] }],
    });
  });

  it('gives HTTP errors and network failures as the real transports do', async () => {
    const { api } = mocked({
      Open: sequence(
        httpError(502, '<html>', { 'retry-after': '1' }),
        httpError(401, { errors: 'Bad key' }),
        networkFailure(),
      ),
    });
    const errors = [await rejection(api.open()), await rejection(api.open()), await rejection(api.open())];
    expect(errors.map(({ constructor }) => constructor.name)).toEqual([
      HttpError.name,
      'GraphQLResponseError',
      NetworkError.name,
    ]);
    expect([errors[0].body, errors[0].headers.get('retry-after'), errors[1].status]).toEqual(['<html>', '1', 401]);
  });

  it('delays on fake timers, and leaves none after a timeout', async () => {
    vi.useFakeTimers();
    const { api } = mocked({ Open: delay(100, { value: 1 }) });
    const calls = [api.open(), api.open({}, { timeoutMs: 10 })].map(track);
    await vi.advanceTimersByTimeAsync(99);
    expect([calls.map(({ state }) => state), vi.getTimerCount()]).toEqual([['pending', 'rejected'], 1]);
    await vi.advanceTimersByTimeAsync(1);
    expect(calls[0].value).toEqual({ value: 1 });
  });

  it('answers a batch', async () => {
    const { api } = mocked(
      { Open: ({ n }) => ({ value: n }) },
      { middleware: [persistedQueries(), batch({ maxSize: 2 })] },
    );
    expect(await Promise.all([api.open({ n: 1 }), api.open({ n: 2 })])).toEqual([{ value: 1 }, { value: 2 }]);
  });

  it('names an unhandled operation and the known ones, and a handler that gives nothing', async () => {
    await expect(mocked({ A: {}, B: {} }).api.open()).rejects.toThrow(
      'mockTransport has no handler for Open. It has: A, B.',
    );
    await expect(mocked({ Open: () => undefined }).api.open()).rejects.toThrow(
      'The handler for Open gave nothing to answer with',
    );
  });
});

it('LocalGraphQLClient is logged in, refreshes, and maps errors', async () => {
  const api = new LocalGraphQLClient(
    { Me: sequence(expiredToken(), { me: 1 }, graphQLError('NOT_FOUND')) },
    { errorMap: { NOT_FOUND: NotFoundError } },
  );
  expect([await api.request('query Me { me }'), api.refreshes, api.mock.calls.length]).toEqual([{ me: 1 }, 1, 2]);
  await expect(api.request('query Me { me }')).rejects.toThrow(NotFoundError);
});
