import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { initialized } from './command.js';

const numbered = (amount, write) => Array.from({ length: amount }, (_, index) => write(index)).join(' ');

describe('the operation for a root field', () => {
  it('passes every argument, and leaves defaults to the server', async () => {
    const { operation } = await initialized('type Query { sum(a: [Int!]!, b: Int! = 1, c: Int @deprecated): Int }');
    expect(operation('queries/sum')).toBe('query Sum($a: [Int!]!, $b: Int, $c: Int) { sum(a: $a, b: $b, c: $c) }');
  });

  it('leaves out what is deprecated, needs an argument, is paged or leads back to the root', async () => {
    const { operation } = await initialized(`
      type Query { me: User }
      type User {
        id: ID old: Int @deprecated(reason: "") picture(size: Int!): String name(short: Boolean): String
        friends(first: Int): Friends query: Query locked: Locked
      }
      type Locked { value(key: ID!): Int }
      type Friends { nodes: [User] pageInfo: PageInfo }
      type PageInfo { endCursor: String }`);
    expect(operation('queries/me')).toBe('query Me { me { ...UserFields } }');
    expect(operation('fragments/UserFields')).toBe('fragment UserFields on User { id name }');
  });

  it.each([
    ['--depth 0', '0 levels', '...UserFields'],
    ['', '2 levels', '...UserFields boss { ...UserFields boss { ...UserFields } }'],
  ])('with "%s" goes to a depth of %s, and says so', async (option, stated, selection) => {
    const { operation, read } = await initialized('type Query { me: User } type User { id: ID boss: User }', option);
    expect(operation('queries/me')).toBe(`query Me { me { ${selection} } }`);
    expect(read('sdk/operations/queries/me.graphql')).toContain(`depth of ${stated}`);
  });

  it('stops short of a depth that would be too large', async () => {
    const { read } = await initialized(`type Query { a: A } type A { id: ID ${numbered(30, (n) => `a${n}: A`)} }`);
    expect(read('sdk/operations/queries/a.graphql')).toContain('1 level of nested objects. One more would pass 300');
  });

  it.each([
    ['', 'nodes { ...ItemFields }'],
    ['rank: Int', 'edges { cursor rank node { ...ItemFields } }'],
  ])('selects the items of a connection once, whose edges add "%s"', async (extra, items) => {
    const sdl = `
      type Query { items(after: String): Items } type Item { id: ID } type PageInfo { hasNextPage: Boolean endCursor: String }
      type Items { total: Int nodes: [Item] edges: [Edge] pageInfo: PageInfo } type Edge { cursor: String node: Item ${extra} }`;
    const { operation } = await initialized(sdl, '--depth 0');
    expect(operation('queries/items')).toBe(
      `query Items($after: String) { items(after: $after) { total ${items} pageInfo { ...PageInfoFields } } }`,
    );
  });

  it("gives an alias where a union's members disagree on a field, at any level", async () => {
    const { operation } = await initialized(`
      type Query { any: Any } union Any = A | B | C
      type A { id: ID! owner: X } type B { id: Int idOfB: Int owner: Y } type C { id: ID! owner: Z }
      type X { name: String } type Y { name: Int } type Z { name: String age: Int }`);
    expect(operation('queries/any')).toBe(
      'query Any { any { __typename ... on A { ...AFields owner { ...XFields } } ' +
        '... on B { idOfB2: id idOfB ownerOfB: owner { ...YFields } } ... on C { ...CFields owner { ...ZFields } } } }',
    );
  });

  it("selects what an interface's types add, unless there are very many", async () => {
    const { operation } = await initialized(`
      type Query { pet: Pet node: Node } interface Pet { name: String } interface Node { id: ID }
      type Cat implements Pet { name: String! lives: Int } type Dog implements Pet { name: String tricks: Int }
      type Fish implements Pet { name: String } ${numbered(21, (n) => `type N${n} implements Node { id: ID more: Int }`)}`);
    expect(operation('queries/pet')).toBe(
      'query Pet { pet { __typename ...PetFields ... on Cat { lives } ...DogFields } }',
    );
    expect(operation('queries/node')).toBe('query Node { node { __typename ...NodeFields } }');
  });

  it('waits for no refresh if it logs in or refreshes', async () => {
    const fields = ['sign_in', 'refreshToken', 'tokenRefresh', 'refreshDashboard', 'renew', 'loginHistory'];
    const { operation } = await initialized(`type Query { a: Int } type Mutation { ${fields.join(': ID ')}: ID }`);
    const marked = fields.filter((field) => operation(`mutations/${field}`).includes('@authenticated(if: false)'));
    expect(marked).toEqual(['sign_in', 'refreshToken', 'tokenRefresh']);
  });

  it('gets a file that every system can tell from the others', async () => {
    const { list } = await initialized('type Query { user: Int User: Int con: Int }');
    expect(list('sdk/operations/queries')).toEqual(['User2.graphql', 'con2.graphql', 'user.graphql']);
  });
});

