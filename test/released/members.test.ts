import { join } from 'node:path';
import * as node from 'graphql-keel';
import { expiredToken, mockSubscriptionServer, mockTransport, sequence } from 'graphql-keel/testing';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import * as portable from '../../src/portable.js';
import { scratchFolder } from '../support/scratch.js';
import released from './c1f7196/members.json';
import { declaredNames, namesAtRunTime } from './member-names.js';

const ENTRIES = [
  ['src/index.ts', node],
  ['src/portable.ts', portable],
];

/** A client that has been through a call and a refresh, so that it also has the members that are set late. */
async function usedGraphQLClient({ GraphQLClient }) {
  const api = new GraphQLClient('http://mock.test', {
    transport: mockTransport({ A: sequence(expiredToken(), { a: 1 }) }),
    authentication: { type: 'cookies', isTokenExpired: () => true },
  });
  Object.assign(api, { errorMap: {}, onTokenExpired: () => Promise.resolve() });
  api.setHeader('x-a', '1');
  await api.request('query A { a }', {}, { authenticated: true });
  return api;
}

/** The same for a socket: it has connected, subscribed, had an event and been through a refresh. */
async function usedSubscriptionClient({ SubscriptionClient }) {
  const server = mockSubscriptionServer();
  const live = new SubscriptionClient({ host: 'ws://mock.test', wsImpl: server.wsImpl });
  Object.assign(live, {
    connectionParams: () => ({}),
    isTokenExpired: () => true,
    onTokenExpired: live.signalTokenRefreshed,
    dispatch: () => undefined,
  });
  onTestFinished(() => live.disconnect());
  live.signalReady();
  await live.connect();
  await live.makeSubscription({ name: 'a', subscription: 'subscription A { a }' }).subscribe();
  await server.whenSubscribed('A');
  server.emit('A', { a: 1 });
  server.expire();
  await server.whenSubscribed('A');
  return live;
}

let declared;
beforeAll(() => void (declared = declaredNames(ENTRIES.map(([path]) => path))), 120_000);

describe.each(ENTRIES)('from %s', (path, entry) => {
  describe.each([
    ['GraphQLClient', usedGraphQLClient],
    ['SubscriptionClient', usedSubscriptionClient],
  ])('%s', (className, use) => {
    it('declares the member names of the release, and no other', () => {
      expect(declared(path, className)).toEqual({ instance: released[className], static: [] });
    });

    it('has no other member name at run time', async () => {
      const names = namesAtRunTime(await use(entry));
      expect(names).toContain('session');
      expect(names.filter((name) => !released[className].includes(name))).toEqual([]);
      expect(namesAtRunTime(entry[className])).toEqual([]);
    });
  });
});

describe('a member name', () => {
  const SOURCE = `
    const key = Symbol();
    class Base { protected inherited() {} static shared = 1; }
    export class Grown extends Base {
      field = 1;
      private hidden = 1;
      #secret = 1;
      [key] = 1;
      get accessor() { return this.#secret; }
      protected onOptional?(): void;
      constructor() { super(); Object.defineProperty(this, 'undeclared', { value: 1 }); }
    }`;
  const grownFile = () => join(scratchFolder({ 'grown.ts': SOURCE }), 'grown.ts');

  it('is found in a type, unless it is a symbol or #private', { timeout: 120_000 }, () => {
    const path = grownFile();
    expect(declaredNames([path])(path, 'Grown')).toEqual({
      instance: ['accessor', 'field', 'hidden', 'inherited', 'onOptional'],
      static: ['shared'],
    });
  });

  it('is found at run time, unless it is a symbol or #private', async () => {
    const { Grown } = await import(grownFile());
    expect(namesAtRunTime(new Grown())).toEqual(['accessor', 'field', 'hidden', 'inherited', 'undeclared']);
    expect(namesAtRunTime(Grown)).toEqual(['shared']);
  });
});
