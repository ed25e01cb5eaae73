import { createBuilder, typed, variable } from 'graphql-keel/builder';
import { NormalizedCache } from 'graphql-keel/cache';
import { paginate, PaginationError, relay } from 'graphql-keel/pagination';
import { describe, expect, it } from 'vitest';
import { rejection } from '../support/async.js';
import { blogClient, problemsOf } from './blog.js';

const blog = createBuilder();
const first = { $args: { id: typed('ID!', 'person-1') } };
const run = (selection, variables) => blogClient().api.request(blog.query(selection), variables);

it('sends each argument as a variable of its stated type, and adds no id', async () => {
  const loud = { $field: 'nickname', $args: { upper: typed(' Boolean ', true), unset: typed('Int', undefined) } };
  const document = blog.query({ person: { $args: { id: typed('ID!', variable('id')) }, loud } }, 'Loud');
  expect(document.text).toBe('query Loud($id:ID!,$_1:Boolean){person(id:$id){loud:nickname(upper:$_1)}}');
  const { api } = blogClient();
  expect(await api.createQuery(document)({ id: 'person-2' })).toEqual({ loud: 'SECOND' });
  expect((await rejection(api.request(document, {}))).message).toBe('variables.id: this variable is required.');
  expect((await rejection(api.request(document, { id: true }))).message).toBe('variables.id: this is no ID.');
});

it('lets a plugin extend an operation that is already built', async () => {
  const { selection } = blog.query({ person: { ...first, name: true } });
  expect(await run({ $spread: [selection, { person: { ...first, grid: true } }] })).toEqual({
    person: { name: 'first', grid: [[1, 2], null] },
  });
});

it('knows the standard directives, and takes any other with typed arguments', () => {
  const $directives = { include: { if: variable('all') }, cached: { seconds: typed('Int', 5) } };
  const document = blog.query({ type: { $directives } });
  expect(document.text).toBe('query($all:Boolean!,$_1:Int){type@include(if:$all)@cached(seconds:$_1)}');
});

it('runs computed fields and transforms, through lists and in combine', async () => {
  const person = blog.compute(
    'Person',
    { grid: { $transform: (grid) => grid.length } },
    { next: ({ grid }) => grid + 1 },
  );
  const people = blog.query({ people: blog.transform('Person', person, ({ next }) => next) });
  const name = blog.query({ person: { ...first, name: { $transform: (text) => `${text}!` } } });
  expect(await blogClient().api.request(blog.combine({ people, name }))).toEqual({
    people: { people: [3, 3] },
    name: { person: { name: 'first!' } },
  });
});

it.each([
  ['no cache', undefined],
  ['a cache', new NormalizedCache({ possibleTypes: { Named: ['Person', 'Dog'], Pet: ['Dog'] } })],
])('runs a branch’s functions on just the objects of its type or interface, with %s', async (_name, cache) => {
  const Named = blog.compute('Named', { name: true }, { loud: ({ name }) => name.toUpperCase() });
  const $on = { Named, Pet: { $computed: { isPet: () => true }, name: true }, Post: { title: { $transform: String } } };
  const document = blog.query({ search: { $args: { text: typed('String!', '') }, $on } });
  const { api, sent } = blogClient({}, { cache });
  for (const { search } of [await api.request(document), await api.request(document)]) {
    expect(search).toEqual([
      { __typename: 'Person', name: 'first', loud: 'FIRST' },
      { __typename: 'Post', title: 'Post 1' },
      { __typename: 'Dog', name: 'Rex', loud: 'REX', isPet: true },
    ]);
  }
  expect(sent).toHaveLength(cache ? 1 : 2);
});

it('adds nothing to a root that has branches', async () => {
  const published = { title: { $transform: (title) => `${title}!` } };
  const document = blog.subscription({ $on: { Subscription: { published } } });
  expect(problemsOf(document)).toEqual([]);
  expect(document.decode({ published: { title: 'a' } })).toEqual({ published: { title: 'a!' } });
});

