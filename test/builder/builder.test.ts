import { graphql } from 'graphql';
import { createBuilder, typed, variable } from 'graphql-keel/builder';
import { describe, expect, it, vi } from 'vitest';
import { rejection } from '../support/async.js';
import { blogClient, problemsOf, schema } from './blog.js';
import { typeBundle } from './generated/bundle.js';
import { typeDefs } from './type-defs.js';

const first = { $args: { id: 'person-1' } };

describe.each([
  ['a bundle', typeBundle],
  ['SDL', typeDefs],
  ['SDL with a byte-order mark and CRLF', `\ufeff${typeDefs.replaceAll('\n', '\r\n')}`],
])('a builder made from %s', (_source, source) => {
  const blog = createBuilder(source);
  const run = (selection, variables) => blogClient().api.request(blog.query(selection), variables);

  it('selects nested fields under aliases, and adds id to a Node', async () => {
    const person = { ...first, loud: { $field: 'nickname', $args: { upper: true } }, born: false, grid: true };
    expect(await run({ who: { $field: 'person', ...person, friend: { name: true } }, __typename: true })).toEqual({
      who: { id: 'person-1', loud: 'FIRST', grid: [[1, 2], null], friend: { id: 'person-2', name: 'second' } },
      __typename: 'Root',
    });
  });

  it('narrows unions and interfaces by __typename', async () => {
    const search = { $args: { text: '' }, $on: { Named: { name: true }, Post: { title: true } } };
    const pets = { name: true, $on: { Cat: { lives: true } } };
    expect(await run({ search, person: { ...first, pets } })).toEqual({
      search: [
        { __typename: 'Person', name: 'first' },
        { __typename: 'Post', id: 'post-1', title: 'Post 1' },
        { __typename: 'Dog', name: 'Rex' },
      ],
      person: {
        id: 'person-1',
        pets: [
          { __typename: 'Dog', name: 'Rex' },
          { __typename: 'Cat', name: 'Tom', lives: 9 },
        ],
      },
    });
  });

  it('merges fragments that nest and that select one field with equal arguments', async () => {
    const titles = blog.fragment('Person', { posts: { $args: { first: 1 }, nodes: { title: true } } });
    const kinds = blog.fragment('Person', { $spread: [titles], posts: { $args: { first: 1 }, nodes: { kind: true } } });
    const { person } = await run({ person: { ...first, $spread: [kinds, titles] } });
    expect(person.posts).toEqual({ nodes: [{ id: 'post-1', title: 'Post 1', kind: 'PUBLISHED' }] });
  });

  it('writes out the connection shorthand', async () => {
    expect(await run({ posts: { $args: { first: 1 }, totalCount: true, $nodes: { title: true } } })).toEqual({
      posts: {
        totalCount: 7,
        edges: [{ cursor: 'at-post-1', node: { id: 'post-1', title: 'Post 1' } }],
        pageInfo: { hasNextPage: true, hasPreviousPage: false, startCursor: 'at-post-1', endCursor: 'at-post-1' },
      },
    });
  });

  it('applies directives, with placeholders too', async () => {
    const name = { $directives: { include: { if: variable('named') }, cached: { seconds: 5 } } };
    const selection = { person: { ...first, name, born: { $directives: { skip: { if: true }, cached: true } } } };
    expect(await run(selection, { named: true })).toEqual({ person: { id: 'person-1', name: 'first' } });
    expect(await run(selection, { named: false })).toEqual({ person: { id: 'person-1' } });
  });

  it('takes variables inside input objects and lists, and keeps other values out of the text', async () => {
    const where = { name: 'a', kinds: ['DRAFT', variable('kind')], and: { posts: { title: variable('title') } } };
    const document = blog.query({ echo: { $args: { where } } });
    expect(document.text).toBe(
      'query($_0:String,$_1:Kind!,$kind:Kind!,$title:String){echo(where:{name:$_0,kinds:[$_1,$kind],and:{posts:{title:$title}}})}',
    );
    const echoed = async (variables) => (await blogClient().api.request(document, variables)).echo.where;
    expect(await echoed({ kind: 'type', title: 'T' })).toMatchObject({
      name: 'a',
      kinds: ['DRAFT', 'type'],
      and: [{ posts: { title: 'T' } }],
    });
    expect((await echoed({ kind: 'type' })).and[0].posts).toEqual({});
    expect((await rejection(echoed({}))).message).toBe('variables.kind: this variable is required.');
  });

  it('takes a stated type that is the argument’s own, or stricter', () => {
    const $args = { limit: typed('Int', 1), where: { name: typed('String!', variable('name')) } };
    const document = blog.query({ people: { $args, name: true } });
    expect(document.text).toBe('query($_0:Int,$name:String!){people(limit:$_0,where:{name:$name}){name id}}');
    expect(problemsOf(document)).toEqual([]);
  });

  it('puts directives on spreads and branches, and runs nothing of one that is left out', async () => {
    const $directives = { include: { if: variable('full') } };
    const loud = blog.compute('Person', { name: true }, { loud: ({ name }) => name.toUpperCase() });
    const cat = blog.compute('Cat', { lives: true }, { left: ({ lives }) => lives.toFixed() });
    const pets = { $on: { Cat: { ...cat, $directives: { skip: { if: variable('brief') } } } } };
    const selection = { person: { ...first, $spread: [{ ...loud, $directives }], pets } };
    expect(await run(selection, { full: true, brief: false })).toEqual({
      person: {
        id: 'person-1',
        name: 'first',
        loud: 'FIRST',
        pets: [{ __typename: 'Dog' }, { __typename: 'Cat', lives: 9, left: '9' }],
      },
    });
    expect(await run(selection, { full: false, brief: true })).toStrictEqual({
      person: { id: 'person-1', pets: [{ __typename: 'Dog' }, { __typename: 'Cat' }] },
    });
  });

  it('builds @defer and @stream, and computes a deferred part once it has arrived', () => {
    const loud = blog.compute('Person', { name: true }, { loud: ({ name }) => name.toUpperCase() });
    const later = { ...loud, $directives: { defer: { label: 'a") {' } } };
    const document = blog.query({ people: { $directives: { stream: { initialCount: 1 } }, $spread: [later] } });
    expect(document.text).toBe(
      'query($_0:Int){people@stream(initialCount:$_0){id ...@defer(label:"a\\") {"){name id}}}',
    );
    expect(document.decode({ people: [{ id: '1' }, { id: '2', name: 'b' }] })).toEqual({
      people: [{ id: '1' }, { id: '2', name: 'b', loud: 'B' }],
    });
  });

  it('passes over parts that are false or undefined', () => {
    const $directives = { include: undefined, cached: false };
    const type = { $args: undefined, $directives };
    expect(blog.query({ $spread: [false, undefined, { type }] }).text).toBe('query{type}');
  });

  it('builds named mutations and subscriptions', async () => {
    const { api, sent } = blogClient();
    const publish = blog.mutation({ publish: { $args: { input: variable('post') }, kind: true } }, 'Publish');
    expect(await api.createMutation(publish)({ post: { title: 'New' } })).toEqual({ id: 'post-new', kind: 'DRAFT' });
    expect(sent[0].operationName).toBe('Publish');
    expect(problemsOf(blog.subscription({ published: { $args: { kind: 'DRAFT' }, title: true } }))).toEqual([]);
  });

  it.each([
    [{ persn: { name: true } }, 'query.persn: there is no such field on Root. Did you mean person?'],
    [{ person: { ...first, friend: { nme: true } } }, /^query\.person\.friend\.nme: .* Did you mean name\?/],
    [{ person: { ...first, constructor: true } }, 'no such field on Person'],
    [{ person: { name: true } }, 'query.person.$args.id: this argument is required.'],
    [{ person: { $args: { id: null }, name: true } }, 'query.person.$args.id: this cannot be null.'],
    [{ people: { $args: { limt: 1 }, name: true } }, /^query\.people\.\$args\.limt: .* Did you mean limit\?/],
    [{ people: { $args: { limit: '1' }, name: true } }, 'query.people.$args.limit: this is no Int.'],
    [{ echo: { $args: { kinds: ['DRAFT', 'draft'] } } }, /^query\.echo\.\$args\.kinds\.1: .* Did you mean DRAFT\?/],
    [{ echo: { $args: { where: { not: { nam: '' } } } } }, /^query\.echo\.\$args\.where\.not\.nam: .* mean name\?/],
    [{ echo: { $args: { json: { name: variable('name') } } } }, 'a variable cannot be part of a Json'],
    [{ people: { $arg: {}, name: true } }, 'Did you mean $args?'],
    [{ type: { length: true } }, 'query.type.length: there is no such field'],
    [{ posts: true }, 'query.posts: select some fields of PostConnection.'],
    [{ type: { $directives: { cachd: true } } }, 'Did you mean @cached?'],
    [{ search: { $args: { text: '' }, $on: { Cat: { name: true } } } }, 'a Found is never a Cat.'],
    [{ search: { $args: { text: '' }, $on: { Persn: { name: true } } } }, 'Did you mean Person?'],
    [{ 'a{b': { $field: 'type' } }, 'query.a{b: this key cannot be an alias'],
    ['{ type }', 'query: the builder takes an object of fields, not GraphQL text'],
    [{ type: 1 }, 'query.type: a number selects nothing'],
    [{ echo: { $args: { kind: variable('x'), text: variable('x') } } }, 'x cannot be both Kind and String'],
    [
      { posts: { $spread: [{ $args: { first: 1 }, totalCount: true }] } },
      'query.posts: $field and $args go on fields.',
    ],
    [{ people: { $spread: [{ $directives: { cached: true }, name: true }] } }, 'go on fields'],
    [{ people: { $on: { Person: { $args: {}, name: true } } } }, 'go on fields'],
    [{ people: { $directives: { defer: true }, name: true } }, 'query.people.@defer: this cannot go on a field.'],
    [{ $directives: { defer: true }, type: true }, 'not on an operation'],
    [{ $spread: [{ $directives: { defer: { label: variable('x') } }, type: true }] }, 'only a fixed label'],
    [{ $spread: [{ $directives: { defer: true } }] }, 'query: select some fields of Root.'],
    [{ echo: { $args: { where: { nam: variable('x') } } } }, /^query\.echo\.\$args\.where\.nam: .* mean name\?/],
    [{ echo: { $args: { where: { name: variable('x'), kinds: ['draft'] } } } }, 'Did you mean DRAFT?'],
    [{ echo: { $args: { text: [variable('x')] } } }, 'cannot be part of a String'],
    [{ person: { $args: { id: typed('ID', '1') }, name: true } }, 'the type here is ID!, not ID.'],
    [{ echo: { $args: { where: { kinds: typed('[Kind]', []) } } } }, 'the type here is [Kind!], not [Kind].'],
    [{}, 'query: select some fields of Root.'],
  ])('refuses wrong selection %#, with its path', (selection, message) => {
    expect(() => blog.query(selection)).toThrow(message);
  });
});

