import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import {
  astFromValue,
  extendSchema,
  getNamedType,
  getNullableType,
  getVariableValues,
  GraphQLBoolean,
  GraphQLNonNull,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isRequiredArgument,
  parse,
  print,
  printSchema,
  typeFromAST,
} from 'graphql';
import { createBuilder, typed, variable } from 'graphql-keel/builder';
import { plugin } from 'graphql-keel/codegen';
import { expect, it } from 'vitest';
import { githubSchema } from '../../bench/github.js';
import { readBundle } from '../../src/builder/read-bundle.js';
import { readSdl } from '../../src/builder/read-sdl.js';
import { compilerErrors, scratchFolder } from '../support/scratch.js';
import { problemsOf } from './blog.js';

const schema = githubSchema({ assumeValid: true });

async function bundle(config, usage = '') {
  const code = await plugin(schema, [], { emit: 'bundle', ...config });
  const folder = scratchFolder({ 'bundle.ts': code, 'usage.ts': usage });
  const { typeBundle } = await import(join(folder, 'bundle.ts'));
  return { typeBundle, errors: () => compilerErrors([join(folder, 'bundle.ts'), join(folder, 'usage.ts')]) };
}

/**
 * Draws selections. Every field has an alias of its own, since branches may not give one key two types. `given` collects
 * the values of the placeholders.
 */
function drawing(draw, { statesTypes }) {
  let names = 0;
  const given = {};
  const oneIn = (count) => draw(fc.nat, count - 1) === 0;
  const some = (list, maxLength, minLength = 0) =>
    draw(() => fc.shuffledSubarray(list, { minLength, maxLength: Math.min(maxLength, list.length) }));
  const members = (all, depth, each) =>
    Object.fromEntries(
      [...new Set([...all.filter(isRequiredArgument), ...some(all, depth && 2)])].map(({ name, type }) => [
        name,
        each(type, depth),
      ]),
    );
  function value(wrapped, depth, part = value) {
    const type = getNullableType(wrapped);
    if (isListType(type)) return [part(type.ofType, depth)];
    if (isEnumType(type)) return some(type.getValues(), 1, 1)[0].name;
    if (isInputObjectType(type)) return members(Object.values(type.getFields()), Math.max(depth - 1, 0), part);
    return draw({ Int: fc.integer, Float: fc.integer, Boolean: fc.boolean }[type.name] ?? fc.string);
  }
  function placeholder(type, depth) {
    const name = `v${names++}`;
    given[name] = value(type, depth);
    return variable(name);
  }
  function mixed(type, depth, isTyped = oneIn(3)) {
    const drawn = oneIn(4) ? placeholder(type, depth) : value(type, depth, mixed);
    return isTyped ? typed(String(type), drawn) : drawn;
  }
  const argument = (type, depth) => mixed(type, depth, statesTypes || oneIn(3));
  const condition = () => ({ if: mixed(new GraphQLNonNull(GraphQLBoolean), 0) });
  const onFragment = (isRoot) => ({ $directives: { skip: oneIn(3) && condition(), defer: !isRoot && oneIn(3) } });

  function selection(type, depth, isRoot = false) {
    if (isLeafType(type)) return {};
    const all = Object.values(type.getFields?.() ?? {}).filter(
      (field) => depth || isLeafType(getNamedType(field.type)),
    );
    const result = { __typename: true };
    for (const field of some(all, 3, Math.min(all.length, 1))) {
      result[`f${names++}`] = {
        $field: field.name,
        $args: members(field.args, 2, argument),
        ...(oneIn(2) && { $directives: { include: condition() } }),
        ...selection(getNamedType(field.type), Math.max(depth - 1, 0)),
      };
    }
    if (depth && isAbstractType(type)) {
      const branch = (one) => ({ ...selection(one, depth - 1), ...onFragment(), ...(oneIn(2) && { $computed: {} }) });
      result.$on = Object.fromEntries(some(schema.getPossibleTypes(type), 2).map((one) => [one.name, branch(one)]));
    }
    if (depth && type.name.endsWith('Connection') && type.getFields().edges)
      result.$nodes = selection(getNamedType(getNamedType(type.getFields().edges.type).getFields().node.type), 0);
    return oneIn(2) ? result : { $spread: [result, { ...result, ...onFragment(isRoot) }] };
  }
  return { given, root: (kind) => selection(schema.getRootType(kind), 3, true) };
}

const withDefer = extendSchema(
  schema,
  parse('directive @defer(if: Boolean! = true, label: String) on INLINE_FRAGMENT'),
  {
    assumeValid: true,
  },
);

