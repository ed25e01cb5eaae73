import { describeSchema } from 'graphql-keel/schema';
import { expect, it } from 'vitest';

const partial = (sdl) => describeSchema(sdl, { partial: true });
const ownTypes = (sdl) => partial(sdl).types.filter(({ builtIn }) => !builtIn);

it('describes what one file says, and lists no type that it only mentions', () => {
  const sdl =
    'type Order implements Node @key(by: "id") { buyer(size: Size = SMALL): [Customer!] } union Hit = Order | Shop';
  expect(() => describeSchema(sdl)).toThrow('Unknown type "Customer"');
  expect(ownTypes(sdl)).toMatchObject([
    {
      kind: 'OBJECT',
      name: 'Order',
      interfaces: ['Node'],
      directives: [{ name: 'key', arguments: { by: 'id' } }],
      fields: [
        {
          type: { text: '[Customer!]', base: 'Customer', wrappers: ['LIST', 'NON_NULL'] },
          arguments: [{ name: 'size', defaultValue: { text: 'SMALL', value: 'SMALL' } }],
        },
      ],
    },
    { kind: 'UNION', name: 'Hit', possibleTypes: ['Order', 'Shop'] },
  ]);
});

it('describes lone extensions as the types that they add to', () => {
  const sdl = `extend type Query { a: Int } extend type Query { b: Int } extend enum Size { HUGE }
    extend input Where { c: Int } extend interface Node { d: Int } extend union Hit = Shop extend scalar Date @tag`;
  expect(partial(sdl).queryType).toBe('Query');
  expect(ownTypes(sdl)).toMatchObject([
    { kind: 'OBJECT', name: 'Query', fields: [{ name: 'a' }, { name: 'b' }] },
    { kind: 'ENUM', name: 'Size', values: [{ name: 'HUGE' }] },
    { kind: 'INPUT_OBJECT', name: 'Where', fields: [{ name: 'c' }] },
    { kind: 'INTERFACE', name: 'Node', fields: [{ name: 'd' }] },
    { kind: 'UNION', name: 'Hit', possibleTypes: ['Shop'] },
    { kind: 'SCALAR', name: 'Date', directives: [{ name: 'tag' }] },
  ]);
});

it.each([
  ['a type with no fields yet', 'type Query', ['Query']],
  ['roots', 'schema { query: Root } extend schema { mutation: Change }', []],
  ['a lone extension of the schema', 'extend schema @link(url: "a") { query: Root }', []],
  ['a field that leads to the root', 'type Payload { query: Query }', ['Payload']],
  ['a type used as input and as output', 'type A { at(after: Date): Date }', ['A']],
  ['an interface used as a type', 'type A { b: Node } type B implements Node { c: Int }', ['A', 'B']],
  ["an interface's fields", 'interface Node { id: ID } extend type A implements Node', ['Node', 'A']],
  ['a narrower type', 'interface I { by: Actor } type A implements I { by: User }', ['I', 'A']],
  ["a default's enum value", 'enum Size { BIG } type A { b(size: Size = SMALL): Int }', ['Size', 'A']],
  ['everything', '# Nothing here yet.', []],
])('leaves %s to the other files', (_what, sdl, names) => {
  expect(ownTypes(sdl).map(({ name }) => name)).toEqual(names);
});

it.each([
  ['type A { b: B b: B }', 'schema:1:15: Field "A.b" can only be defined once.'],
  ['type A { b: B } extend enum A { C }', 'Cannot extend non-'],
  ['type A { b(c: A): B }', 'must be Input Type'],
  ['input A { b: B } type C { a: A }', 'must be Output Type'],
  ['union A = String', 'can only include Object types'],
  ['type A implements String { b: B }', 'must only implement Interface types'],
  ['type A { __b: B }', 'must not begin with "__"'],
  ['enum Query { A }', 'root type must be Object type'],
  ['type A { b(c: Int = "d"): B }', 'The default of "c" is not a valid Int.'],
  ['type A {', 'Syntax Error'],
])('still refuses %s, which no other file could mend', (sdl, message) => {
  expect(() => partial(sdl)).toThrow(message);
});