const blog = createBuilder(typeBundle);

describe('argument values', () => {
  const echo = ($args) => blog.query({ echo: { $args } });

  it('arrive unchanged, and never change the text', async () => {
    const text = 'a "quote", a \\ backslash,\na line } { and $_0 # ...';
    const $args = { kind: 'DRAFT', kinds: ['type', 'PUBLISHED'], text, json: { $args: 1, $field: text }, ratio: 0.5 };
    const where = { name: text, kinds: ['PUBLISHED'], posts: { kind: 'DRAFT' } };
    expect(await blogClient().api.request(echo({ ...$args, where }))).toEqual({ echo: { ...$args, where } });
    expect(echo({ ...$args, where }).text).toBe(
      echo({ kind: null, kinds: [], text: '', json: 1, ratio: 1, where: {} }).text,
    );
  });

  it('get a variable each, where two fields take a `where` of different types', () => {
    const document = blog.query({
      people: { $args: { where: { name: 'a' } }, name: true },
      posts: { $args: { where: { title: 'b' } }, totalCount: true },
    });
    expect(problemsOf(document)).toEqual([]);
    expect(Object.values(document.variables)).toEqual([{ name: 'a' }, { title: 'b' }]);
  });

  it('are copied, so that a later change does not reach the document', () => {
    const where = { kinds: ['DRAFT'] };
    const document = echo({ where });
    where.kinds.push('PUBLISHED');
    expect(Object.values(document.variables)).toEqual([{ kinds: ['DRAFT'] }]);
  });

  it('stay each document’s own, under one text and name', async () => {
    const { api } = blogClient();
    for (const text of ['a', 'b'])
      expect(
        await api.request(blog.query({ echo: { $args: { text } } }, 'Echo'), {}, { operationName: 'Echo' }),
      ).toMatchObject({ echo: { text } });
  });

  it('are checked before sending when they fill a placeholder, and never shown', async () => {
    const { api, sent } = blogClient();
    const find = api.makeQuery(blog.query({ person: { $args: { id: variable('id') }, name: true } }));
    expect((await rejection(find({}))).message).toBe('variables.id: this variable is required.');
    expect((await rejection(find({ id: { secret: 1 } }))).message).toBe('variables.id: this is no ID.');
    expect((await rejection(find({ id: '1', _0: 2 }))).message).toContain('no such variable');
    expect(sent).toEqual([]);
    expect((await find({ id: 'person-2' })).person.name).toBe('second');
  });

  it('may be left out where the argument has a default', async () => {
    const document = blog.query({ people: { $args: { limit: variable('limit') }, name: true } });
    expect((await blogClient().api.request(document)).people).toHaveLength(2);
    expect((await blogClient().api.request(document, { limit: 1 })).people).toHaveLength(1);
  });

  it('are refused when circular, as is a circular selection', () => {
    const where = {};
    where.not = where;
    expect(() => echo({ where })).toThrow('circular');
    const friend = { name: true };
    friend.friend = friend;
    expect(() => blog.query({ people: friend })).toThrow('circular');
  });

  it('go to any other client beside the text', async () => {
    const { text, variables } = echo({ kind: 'DRAFT' });
    const rootValue = { echo: ({ kind }) => kind };
    expect(await graphql({ schema, source: text, variableValues: variables, rootValue })).toEqual({
      data: { echo: 'DRAFT' },
    });
  });
});