it('copies the operations that it is given, and writes no others', async () => {
  const { list, read } = await initialized('type Query { a: Int } type Mutation { refresh: ID }', '--operations ops', {
    'ops/mine.gql': '# Mine.\r\nquery Request { a }\r\nmutation Renew { refresh }',
  });
  expect(list('sdk/operations')).toEqual(['mine.graphql']);
  expect(read('sdk/operations/mine.graphql')).toBe(
    '# Mine.\nquery Request { a }\nmutation Renew @authenticated(if: false) { refresh }\n',
  );
  expect(JSON.parse(read('sdk/graphql-keel.json')).codegen.methodNames).toEqual({ Request: 'requestQuery' });
});

describe('update', () => {
  const OLD = 'type Query { me: User gone: Int } type User { id: ID picture(size: Int!): String }';
  const NEW = `${OLD} scalar DateTime extend type Query { boss: User now: DateTime }`;

  it('adds operations for new root fields, and leaves edited and deleted ones alone', async () => {
    const { keel, cwd, write, read, list, operation } = await initialized(OLD, '', { 'new.graphql': NEW });
    write('sdk/operations/queries/me.graphql', 'query Boss { me { id } }');
    rmSync(join(cwd, 'sdk/operations/queries/gone.graphql'));

    expect((await keel('update sdk --schema new.graphql')).stdout).toContain('Added 2 operations.');
    expect(list('sdk/operations/queries')).toEqual(['boss.graphql', 'me.graphql', 'now.graphql']);
    expect(read('sdk/operations/queries/me.graphql')).toBe('query Boss { me { id } }');
    expect(operation('queries/boss')).toBe('query BossQuery { boss { ...UserFields } }');
    expect(JSON.parse(read('sdk/graphql-keel.json')).codegen.codecs).toEqual({ DateTime: '../scalars.js#dateTime' });
    expect((await keel('update sdk')).stdout).toBe('There are no new root fields.\n');

    await keel('generate sdk');
    expect(read('sdk/README.md')).toContain('| `api.now` |');
  });

  it('reads settings with no version as version 1, and leaves those of a later version alone', async () => {
    const { keel, read, write } = await initialized(OLD);
    const { version, ...settings } = JSON.parse(read('sdk/graphql-keel.json'));
    expect(version).toBe(1);
    write('sdk/graphql-keel.json', JSON.stringify(settings));
    await keel('update sdk');
    expect(JSON.parse(read('sdk/graphql-keel.json'))).toEqual({ version: 1, ...settings });

    write('sdk/graphql-keel.json', '{ "version": 2 }');
    expect(await keel('update sdk')).toMatchObject({ code: 1, stderr: expect.stringContaining('has version 2') });
    expect(read('sdk/graphql-keel.json')).toBe('{ "version": 2 }');
  });

  it('passes over a new field that the team has an operation for', async () => {
    const { keel, write, list } = await initialized(OLD);
    write('sdk/schema.graphql', NEW);
    write('sdk/operations/own.graphql', 'query Clock { ...Time } fragment Time on Query { now }');
    await keel('update sdk');
    expect(list('sdk/operations/queries')).toEqual(['boss.graphql', 'gone.graphql', 'me.graphql']);
  });

  it('does without a fragment that was edited so that it no longer fits', async () => {
    const { keel, write, operation } = await initialized(OLD, '', { 'new.graphql': NEW });
    write('sdk/operations/fragments/UserFields.graphql', 'fragment UserFields on User { picture(size: $size) }');
    write('sdk/operations/queries/me.graphql', 'query Me($size: Int!) { me { ...UserFields } }');
    await keel('update sdk --schema new.graphql');
    expect(operation('queries/boss')).toBe('query Boss { boss { id } }');
  });

  it('names the operations that the new schema breaks', async () => {
    const { keel } = await initialized(OLD, '', { 'new.graphql': OLD.replace('gone: Int', '') });
    const message = 'operations/queries/gone.graphql:2:3: Cannot query field "gone"';
    expect((await keel('update sdk --schema new.graphql')).stderr).toContain(message);
    expect(await keel('generate sdk')).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  });
});
