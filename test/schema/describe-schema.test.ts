import { readFileSync } from 'node:fs';
import { buildSchema, introspectionFromSchema } from 'graphql';
import { describeSchema, SchemaError } from 'graphql-keel/schema';
import { describe, expect, it } from 'vitest';

const SDL = `
  "The schema" schema @tag(name: "s") { query: Root }
  "Tags things" directive @tag("Its name" name: String! = "none", meta: Json) repeatable on
    SCHEMA | SCALAR | OBJECT | FIELD_DEFINITION | ARGUMENT_DEFINITION | INTERFACE | UNION | ENUM | ENUM_VALUE | INPUT_OBJECT | INPUT_FIELD_DEFINITION
  scalar Json @specifiedBy(url: "https://example.com/json")
  interface Node @tag(name: "i") { id: ID! }
  """
  Café
    crème
  """
  type Root implements Node @tag(name: "o") {
    id: ID!
    "Finds" find("By what" where: Where = { size: SMALL } @tag(name: "a"), limit: Int = null): [[Any!]]! @tag(meta: { list: [1, 2.5, true] }) @deprecated
  }
  union Any @tag(name: "u") = Root
  enum Size @tag(name: "e") { "Little" SMALL @tag(name: "v") @tag(name: "w") LARGE @deprecated(reason: "Too big") }
  input Where @tag(name: "in") { size: Size @tag(name: "f") }
  input Either @oneOf { a: Int, b: Int }
`;

const type = (description, name) => description.types.find((candidate) => candidate.name === name);
const tag = (name) => ({ name: 'tag', arguments: { name } });

function problemsOf(...args) {
  try {
    describeSchema(...args);
  } catch (error) {
    expect(error).toBeInstanceOf(SchemaError);
    return error.message;
  }
}