describe('computed fields and transforms', () => {
  it('run from the deepest up, through lists and branches', async () => {
    const cat = blog.transform('Cat', { lives: true }, ({ lives }) => `${lives} lives`);
    const born = { $transform: (text) => new Date(text).getUTCFullYear() };
    const person = blog.compute(
      'Person',
      { born, pets: { name: true, $on: { Cat: cat } } },
      { summary: ({ born, pets }) => [born, pets[0].name, pets[1]].join() },
    );
    const summary = blog.transform('Person', person, (value) => value.summary);
    const loud = blog.transform('Person', summary, (text) => text.toUpperCase());
    expect(await blogClient().api.request(blog.query({ people: loud }))).toEqual({
      people: ['2000,REX,9 LIVES', ',REX,9 LIVES'],
    });
  });

  it('compute a field once however it is reached, and may build on the field that they replace', async () => {
    const marked = blog.compute('Person', { name: true }, { name: ({ name }) => `${name}!` });
    const twice = blog.compute('Person', marked, { name: ({ name }) => `${name}?` });
    const { people } = await blogClient().api.request(
      blog.query({ people: { $spread: [marked, { ...marked }, twice] } }),
    );
    expect(people[0].name).toBe('first!?');
  });

  it('give an object its outermost transform', async () => {
    const inner = blog.transform('Person', { name: true }, () => 'inner');
    for (const selection of [{ $spread: [inner] }, { $on: { Person: inner } }]) {
      const people = blog.transform('Person', selection, ({ name }) => name);
      expect(await blogClient().api.request(blog.query({ people }))).toEqual({ people: ['first', 'second'] });
    }
  });

  it('are skipped under a null', async () => {
    const step = vi.fn();
    const friend = blog.transform('Person', blog.compute('Person', { name: true }, { step }), step);
    const document = blog.query({ person: { $args: { id: 'person-2' }, friend, born: { $transform: step } } });
    expect(await blogClient().api.request(document)).toEqual({ person: { id: 'person-2', friend: null, born: null } });
    expect(step).not.toHaveBeenCalled();
  });

  it('leave the selection that they extend as it was', () => {
    const base = blog.fragment('Person', { name: true });
    expect(Object.isFrozen(blog.compute('Person', base, { one: () => 1 }))).toBe(true);
    expect(base).toEqual({ name: true });
  });

  it('leave the reply as it came in raw’s wireData, even if they work in place', async () => {
    const person = blog.compute('Person', { grid: { $transform: (grid) => grid.reverse() } }, { one: () => 1 });
    const method = blogClient().api.makeQuery(blog.query({ person: { ...first, ...person } }));
    const { data, wireData } = await method.raw();
    expect(data).toEqual({ person: { id: 'person-1', grid: [null, [1, 2]], one: 1 } });
    expect(wireData).toEqual({ person: { id: 'person-1', grid: [[1, 2], null] } });
  });

  it('reject the call when they throw', async () => {
    const document = blog.query({ people: blog.transform('Person', { name: true }, ({ name }) => name.x.y) });
    expect(await rejection(blogClient().api.request(document))).toBeInstanceOf(TypeError);
  });
});

