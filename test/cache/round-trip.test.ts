import fc from 'fast-check';
import { buildSchema, executeSync, getNamedType, isLeafType, isUnionType, parse, validate } from 'graphql';
import { NormalizedCache } from 'graphql-keel/cache';
import { expect, it } from 'vitest';
import { expectLogged } from '../support/warnings.js';

const schema = buildSchema(`
  scalar Json
  enum Tone { LOW, HIGH }
  input Where { tone: Tone, list: [Int], text: String }
  interface Node { id: ID, label(where: Where): String, next(n: Int): Node }
  type User implements Node { id: ID, label(where: Where): String, next(n: Int): Node, json: Json, on: Boolean, any: [[Any]] }
  type Post implements Node { id: ID, label(where: Where): String, next(n: Int): Node, tags: [String], stats: Stats }
  type Stats { count(n: Int): Int, constructor: String, top: [User], inner: Stats }
  union Any = User | Post | Stats
  type Query { node(n: Int): Node, any: [Any], stats: Stats, count(n: Int): Int }
`);
const possibleTypes = { Node: ['User', 'Post'], Any: ['User', 'Post', 'Stats'] };
const ARGUMENTS = {
  n: ['', '(n: 1)', '(n: $n)', '(n: $withDefault)', '(n: null)'],
  where: [
    '',
    '(where: { tone: LOW, list: [1, $n] })',
    '(where: { list: [1, 1], tone: LOW })',
    '(where: { text: "a \\" } #" })',
  ],
};
const CONDITIONS = ['', '', '', '@include(if: $flag)', '@skip(if: $flag)', '@skip(if: false) @include(if: true)'];

const hash = (text) => [...text].reduce((sum, character) => (sum * 31 + character.charCodeAt(0)) % 1_000_003, 7);

/** A value is a function of its object, field and arguments, so the graph is the same whichever way it is entered. */
function resolve(world, { seed = 'root', id }, args, { fieldName, returnType }) {
  if (fieldName === 'id') return id;
  const make = (type, key) => {
    const number = hash(world + key);
    if (number % 9 === 0) return null;
    if (type.ofType) return Array.from({ length: number % 4 }, (_, index) => make(type.ofType, `${key}.${index}`));
    if (isLeafType(type))
      return { Int: number, Boolean: number % 2 > 0, String: `User:${number % 3}`, Json: { list: [{ number }] } }[
        type.name
      ];
    const members = possibleTypes[type.name] ?? [type.name];
    const __typename = members[number % members.length];
    // Few ids, so that entities recur and link to themselves. Some have none.
    const ownId = __typename === 'Stats' || number % 5 === 0 ? null : String((number >> 2) % 3);
    return { __typename, id: ownId, seed: ownId ? __typename + ownId : key };
  };
  return make(returnType, `${seed}.${fieldName}${JSON.stringify(args)}`);
}

function randomDocument(random) {
  const pick = (list) => list[random.nextInt(0, list.length - 1)];
  const fragments = [];
  function selection(type, depth, start) {
    const parts = Array.from({ length: random.nextInt(1, 3) }, () => {
      const fields = isUnionType(type)
        ? []
        : Object.values(type.getFields()).filter((field) => depth > 0 || isLeafType(getNamedType(field.type)));
      if (!fields.length || (depth > 0 && !random.nextInt(0, 3))) {
        const condition = schema.getType(
          pick(
            [...(possibleTypes[type.name] ?? []), type.name === 'User' ? 'Node' : type.name].filter(
              (name) => name !== 'Any',
            ),
          ),
        );
        const body = selection(condition, depth - 1, condition.getFields().id ? 'id' : '');
        if (random.nextInt(0, 1)) return `... on ${condition} ${pick(CONDITIONS)} ${body}`;
        return `...F${fragments.push(`on ${condition} ${body}`)} ${pick(CONDITIONS)}`;
      }
      const { name, args, type: fieldType } = pick(fields);
      const argument = args[0] ? pick(ARGUMENTS[args[0].name]) : '';
      const inner = getNamedType(fieldType);
      const identity = { Stats: '__typename', Any: '__typename ... on Node { id }' }[inner.name] ?? '__typename id';
      const alias = argument || !random.nextInt(0, 4) ? `${name}${hash(argument)}: ` : '';
      return `${alias}${name}${argument} ${pick(CONDITIONS)} ${isLeafType(inner) ? '' : selection(inner, depth - 1, identity)}`;
    });
    return `{ ${start} ${parts.join(' ')} }`;
  }
  const body = selection(schema.getQueryType(), 4, 'a: count(n: $n) b: count(n: $withDefault) @skip(if: $flag)');
  return `query ($n: Int, $withDefault: Int = 1, $flag: Boolean!) ${body} ${fragments.map((text, index) => `fragment F${index + 1} ${text}`).join(' ')}`;
}

const operation = fc.record({
  text: fc
    .gen()
    .map((generate) => randomDocument({ nextInt: (min, max) => generate(fc.noBias, fc.integer({ min, max })) })),
  variables: fc.record(
    { flag: fc.boolean(), n: fc.constantFrom(1, 2, null), withDefault: fc.constantFrom(2, null) },
    { requiredKeys: ['flag'] },
  ),
  world: fc.constantFrom('a', 'a', 'b'),
});

function execute({ text, variables, world }) {
  const document = parse(text);
  expect(validate(schema, document)).toEqual([]);
  const fieldResolver = (source, args, _context, info) => resolve(world, source, args, info);
  const { data, errors } = executeSync({ schema, document, variableValues: variables, rootValue: {}, fieldResolver });
  expect(errors).toBeUndefined();
  return JSON.parse(JSON.stringify(data));
}

it('reads back what graphql-js executes, for random documents and data, over earlier writes and through a snapshot', () => {
  expectLogged('without its id, in place of one that is cached by id');
  fc.assert(
    fc.property(fc.array(operation, { minLength: 1, maxLength: 3 }), (operations) => {
      const cache = new NormalizedCache({ possibleTypes });
      for (const one of operations) {
        const data = execute(one);
        cache.write(one.text, one.variables, data);
        const restored = new NormalizedCache({
          possibleTypes,
          initialState: JSON.parse(JSON.stringify(cache.flush())),
        });
        for (const { data: read, partial } of [cache, restored].map((each) => each.read(one.text, one.variables))) {
          expect(JSON.stringify([read, partial], null, 1), one.text).toBe(JSON.stringify([data, false], null, 1));
        }
      }
    }),
    { seed: 1, numRuns: Number(process.env.ROUND_TRIPS ?? 300), endOnFailure: true },
  );
});
