import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { buildSchema, parse, validate } from 'graphql';
import { plugin } from 'graphql-keel/codegen';
import { mockTransport } from 'graphql-keel/testing';
import { describe, expect, it } from 'vitest';
import { githubOperations, githubSchema } from '../../bench/github.js';
import { generate, install, SDL } from './generate.js';
import { advance, mockedLive } from '../support/live-client.js';

const load = async (...args) => install(await generate(...args)).load();
const texts = async (...args) =>
  Object.values(JSON.parse(await generate(args[0], { ...args[1], emit: 'manifest' }, { outputFile: 'm.json' })));

describe('documents', () => {
  it('are minified, with just the fragments that they need, and hashed as the manifest says', async () => {
    const operations = [
      '"Described" query Get { person { ...A } }',
      'fragment A on Person { ...B name } fragment B on Person { id } fragment Unused on Person { born }',
    ];
    const { GetDocument } = await load(operations);
    const text = 'query Get{person{...A}}fragment A on Person{...B name}fragment B on Person{id}';
    const hash = createHash('sha256').update(text).digest('hex');
    expect(GetDocument).toEqual({ text, kind: 'query', name: 'Get', rootFields: ['person'], hash });
    expect(JSON.parse(await generate(operations, { emit: 'manifest' }, { outputFile: 'manifest.json' }))).toEqual({
      [hash]: text,
    });
  });

  it('come out the same whatever the order of files, their line endings, or a repeat', async () => {
    const files = ['query B { old }', 'query A {\n person { ...F } }', 'fragment F on Person { id }'];
    expect(await generate([files[2], files[1].replace('\n', '\r\n'), files[0], files[2]])).toBe(await generate(files));
  });

  it('gain __typename and ids wherever the schema has them', async () => {
    expect(
      await texts('subscription S { happened { opaque } } query Q { person { name friends { id __typename } } }', {
        addIdentity: true,
      }),
    ).toEqual([
      'query Q{person{name friends{id __typename}id __typename}}',
      'subscription S{happened{opaque __typename}}',
    ]);
  });

  it.each([
    'query Q { person { id: nickname } }',
    'query Q { person { name ...F } } fragment F on Person { id: nickname }',
    'query Q { named { name } }',
    'query Q { things { ... on Person { name } ... on Place { route } } }',
  ])('stay valid when a plain id would clash in %s', async (operation) => {
    const [text] = await texts(operation, { addIdentity: true });
    expect(validate(buildSchema(SDL), parse(text))).toEqual([]);
    expect(text).toContain('idOfPerson:id');
  });
});

describe('methods', () => {
  const OPERATIONS =
    'query A { old } query B { old } query SKUList @authenticated { old } mutation D @authenticated(if: false) { rename(name: "x") { id } }';

  it.each([
    [undefined, [false, false, true, false]],
    [true, [true, true, true, false]],
    [['B'], [false, true, true, false]],
    [{ except: ['B'] }, [true, false, true, false]],
  ])(
    'are authenticated by the config %j, and over that by a directive that is never sent',
    async (authenticated, expected) => {
      const { GeneratedClient } = await load(OPERATIONS, { authenticated });
      const transport = mockTransport({ A: {}, B: {}, SKUList: {}, D: {} });
      const api = new GeneratedClient(undefined, {
        transport,
        authentication: { type: 'headers', getAccessToken: () => 't', isTokenExpired: () => false },
      });
      for (const method of ['a', 'b', 'skuList', 'd']) await api[method]();
      expect(transport.calls.map(({ headers }) => 'authorization' in headers)).toEqual(expected);
      expect(transport.calls.filter(({ text }) => text.includes('@'))).toEqual([]);
    },
  );

  it.each([
    ['the config', 'query A { old }', { authenticated: 'optional' }],
    ['a directive', 'query A @authenticated(optional: true) { old }', { authenticated: true }],
  ])('carry a token only if there is one, as %s says', async (_case, operations, config) => {
    const { GeneratedClient } = await load(operations, config);
    const transport = mockTransport({ A: {} });
    const tokens = [undefined, 't'];
    const api = new GeneratedClient(undefined, {
      transport,
      authentication: { type: 'headers', getAccessToken: () => tokens.shift(), isTokenExpired: () => false },
    });
    await api.a();
    await api.a();
    expect(transport.calls.map(({ headers }) => headers.authorization)).toEqual([undefined, 'Bearer t']);
  });

  it('unwrap a single root field on request', async () => {
    const { GeneratedClient } = await load('query One { old } query Two { old person { id } }', {
      unwrapRootField: true,
    });
    const api = new GeneratedClient(undefined, {
      transport: mockTransport({ One: { old: 1 }, Two: { old: 1, person: null } }),
    });
    expect([await api.one(), await api.two()]).toEqual([1, { old: 1, person: null }]);
  });

  it('carry descriptions, comments and deprecations as TSDoc', async () => {
    const code = await generate(
      'query Find { things { __typename } }\n\n# Not this.\n\n# The old way.\nquery Old { old }',
    );
    expect(code).toContain('  /**\n   * Finds things.\n   */\n  readonly find:');
    expect(code).toContain('  /**\n   * The old way.\n   * @deprecated Use person.\n   */\n  readonly old:');
  });

  it('keep hostile text from the schema and the operations as text', async () => {
    const hostile = '*/ throw 1; /* ` ${globalThis.x} \\ " \u2028 @internal';
    const quoted = JSON.stringify(hostile);
    const sdl = `${quoted} enum E { ${quoted} A @deprecated(reason: ${quoted}) } ${quoted} input I { ${quoted} e: E }
      type Query { ${quoted} f(i: I, s: String): E @deprecated(reason: ${quoted}) }`;
    const sdk = install(await generate(`query Q($i: I) { f(i: $i, s: ${quoted}) }`, {}, { sdl }));
    expect(sdk.errors()).toBe('');
    const [field] = parse((await sdk.load()).QDocument.text).definitions[0].selectionSet.selections;
    expect(field.arguments[1].value.value).toBe(hostile);
  });
});

