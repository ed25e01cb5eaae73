import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import { buildSync } from 'esbuild';
import { GraphQLClient, SubscriptionClient } from 'graphql-keel';
import { mockTransport } from 'graphql-keel/testing';
import { describe, expect, it, vi } from 'vitest';
import { reactive } from 'vue';
import { advance, mockedLive } from '../support/live-client.js';
import { compilerErrors, createProgram, scratchFolder } from '../support/scratch.js';
import { CODECS, generate, install, SCALARS } from './generate.js';

const OPERATIONS = `
  query Old { old }
  query Born { person { born nickname } }
  mutation Delete { rename(name: "") { id } }
  subscription Happened($since: DateTime) { happened(since: $since) { at } }`;
const CONFIG = { unwrapRootField: true, codecs: CODECS };
const LAZY = { ...CONFIG, lazyMethods: true };

const loadLazy = async () => install(await generate(OPERATIONS, LAZY)).load();
const create = (Client, old = 1) => new Client(undefined, { transport: mockTransport({ Old: { old } }) });

describe('a lazy method', () => {
  it('is made when first read, and once', async () => {
    const { GeneratedClient } = await loadLazy();
    const made = [];
    const api = create(
      class extends GeneratedClient {
        createQuery(document) {
          made.push(document.name);
          return super.createQuery(document);
        }
      },
    );
    expect(made).toEqual([]);
    expect(api.old).toBe(api.old);
    expect(made).toEqual(['Old']);
  });

  it('works detached, on its own client, with raw and document', async () => {
    const { GeneratedClient } = await loadLazy();
    const [{ old: first }, { old: second }] = [create(GeneratedClient, 1), create(GeneratedClient, 2)];
    expect([await first(), await second(), (await first.raw()).data]).toEqual([1, 2, { old: 1 }]);
    expect(first.document.name).toBe('Old');
  });

  it.each([
    ['a reactive store', reactive],
    ['a frozen client', Object.freeze],
  ])('stays the same in %s', async (_case, wrap) => {
    const api = create((await loadLazy()).GeneratedClient);
    const { old } = wrap(api);
    expect(api.old).toBe(old);
    expect(await old()).toBe(1);
  });

  it('is overridden by a field, a method, a getter or an assignment', async () => {
    const { GeneratedClient } = await loadLazy();
    const plusOne = (method) => async () => (await method()) + 1;
    const subclasses = [
      class extends GeneratedClient {
        old = plusOne(super.old);
      },
      class extends GeneratedClient {
        async old() {
          return (await super.old()) + 1;
        }
      },
      class extends GeneratedClient {
        get old() {
          return plusOne(super.old);
        }
      },
      class extends GeneratedClient {
        constructor(...args) {
          super(...args);
          this.old = plusOne(this.old);
        }
      },
    ];
    for (const api of subclasses.map((Client) => create(Client))) {
      expect([await api.old(), await api.old()]).toEqual([2, 2]);
    }
    const assigned = Object.assign(create(GeneratedClient), { old: () => 3 });
    expect([assigned.old(), await create(GeneratedClient).old()]).toEqual([3, 1]);
  });

  it.each([
    ['Vitest', (owner) => vi.spyOn(owner, 'old'), (spy) => spy.mockRestore()],
    ['node:test', (owner) => mock.method(owner, 'old'), (spy) => spy.mock.restore()],
  ])('is spied on by %s, on a client or on its class', async (_tool, spyOn, restore) => {
    const { GeneratedClient } = await loadLazy();
    for (const ownerOf of [(api) => api, () => GeneratedClient.prototype]) {
      const api = create(GeneratedClient);
      const spy = spyOn(ownerOf(api));
      expect(await api.old()).toBe(1);
      expect(spy.mock.calls).toHaveLength(1);
      restore(spy);
      expect(await api.old()).toBe(1);
    }
  });

  it('works detached under a spy once it has been read, and says so otherwise', async () => {
    const { GeneratedClient } = await loadLazy();
    const [read, unread] = [create(GeneratedClient), create(GeneratedClient)];
    expect(read.old.document.name).toBe('Old');
    const [spyOnRead, spyOnUnread] = [vi.spyOn(read, 'old'), vi.spyOn(unread, 'old')];
    expect(await spyOnRead()).toBe(1);
    expect(() => spyOnUnread()).toThrow('read client.old once before spying on it');
  });

  it('leaves the clients instances of the base classes', async () => {
    const { GeneratedClient, GeneratedSubscriptionClient } = await loadLazy();
    expect(create(GeneratedClient)).toBeInstanceOf(GraphQLClient);
    expect(new GeneratedSubscriptionClient({ host: 'ws://mock.test' })).toBeInstanceOf(SubscriptionClient);
  });
});