function expectValid(document, given) {
  expect(problemsOf(document, withDefer)).toEqual([]);
  const [{ variableDefinitions = [] }] = parse(document.text).definitions;
  const variables = { ...document.encode(given), ...document.variables };
  expect(getVariableValues(schema, variableDefinitions, variables).errors).toBeUndefined();
}

it.each([
  ['a bundle', async () => createBuilder((await bundle()).typeBundle), false],
  ['no schema', () => createBuilder(), true],
])('random selections on GitHub’s schema always validate, built with %s', async (_name, create, statesTypes) => {
  const github = await create();
  fc.assert(
    fc.property(fc.gen(), fc.constantFrom('query', 'mutation'), (draw, kind) => {
      const { given, root } = drawing(draw, { statesTypes });
      const document = github[kind](root(kind));
      expectValid(document, given);
      expectValid(github.combine({ a: document, b: document }), given);
    }),
    { seed: 8, numRuns: 100, endOnFailure: true },
  );
});

it('random selections on GitHub’s schema validate as fragments of its SDL too', () => {
  const writer = createBuilder(printSchema(schema));
  const drawn = [];
  fc.assert(
    fc.property(fc.gen(), (draw) => {
      const { given, root } = drawing(draw, { statesTypes: false });
      const { text, variables } = writer.query(root('query'));
      const types = new Map(
        parse(text).definitions[0].variableDefinitions?.map((one) => [one.variable.name.value, one.type]),
      );
      const literal = (name) => print(astFromValue(variables[name], typeFromAST(schema, types.get(name))));
      drawn.push({ given, body: text.slice(text.indexOf('{')).replace(/\$(_\d+)/g, (_all, name) => literal(name)) });
    }),
    { seed: 9, numRuns: 40 },
  );
  const fragments = drawn.map(({ body }, index) => `fragment F${index} on Query ${body}`);
  const github = createBuilder([printSchema(schema), ...fragments].join('\n'));
  drawn.forEach(({ given }, index) => expectValid(github.query(github.fragments[`F${index}`]), given));
});

it('GitHub’s bundle is at most 40 KB gzipped, and its types check a nested query', { timeout: 60_000 }, async () => {
  const { typeBundle, errors } = await bundle(
    { scalars: { URI: 'string' } },
    `import { createBuilder, type DataOf } from 'graphql-keel/builder';
    import { typeBundle, type Schema } from './bundle.js';
    const github = createBuilder<Schema>(typeBundle);
    const document = github.query({
      repository: {
        $args: { owner: 'a', name: 'b' },
        issues: {
          $args: { first: 1, states: ['OPEN'] },
          $nodes: { timelineItems: { nodes: { $on: { IssueComment: { url: true } } } } },
        },
      },
      node: { $args: { id: 1 }, $on: { User: { login: true } } },
    });
    export const login = ({ node }: DataOf<typeof document>): string | undefined =>
      node?.__typename === 'User' ? node.login : node?.id;
    // @ts-expect-error
    github.query({ node: { $args: { id: 1 }, $on: { User: { logn: true } } } });`,
  );
  expect(gzipSync(JSON.stringify(typeBundle), { level: 9 }).length).toBeLessThanOrEqual(40_000);
  expect(errors()).toBe('');
});

it('GitHub’s bundle holds all that its SDL does', async () => {
  const plain = (members) =>
    Object.fromEntries([...(members ?? [])].map(([name, { type, args }]) => [name, { type, args: plain(args) }]));
  const fromBundle = readBundle((await bundle()).typeBundle);
  const fromSdl = readSdl(printSchema(schema));
  expect(new Set(fromBundle.keys())).toEqual(new Set(['schema', ...fromSdl.keys()]));
  for (const [name, { kind, members, related }] of fromSdl) {
    const expected = plain(members);
    if (/type|interface/.test(kind))
      for (const field of Object.values(expected)) field.type = field.type.replace(/\W/g, '');
    const found = fromBundle.get(name);
    expect([name, found.kind, plain(found.members)]).toEqual([name, kind, expected]);
    if (kind !== 'directive') expect(found.related.join()).toBe(related.join());
  }
});

it('a bundle can be pruned to chosen root fields', async () => {
  const { typeBundle } = await bundle({ rootFields: ['Query.license'] });
  const github = createBuilder(typeBundle);
  expect(JSON.stringify(typeBundle).length).toBeLessThan(2000);
  expect(problemsOf(github.query({ license: { $args: { key: 'mit' }, name: true } }), schema)).toEqual([]);
  expect(() => github.query({ viewer: { login: true } })).toThrow('no such field');
  await expect(bundle({ rootFields: ['license'] })).rejects.toThrow('lists license, which is not a root field');
});