describe('errors', () => {
  it.each([
    [['{ old }'], {}, 'file1.graphql has an anonymous query'],
    [
      ['query A { old }', 'query A { person { id } }'],
      {},
      'The operation A is defined twice, in file1.graphql and in file2.graphql',
    ],
    [['query GetA { old } query getA { old }'], {}, 'GetA and getA would both become getA'],
    [['query ToString { old }'], {}, 'ToString would become toString, which GraphQLClient already has'],
    [['query A { old @client }'], {}, 'The query A would be refused by the server: Unknown directive "@client"'],
    [['query A($unused: ID) { old }'], {}, '"$unused" is never used'],
    [['query A @authenticated(if: "no") { old }'], {}, '@authenticated on A has arguments that the plugin cannot read'],
    [['query A { old }'], { authenticated: ['B'] }, 'lists B, but no operation has that name'],
    [['query A { old }'], { codecs: { Date: './a#b' } }, 'the key Date, but the schema has no scalar'],
    [['query A { old }'], { codecs: { DateTime: './a' } }, 'Write it as module#export'],
    [['query A { old }'], { emit: 'everything' }, 'cannot emit "everything"'],
  ])('%j with %j says why', async (operations, config, message) => {
    await expect(generate(operations, config)).rejects.toThrow(message);
  });

  it.each([true, { skipValidationAgainstSchema: true }, { ignoreRules: ['NoUnusedVariablesRule', 'KnownDirectives'] }])(
    'are left to the server by skipDocumentsValidation: %j',
    async (skipDocumentsValidation) => {
      const operation = 'query A($unused:ID){old@cached}';
      expect(await texts(operation, { skipDocumentsValidation })).toEqual([operation]);
    },
  );

  it('are still raised by the rules that skipDocumentsValidation does not name', async () => {
    const skipDocumentsValidation = { ignoreRules: 'KnownDirectivesRule' };
    await expect(generate('query A($unused: ID) { old }', { skipDocumentsValidation })).rejects.toThrow('never used');
  });

  it('name a clash between an operation’s type and the schema’s', async () => {
    const sdl = 'input SearchQuery { a: Int } type Query { f(q: SearchQuery): Int }';
    await expect(generate('query Search($q: SearchQuery) { f(q: $q) }', {}, { sdl })).rejects.toThrow(
      'Two generated types would be named SearchQuery',
    );
  });

  it.each([
    ['GraphQLClient', (name) => `query ${name} { old }`],
    ['SubscriptionClient', (name) => `subscription ${name} { happened { opaque } }`],
  ])('name a clash with every member of %s in the API report', async (base, operation) => {
    const body = new RegExp(`class ${base} \\{([^]*?)^\\}`, 'm').exec(
      readFileSync('api/graphql-keel.api.md', 'utf8'),
    )[1];
    const members = [...body.matchAll(/^ {4}(?:(?:protected|abstract|readonly|get) )*(\w+)[?(<:]/gm)].map(
      (match) => match[1],
    );
    expect(members.length).toBeGreaterThan(15);
    for (const member of members)
      await expect(generate(operation(member))).rejects.toThrow(`which ${base} already has`);
  });
});

it('lists the possible types of interfaces and unions', async () => {
  expect((await load([], { emit: 'possibleTypes' })).possibleTypes).toEqual({
    Named: ['Person', 'Place'],
    Thing: ['Event', 'Person', 'Place'],
  });
});

it('writes an SDK of 200 operations on GitHub’s schema that compiles', { timeout: 120_000 }, async () => {
  const schema = githubSchema();
  const document = githubOperations(schema);
  expect(validate(githubSchema({ assumeValid: true }), document)).toEqual([]);
  const code = await plugin(schema, [{ document }], {
    addIdentity: true,
    unwrapRootField: true,
    codecs: { DateTime: './scalars.js#dateTime' },
  });
  expect(code.match(/^ {2}readonly /gm)).toHaveLength(200);
  expect(install(code).errors()).toBe('');
});

describe('a subscription', () => {
  it('takes its restart, sharing and extensions from the subclass', async () => {
    const { GeneratedSubscriptionClient } = await load('subscription Happened { happened { at } }');
    const { live, server } = mockedLive({}, { Client: GeneratedSubscriptionClient });
    Object.assign(live, {
      connectionParams: () => ({}),
      shouldRestartHappened: ({ reason }) => reason === 'complete',
      happenedSharing: () => 'none',
      happenedExtensions: () => ({ trace: 't' }),
    });
    await live.connect();
    live.happened.listen({}, () => {});
    live.happened.listen({}, () => {});
    await advance();
    server.last.finish('complete');
    await advance(1020);
    expect([...server.last.operations].map(([id, { extensions }]) => `${id} ${extensions.trace}`)).toEqual([
      '2 t',
      '3 t',
    ]);
  });

  it('does without a hook whose name another subscription has', async () => {
    const code = await generate('subscription Feed { happened { at } } subscription FeedSharing { happened { at } }');
    expect(code.match(/(readonly|protected) feedSharing\b/g)).toEqual(['readonly feedSharing']);
  });
});