it('a lazy subscription takes its settings from the subclass', async () => {
  const { GeneratedSubscriptionClient, happened } = await loadLazy();
  const { live, server } = mockedLive({}, { Client: GeneratedSubscriptionClient });
  Object.assign(live, { connectionParams: () => ({}), happenedExtensions: () => ({ trace: 't' }) });
  await live.connect();
  live.happened.listen({}, () => {});
  await advance();
  expect([...server.last.operations.values()].map(({ extensions }) => extensions)).toEqual([{ trace: 't' }]);
  expect(happened(live)).toBe(live.happened);
});

describe('a single operation', () => {
  it('gives the method of any client', async () => {
    const { old, GeneratedClient } = await loadLazy();
    const [bare, api] = [create(GraphQLClient), create(GeneratedClient)];
    expect(await old(bare)()).toBe(1);
    expect(old(bare)).toBe(old(bare));
    expect(old(api)).toBe(api.old);
    expect(() => old({ id: 1 })).toThrow('Pass the client first');
  });

  it('is exported with a $ if its name is not free', async () => {
    const operations =
      'query Delete { old } query a { old } query aDocument { old } subscription A { happened { at } }';
    const sdk = install(await generate(operations, { lazyMethods: true }));
    expect(sdk.errors()).toBe('');
    const exported = await sdk.load();
    expect(Object.keys(exported)).toEqual(expect.arrayContaining(['delete$', 'a', 'aDocument$', 'a$']));
    expect(create(exported.GeneratedClient).delete.document.name).toBe('Delete');
  });

  it('is bundled without the others', async () => {
    const { outputFiles } = buildSync({
      stdin: {
        contents: "export { born } from './sdk.ts';",
        resolveDir: scratchFolder({ 'sdk.ts': await generate(OPERATIONS, LAZY), 'scalars.ts': SCALARS }),
      },
      bundle: true,
      format: 'esm',
      write: false,
    });
    expect(outputFiles[0].text.match(/\w+Document(?= =)|withLazyMembers|SubscriptionClient/g)).toEqual([
      'BornDocument',
    ]);
  });
});

describe.each([
  ['fields', CONFIG],
  ['lazy methods', LAZY],
])('an SDK with %s', (_form, config) => {
  it('spells each type out once in its declaration file', async () => {
    const folder = scratchFolder({ 'sdk.ts': await generate(OPERATIONS, config), 'scalars.ts': SCALARS });
    const program = createProgram([join(folder, 'sdk.ts')], { noEmit: false, declaration: true });
    let declarations = '';
    program.emit(
      program.getSourceFile(join(folder, 'sdk.ts')),
      (_path, text) => (declarations = text),
      undefined,
      true,
    );
    expect(declarations.match(/\b(nickname|since|at)\??:/g).sort()).toEqual(['at:', 'nickname:', 'since?:']);
  });

  it('compiles under subclasses that override and wrap its members', async () => {
    const usage = `
      import type { Method } from 'graphql-keel';
      import { GeneratedClient, GeneratedSubscriptionClient, OldDocument, type HappenedSubscription } from './sdk.js';
      const logged = <V, D, R>(method: Method<V, D, R>): Method<V, D, R> => method;
      export abstract class Api extends GeneratedClient {
        override readonly old = this.createQuery(OldDocument, { timeoutMs: 1 });
        readonly loggedBorn = logged(this.born);
        readonly year = async (): Promise<number | undefined> => (await this.loggedBorn())?.born?.getFullYear();
        ${config.lazyMethods ? 'override readonly delete: GeneratedClient["delete"] = logged(super.delete);' : ''}
        // @ts-expect-error It has no variables.
        readonly wrong = () => this.born({ id: 1 });
      }
      export abstract class Live extends GeneratedSubscriptionClient {
        protected override resumeHappened = (last: HappenedSubscription) => ({ since: last.happened?.at?.[0]?.[0] });
      }`;
    expect(install(await generate(OPERATIONS, config), usage).errors()).toBe('');
  });

  it('compiles under the subclasses that were written for the release', async () => {
    const read = (name) => readFileSync(`test/released/c1f7196/${name}`, 'utf8');
    const code = await generate(
      read('operations.graphql'),
      { ...config, codecs: { DateTime: './scalars.js#dateTime', Money: './scalars.js#money' } },
      { sdl: read('schema.graphql') },
    );
    const folder = scratchFolder({
      'sdk.ts': code,
      'scalars.ts': read('scalars.ts'),
      'usage.ts': read('generated-sdk.ts').replaceAll('./generated/sdk.js', './sdk.js'),
    });
    expect(compilerErrors([join(folder, 'usage.ts')], { noImplicitOverride: true, declaration: true })).toBe('');
  });
});