describe('from SDL', () => {
  const description = describeSchema(SDL);

  it('is plain JSON', () => {
    expect(JSON.parse(JSON.stringify(description))).toStrictEqual(description);
  });

  it('describes a field whole', () => {
    expect(type(description, 'Root').fields[1]).toEqual({
      name: 'find',
      description: 'Finds',
      directives: [
        { name: 'tag', arguments: { meta: { list: [1, 2.5, true] } } },
        { name: 'deprecated', arguments: {} },
      ],
      deprecationReason: 'No longer supported',
      type: { text: '[[Any!]]!', base: 'Any', wrappers: ['NON_NULL', 'LIST', 'LIST', 'NON_NULL'] },
      arguments: [
        {
          name: 'where',
          description: 'By what',
          directives: [tag('a')],
          deprecationReason: null,
          type: { text: 'Where', base: 'Where', wrappers: [] },
          defaultValue: { text: expect.stringContaining('size: SMALL'), value: { size: 'SMALL' } },
        },
        expect.objectContaining({ name: 'limit', defaultValue: { text: 'null', value: null } }),
      ],
    });
  });

  it('describes every kind of type, the schema and the directives', () => {
    expect(description).toMatchObject({
      description: 'The schema',
      directives: [tag('s')],
      queryType: 'Root',
      mutationType: null,
    });
    expect(
      ['Json', 'Node', 'Root', 'Any', 'Size', 'Where', 'Either', 'ID'].map((name) => type(description, name)),
    ).toMatchObject([
      { kind: 'SCALAR', builtIn: false, specifiedByURL: 'https://example.com/json' },
      { kind: 'INTERFACE', directives: [tag('i')], possibleTypes: ['Root'] },
      { kind: 'OBJECT', directives: [tag('o')], interfaces: ['Node'], description: 'Café\n  crème' },
      { kind: 'UNION', directives: [tag('u')], possibleTypes: ['Root'] },
      {
        kind: 'ENUM',
        directives: [tag('e')],
        values: [{ description: 'Little', directives: [tag('v'), tag('w')] }, { deprecationReason: 'Too big' }],
      },
      { kind: 'INPUT_OBJECT', oneOf: false, fields: [{ directives: [tag('f')], defaultValue: null }] },
      { kind: 'INPUT_OBJECT', oneOf: true },
      { kind: 'SCALAR', builtIn: true },
    ]);
    expect(type(description, '__Schema')).toBeUndefined();
    expect(description.directiveDefinitions[0]).toMatchObject({
      name: 'tag',
      description: 'Tags things',
      repeatable: true,
      builtIn: false,
      locations: expect.arrayContaining(['ENUM_VALUE']),
      arguments: [{ description: 'Its name', defaultValue: { value: 'none' } }, { name: 'meta' }],
    });
  });

  it('joins several files, with extensions before or after their types', () => {
    const joined = describeSchema([
      'extend type Root @tag(name: "x") { more: Int } extend enum Size { HUGE }',
      '# nothing yet',
      SDL,
    ]);
    expect(type(joined, 'Root')).toMatchObject({
      directives: [tag('o'), tag('x')],
      fields: [{ name: 'id' }, { name: 'find' }, { name: 'more' }],
    });
    expect(type(joined, 'Size').values).toHaveLength(3);
  });

  it.each([
    ['a byte-order mark in text', `\ufeff${SDL}`],
    ['CRLF', SDL.replaceAll('\n', '\r\n')],
    ['UTF-8 bytes with a mark', Buffer.from(`\ufeff${SDL}`)],
    ['UTF-16 from PowerShell', Buffer.from(`\ufeff${SDL.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(SDL, 'utf16le').swap16()],
    ['an ArrayBuffer', new TextEncoder().encode(SDL).buffer],
  ])('reads %s', (_case, source) => {
    expect(describeSchema(source)).toEqual(description);
  });

  it('keeps a vendor’s undeclared directive when lenient, and still refuses an unknown type', () => {
    const sdl = 'type Query { a: Int @aws_auth(groups: ["admin"]) }';
    expect(type(describeSchema(sdl, { lenient: true }), 'Query').fields[0].directives).toEqual([
      { name: 'aws_auth', arguments: { groups: ['admin'] } },
    ]);
    expect(problemsOf(sdl)).toBe('schema:1:21: Unknown directive "@aws_auth".');
    expect(problemsOf('type Query { a: Missing }', { lenient: true })).toContain('Unknown type');
  });
});

describe('from introspection', () => {
  const json = introspectionFromSchema(buildSchema(SDL));

  it('says all that SDL says, but for applied directives', () => {
    const comparable = ({ types, directiveDefinitions, ...rest }) =>
      JSON.stringify([rest, types, directiveDefinitions], (key, value) => (key === 'directives' ? undefined : value));
    expect(comparable(describeSchema(json))).toBe(comparable(describeSchema(SDL)));
    expect(type(describeSchema(json), 'Size').values[1].directives).toEqual([
      { name: 'deprecated', arguments: { reason: 'Too big' } },
    ]);
  });

  it.each([
    ['a data wrapper', { data: json }],
    ['text', JSON.stringify({ data: json }, null, 2)],
    ['UTF-16 bytes', Buffer.from(`\ufeff${JSON.stringify(json)}`, 'utf16le')],
  ])('takes %s', (_case, source) => {
    expect(describeSchema(source)).toEqual(describeSchema(json));
  });

  it.each(['schema.graphql', 'schema.json'])('describes GitHub’s %s', (file) => {
    const { types } = describeSchema(readFileSync(`node_modules/@octokit/graphql-schema/${file}`));
    expect(types.length).toBeGreaterThan(1800);
  });
});

it.each([
  [
    ['type Query { a: Int }', { name: 'b.graphql', contents: '\ntype B {\n  c: Nope }' }],
    'b.graphql:3:6: Unknown type "Nope".',
  ],
  ['type Query {\n  a Int }', 'schema:2:5: Syntax Error'],
  ['type Query implements I { a: Int } interface I { b: Int }', 'schema:1:1: Interface field I.b expected'],
  ['type Query { a(n: Int = "x"): Int }', 'schema:1:25: '],
  ['directive @d(n: Int) on OBJECT type Query @d(n: "x") { a: Int }', 'schema:1:49: '],
  ['query { a }', 'has no place in a schema'],
  ['', 'The schema is empty'],
  [Buffer.from('type Query {\n "café" a: Int }', 'latin1'), 'schema:2: This is not valid UTF-8'],
  [Buffer.from('\ufefftype Query { a: Int }', 'utf16le').toString(), 'UTF-16 that was read as UTF-8'],
  ['{ "data": ', 'is not JSON'],
  [{ errors: [{ message: 'Introspection is disabled' }] }, 'The server said: Introspection is disabled'],
  [{ __schema: { types: [], queryType: { name: 'Gone' } } }, 'Gone'],
])('names the cause and the place of problem %#', (source, message) => {
  expect(problemsOf(source)).toContain(message);
});

it.each([undefined, null, 7, {}])('refuses %j, which is no source', (source) => {
  expect(() => describeSchema(source)).toThrow('A schema must be');
});
