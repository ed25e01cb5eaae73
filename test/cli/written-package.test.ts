import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { httpError, mockSubscriptionServer, mockTransport, sequence } from 'graphql-keel/testing';
import { expect, it, vi } from 'vitest';
import { shopForTest } from '../support/http-server.js';
import { compilerErrors } from '../support/scratch.js';
import { initialized } from './command.js';

const SHOP = readFileSync('schemas/shop.graphql', 'utf8');
const HOSTILE = readFileSync('test/cli/hostile.graphql', 'utf8');
const url = 'http://api.test/graphql';

it('logs in, refreshes with its own method, and shows no token', async () => {
  const shop = await shopForTest();
  const { createSdk } = await (await initialized(SHOP)).load();
  const options = {
    url: shop.url,
    defaultHeaders: { 'x-api-key': 's3cret' },
    getAccessToken: () => tokens?.accessToken,
    onTokenExpired: async () => Object.assign(tokens, await sdk.api.refresh(tokens)),
  };
  const sdk = createSdk(options);
  const tokens = {};
  Object.assign(tokens, await sdk.api.logIn({ email: 'a@example.com', password: 'demo' }));
  shop.expireTokens();

  expect(await sdk.api.me()).toMatchObject({ email: 'a@example.com', cart: { items: [] } });
  await sdk.live.connect();
  await sdk.live.whenConnected();
  const shown = JSON.stringify(sdk) + inspect(sdk, { depth: null, showHidden: true });
  await sdk.live.disconnect();
  expect(shop.logins.stats.refreshes).toBe(1);
  expect(shown).not.toContain(tokens.accessToken);
  expect(shown).not.toContain('s3cret');
});

it("rejects with the server's own error if it has no way to refresh", async () => {
  const shop = await shopForTest();
  const { createSdk, UnauthenticatedError } = await (await initialized(SHOP)).load();
  await expect(createSdk({ url: shop.url, getAccessToken: () => 'bad' }).api.me()).rejects.toThrow(
    UnauthenticatedError,
  );
});

it('with cookies, refreshes after a 401', async () => {
  const { createSdk } = await (await initialized('type Query { a: Int }', '--auth cookies')).load();
  const onTokenExpired = vi.fn(async () => {});
  const transport = mockTransport({ A: sequence(httpError(401), { a: 1 }) });
  expect(await createSdk({ url, transport, onTokenExpired }).api.a()).toBe(1);
  expect(onTokenExpired).toHaveBeenCalledOnce();
});

it('converts dates both ways, and types other scalars that it knows', async () => {
  const { load, read, stdout } = await initialized(`
    scalar DateTime scalar Date scalar timestamptz scalar UUID scalar BigInt scalar Money
    type Query { at(day: Date, time: DateTime): [timestamptz] }`);
  const transport = mockTransport({ At: { at: ['2030-01-31T12:00:00+01:00'] } });
  const { api } = (await load()).createSdk({ url, transport });

  const midnight = new Date('2030-01-31');
  expect(await api.at({ day: midnight, time: midnight })).toEqual([new Date('2030-01-31T11:00:00Z')]);
  expect(transport.calls[0].variables).toEqual({ day: '2030-01-31', time: '2030-01-31T00:00:00.000Z' });
  expect(JSON.parse(read('sdk/graphql-keel.json')).codegen.scalars).toEqual({
    BigInt: 'string | number',
    UUID: 'string',
  });
  expect(stdout).toContain('the type unknown until graphql-keel.json gives one: Money.');
});

it('has a README whose first call has the variables that it needs', async () => {
  const { read } = await initialized(`
    type Query { find(by: By!, first: Int, note: String): Int } type Mutation { wipe: Int }
    input By { kind: Kind! id: ID! note: String } enum Kind { BOOK }`);
  expect(read('sdk/README.md')).toContain("console.log(await api.find({ by: { kind: 'BOOK', id: '1' }, first: 10 }));");
});

it('gives each field a method, whatever its name clashes with', async () => {
  const { load, read, stdout } = await initialized(HOSTILE);
  const { api, live } = (await load()).createSdk({ url, live: { wsImpl: mockSubscriptionServer().wsImpl } });
  const fieldsOf = (client, methods) => methods.map((method) => client[method].document.rootFields[0]);

  expect(stdout).toContain('to avoid a clash: requestQuery, sessionQuery, thenQuery,');
  expect(api.requestQuery.document.text).toContain('($class:class$default:Array$constructor:String)');
  expect(read('sdk/src/generated/sdk.ts')).toContain("__typename: 'constructor'");
  expect(globalThis.broken).toBeUndefined();
  expect(
    fieldsOf(api, ['requestQuery', 'thenQuery', 'toJSONQuery', 'delete', 'user', 'order', 'orderMutation']),
  ).toEqual(['request', 'then', 'toJSON', 'delete', 'user', 'order', 'order']);
  expect(fieldsOf(api, ['getUsers', 'get_users', 'GetUsers'])).toEqual(['getUsers', 'get_users', 'GetUsers']);
  expect(fieldsOf(live, ['order', 'connectSubscription'])).toEqual(['order', 'connect']);
  expect(read('sdk/README.md')).toContain(
    '**Deprecated.** \\*/ globalThis.broken = true; /\\* \\`tick\\` \\$\\{x\\} \\$&amp; &lt;script&gt;alert(1)&lt;/script&gt; \\| \\[a\\](b) &lt;\\!-- End of the list. --&gt; |\n',
  );
});

it('compiles with each kind of authentication, and with hostile names', { timeout: 120_000 }, async () => {
  const packages = [
    await initialized(HOSTILE),
    await initialized(SHOP, '--auth cookies'),
    await initialized('type Query { a: Int }', '--auth none'),
  ];
  for (const { load } of packages) await load();
  const paths = packages.flatMap(({ cwd }) =>
    ['index.ts', 'generated/sdk.ts'].map((name) => join(cwd, 'sdk/src', name)),
  );
  expect(compilerErrors(paths, { noImplicitOverride: false })).toBe('');
});

it('shows how to resume a subscription, in a comment that works', { timeout: 60_000 }, async () => {
  const { cwd, load, read, write } = await initialized(SHOP);
  write('sdk/src/index.ts', read('sdk/src/index.ts').replace(/\/\/ {3}/g, ''));
  const server = mockSubscriptionServer();
  const { live } = (await load()).createSdk({ url, live: { wsImpl: server.wsImpl } });
  expect(live.resumeOrderFeed({ orderFeed: { cursor: '7' } })).toEqual({ after: '7' });
  expect(compilerErrors([join(cwd, 'sdk/src/index.ts')], { noImplicitOverride: false })).toBe('');
  expect(read('sdk/README.md')).toContain('Events that come while the socket is down are lost');
});