describe('a variable inside an input object', () => {
  it.each([
    ['the whole', typed('PersonFilter', { name: variable('name'), kinds: ['type'] })],
    ['the whole and the variable', typed('PersonFilter', { name: typed('String', variable('name')), kinds: ['type'] })],
    ['each part', { name: typed('String', variable('name')), kinds: [typed('Kind!', 'type')] }],
  ])('is filled in by each call, with a type for %s', async (_name, where) => {
    const echo = { $args: { where } };
    const selection = { $spread: [{ echo }, { echo }] };
    expect(await run(selection, { name: 'a' })).toEqual({
      echo: { ratio: -1500, where: { name: 'a', kinds: ['type'] } },
    });
    expect(await run(selection, {})).toEqual({ echo: { ratio: -1500, where: { name: 'a "b" }', kinds: ['type'] } } });
    expect((await rejection(run(selection, { nme: 'a' }))).message).toContain(
      'variables.nme: there is no such variable',
    );
  });

  it('is checked against its stated type', async () => {
    const where = typed('PersonFilter', { name: typed('String!', variable('name')), kinds: [] });
    const problem = async (variables) => (await rejection(run({ echo: { $args: { where } } }, variables))).message;
    expect(await problem({})).toBe('variables.name: this variable is required.');
    expect(await problem({ name: 1 })).toBe('variables.name: this is no String.');
  });
});

it('pages with paginate, and says that Relay refetching needs a schema', async () => {
  const { api } = blogClient();
  const $args = { first: typed('Int', 4), after: typed('String', variable('after')) };
  const document = blog.query({ posts: { $args, $nodes: { id: true } } });
  const ids = [];
  for await (const { id } of paginate(api.makeQuery(document), {}).items()) ids.push(id);
  expect(ids).toHaveLength(7);

  const { posts } = await api.request(document);
  for (const attempt of [relay(api).fetchNextPage(posts), relay(api).refetch(posts.edges[0].node)]) {
    const error = await rejection(attempt);
    expect(error).toBeInstanceOf(PaginationError);
    expect(error.message).toContain('built with no schema');
  }
});

const circular = {};
circular.self = circular;

it.each([
  [{ a: { $args: { n: 5 } } }, /^query\.a\.\$args\.n: this argument has no type.* such as typed\('Int!', value\)\.$/],
  [{ a: { $args: { id: variable('id') } } }, "typed('ID!', variable('id'))"],
  [{ a: { $args: { where: { a: typed('Int', 1), b: 'secret' } } } }, "typed('SomeInput!', value)"],
  [{ a: { $args: { where: {} } } }, 'has no type'],
  [{ a: { $args: { where: null } } }, 'has no type'],
  [{ a: { $directives: { cached: { tags: ['a'] } } } }, "typed('[String!]', value)"],
  [{ a: { $args: { n: typed('Int!', '5') } } }, 'query.a.$args.n: this is no Int.'],
  [{ a: { $args: { n: typed('[Int!]', [null]) } } }, 'query.a.$args.n.0: this cannot be null.'],
  [{ a: { $args: { n: typed('Json', circular) } } }, 'circular'],
  [{ a: { $args: { n: typed('Int', variable('x')), m: typed('ID', variable('x')) } } }, 'cannot be both Int and ID'],
  [{ 'a b': true }, 'cannot be an alias'],
  [{ a: { $field: 'b{c}' } }, 'query.a.$field: this cannot be the name of a field.'],
  [{ a: { $field: ['b'] } }, 'cannot be the name of a field'],
  [{ a: { $args: { 'n:1)b(m': typed('Int', 1) } } }, 'cannot be the name of an argument'],
  [{ a: { $args: { where: { 'n:1}': typed('Int', 1) } } } }, 'cannot be the name of an input field'],
  [{ a: { $directives: { 'b c': true } } }, 'cannot be the name of a directive'],
  [{ a: { $on: { 'B{c}...on D': { e: true } } } }, 'cannot be the name of a type'],
  [{ a: { $on: { B: {} } } }, 'query.a: select some fields of B.'],
  [{ a: { $arg: {} } }, 'Did you mean $args?'],
  [{}, 'query: select some fields'],
])('refuses wrong selection %#, with its path', (selection, message) => {
  expect(() => blog.query(selection)).toThrow(message);
});

it.each([
  '',
  'Int!!',
  '[Int',
  'Int]',
  '[]',
  '!Int',
  '1D',
  'Int=1',
  'Int @a',
  'Int){a}#',
  'Int,$b:Int',
  'In t',
  'Ïnt',
  5,
])('refuses %j as a type', (type) => {
  expect(() => typed(type, 1)).toThrow('which is not a GraphQL type');
});

it('takes a copy of a typed value, and refuses one among a call’s variables', async () => {
  const kinds = ['DRAFT'];
  const document = blog.query({ echo: { $args: { kinds: typed('[ Kind! ]!', kinds) } } });
  kinds.push('type');
  expect(document.variables).toEqual({ _0: ['DRAFT'] });
  expect((await rejection(blogClient().api.open({ n: typed('Int', 1) }))).message).toContain('takes a plain value');
});
