/* global expect, test */
// jsdom as it comes: no fetch, Response, TextDecoder or structuredClone.
import { buildSchema } from 'graphql';
import { HttpError, SubscriptionClient } from 'graphql-keel';
import { describeSchema } from 'graphql-keel/schema';
import {
  expiredToken,
  httpError,
  mockSubscriptionServer,
  mockTransport,
  schemaTransport,
  sequence,
} from 'graphql-keel/testing';
import { Api } from '../scenario.js';

const SDL = 'type Query { hello: String }';
const apiOver = (transport) => new Api(undefined, { tokens: { accessToken: 'old' }, refreshes: 0 }, { transport });

test('a mock transport takes an SDK through a refresh', async () => {
  const transport = mockTransport({
    Me: sequence(expiredToken(), { me: { id: 'user-1', email: 'a@example.com' } }),
    Refresh: { refresh: { accessToken: 'new', refreshToken: 'next' } },
  });
  expect(await apiOver(transport).getMe()).toEqual({ me: { id: 'user-1', email: 'a@example.com' } });
  expect(transport.calls.map(({ name }) => name)).toEqual(['Me', 'Refresh', 'Me']);
});

test('a mock transport fails with the classes of the main entry', async () => {
  await expect(apiOver(mockTransport({ Me: httpError(502) })).getMe()).rejects.toBeInstanceOf(HttpError);
});

test('a schema answers', async () => {
  const transport = schemaTransport(buildSchema(SDL), { rootValue: { hello: 'world' } });
  expect(await apiOver(transport).request('{ hello }')).toEqual({ hello: 'world' });
});

test('a schema is described', () => {
  expect(JSON.stringify(describeSchema(SDL))).toContain('"hello"');
});

test('a mock server delivers an event', async () => {
  class Live extends SubscriptionClient {
    connectionParams = () => ({});
    ticks = this.makeSubscription({ name: 'ticks', subscription: 'subscription Ticks { tick }' });
  }
  const server = mockSubscriptionServer();
  const live = new Live({ host: 'ws://shop.test', wsImpl: server.wsImpl });
  live.signalReady();
  await live.connect();
  const event = live.ticks.iterate().next();
  await server.whenSubscribed('Ticks');
  server.emit('Ticks', { tick: 1 });
  expect(await event).toEqual({ done: false, value: { tick: 1 } });
  await live.disconnect();
});
