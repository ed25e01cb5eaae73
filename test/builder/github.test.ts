import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import {
  getNamedType,
  getNullableType,
  getVariableValues,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isRequiredArgument,
  parse,
  printSchema,
} from 'graphql';
import { createBuilder } from 'graphql-keel/builder';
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

/** Draws selections. Every field has an alias of its own, since branches may not give one key two types. */
function drawing(draw) {
  let aliases = 0;
  const some = (list, maxLength, minLength = 0) =>
    draw(() => fc.shuffledSubarray(list, { minLength, maxLength: Math.min(maxLength, list.length) }));
  const members = (all, depth) =>
    Object.fromEntries(
      [...all.filter(isRequiredArgument), ...some(all, depth && 2)].map(({ name, type }) => [name, value(type, depth)]),
    );
  function value(wrapped, depth) {
    const type = getNullableType(wrapped);
    if (isListType(type)) return [value(type.ofType, depth)];
    if (isEnumType(type)) return some(type.getValues(), 1, 1)[0].name;
    if (isInputObjectType(type)) return members(Object.values(type.getFields()), Math.max(depth - 1, 0));
    return draw({ Int: fc.integer, Float: fc.integer, Boolean: fc.boolean }[type.name] ?? fc.string);
  }
  return function selection(type, depth) {
    if (isLeafType(type)) return {};
    const all = Object.values(type.getFields?.() ?? {}).filter(
      (field) => depth || isLeafType(getNamedType(field.type)),
    );
    const result = { __typename: true };
    for (const field of some(all, 3, Math.min(all.length, 1))) {
      result[`f${aliases++}`] = {
        $field: field.name,
        $args: members(field.args, 2),
        ...(draw(fc.boolean) && { $directives: { include: { if: true } } }),
        ...selection(getNamedType(field.type), Math.max(depth - 1, 0)),
      };
    }
    if (depth && isAbstractType(type)) {
      const branches = some(schema.getPossibleTypes(type), 2);
      result.$on = Object.fromEntries(branches.map((branch) => [branch.name, selection(branch, depth - 1)]));
    }
    if (depth && type.name.endsWith('Connection') && type.getFields().edges)
      result.$nodes = selection(getNamedType(getNamedType(type.getFields().edges.type).getFields().node.type), 0);
    return draw(fc.boolean) ? result : { $spread: [result, result] };
  };
}

it('random selections on GitHub’s schema always validate, with their variables', async () => {
  const github = createBuilder((await bundle()).typeBundle);
  fc.assert(
    fc.property(fc.gen(), fc.constantFrom('query', 'mutation'), (draw, kind) => {
      const document = github[kind](drawing(draw)(schema.getRootType(kind), 3));
      expect(problemsOf(document, schema)).toEqual([]);
      const [{ variableDefinitions = [] }] = parse(document.text).definitions;
      expect(getVariableValues(schema, variableDefinitions, document.variables).errors).toBeUndefined();
    }),
    { seed: 8, numRuns: 200, endOnFailure: true },
  );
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