describe('combine', () => {
  const nameOf = (id) =>
    blog.query({ person: { $args: { id }, ...blog.transform('Person', { name: true }, ({ name }) => name) } });

  it('sends one request and splits the reply, also when root fields clash', async () => {
    const { api, sent } = blogClient();
    const inner = blog.combine({ b: nameOf(variable('id')), c: blog.query({ __typename: true }) });
    expect(await api.request(blog.combine({ a: nameOf('person-1'), inner }), { id: 'person-2' })).toEqual({
      a: { person: 'first' },
      inner: { b: { person: 'second' }, c: { __typename: 'Root' } },
    });
    expect(sent).toHaveLength(1);
  });

  it('keeps each document as it was built, with the branches at its root', async () => {
    const $args = { text: 'a' };
    const a = blog.query({ $on: { Root: { echo: { $args } } } });
    $args.text = 'b';
    expect(a.rootFields).toEqual(['echo']);
    expect(await blogClient().api.request(blog.combine({ a, b: blog.query({ echo: { $args } }) }))).toMatchObject({
      a: { echo: { text: 'a' } },
      b: { echo: { text: 'b' } },
    });
  });

  it('keeps the directives of fragments at a root', async () => {
    const $directives = { skip: { if: variable('brief') } };
    const a = blog.query({ $spread: [{ $directives, echo: { $args: { text: 'a' } } }] });
    const b = blog.query({ __typename: true, $on: { Root: { $directives, echo: { $args: { text: 'b' } } } } });
    const run = (brief) => blogClient().api.request(blog.combine({ a, b }), { brief });
    expect(await run(true)).toEqual({ a: {}, b: { __typename: 'Root' } });
    expect(await run(false)).toMatchObject({ a: { echo: { text: 'a' } }, b: { echo: { text: 'b' } } });
  });

  it('is refused by createQuery and createMutation, even with one root field', () => {
    const { api } = blogClient();
    expect(() => api.createQuery(blog.combine({ a: nameOf('1') }, 'Names'))).toThrow(
      new TypeError(
        "Names was made by combine, so it has no root field of its own for createQuery to resolve with. Define it with makeQuery, which resolves with each operation's result under its key.",
      ),
    );
    const feed = blog.mutation({ feed: { totalCount: true } });
    expect(() => api.createMutation(blog.combine({ feed }))).toThrow('Define it with makeMutation');
  });

  it('refuses to mix kinds, and to join nothing', () => {
    const mutation = blog.mutation({ feed: { totalCount: true } });
    expect(() => blog.combine({ query: nameOf('1'), mutation })).toThrow(
      'the query "query" and the mutation "mutation"',
    );
    expect(() => blog.combine({})).toThrow('combine was given no documents');
    expect(() => blog.combine()).toThrow('combine was given no documents');
    expect(() => blog.combine({ text: '{ type }' })).toThrow('"text", which is not a built document');
    const news = blog.subscription({ published: { $args: { kind: 'DRAFT' }, title: true } });
    expect(() => blog.combine({ news })).toThrow('"news", which is a subscription');
  });
});

it.each([
  [{ version: 2 }, 'a typeBundle of version 2, and this release reads version 1'],
  [undefined, 'neither SDL nor a typeBundle'],
  ['type Query {\n  a Int\n}', 'at 2:5'],
  ['type Query { a: Int', 'at 1:20'],
  ['type Query { a(b: Int = [1', 'at 1:27'],
  ['query { a }', 'defines no types'],
])('refuses %j as a schema', (source, message) => {
  expect(() => createBuilder(source).query({ a: true })).toThrow(message);
});
