import { createBuilder } from 'graphql-keel/builder';
import { expect, it } from 'vitest';
import { blogClient } from './blog.js';
import { fragmentDefs } from './fragment-defs.js';
import { typeDefs } from './type-defs.js';

const blog = createBuilder(typeDefs + fragmentDefs);
const $args = { id: 'person-1' };

it('lists the SDL’s fragments as selections', () => {
  expect(Object.keys(blog.fragments)).toEqual(['Profile', 'Title', 'Hit', 'Name']);
  expect(blog.fragments.Title).toEqual({ heading: { $field: 'title' }, kind: true });
  expect(createBuilder().fragments).toEqual({});
});

it('keeps their nested fragments, aliases, arguments, variables and directives', async () => {
  const document = blog.query({ person: { $args, ...blog.fragments.Profile } });
  const { api } = blogClient();
  const posts = { totalCount: 3, nodes: [{ id: 'post-2', heading: 'Post 2', kind: 'DRAFT' }] };
  const pets = [{ __typename: 'Dog' }, { __typename: 'Cat', lives: 9 }];
  expect(await api.request(document, { count: 1, full: false })).toEqual({
    person: { id: 'person-1', name: 'first', loud: 'FIRST', posts, pets },
  });
  expect((await api.request(document, { full: true })).person.born).toBe('2000-01-02T00:00:00.000Z');
});

it('takes them wherever a selection goes', async () => {
  const { Hit, Title } = blog.fragments;
  const length = blog.transform('Post', Title, ({ heading }) => heading.length);
  const selection = { search: { $args: { text: '' }, $spread: [Hit] }, posts: { $args: { first: 1 }, nodes: length } };
  expect(await blogClient().api.request(blog.query(selection))).toEqual({
    search: [
      { __typename: 'Person', name: 'first' },
      { __typename: 'Post', id: 'post-1', heading: 'Post 1', kind: 'PUBLISHED' },
      { __typename: 'Dog', name: 'Rex' },
    ],
    posts: { nodes: [6] },
  });
});

it('sends every kind of literal as a variable', () => {
  const { query, fragments } = createBuilder(`${typeDefs}
    fragment F on Root { echo(text: "a\\"}", ratio: -1.5e3, kinds: [DRAFT], kind: null, json: { big: 9007199254740993 }) }`);
  expect(Object.values(query(fragments.F).variables)).toEqual([
    'a"}',
    -1500,
    ['DRAFT'],
    null,
    { big: '9007199254740993' },
  ]);
});

it.each([
  ['fragment A on Post { ...Titel }', 'fragments.A.Titel: there is no such fragment. Did you mean Title?'],
  ['fragment A on Post { ...B } fragment B on Post { ...A }', 'fragments.A: this fragment spreads itself'],
  ['fragment A on Post { id } fragment A on Post { title }', 'two fragments of this name'],
  ['fragment A($n: Int) on Post { id }', "takes no fragment's arguments"],
  ['fragment A on Post { titel }', 'Did you mean title?'],
])('refuses %s, and only when it is used', (text, message) => {
  const { query, fragments } = createBuilder(`${typeDefs}${fragmentDefs}${text}`);
  expect(query({ posts: { nodes: fragments.Title } }).text).toBe('query{posts{nodes{heading:title kind id}}}');
  expect(() => query({ posts: { nodes: fragments.A } })).toThrow(message);
});

it('takes a scalar that the SDL uses without declaring it', () => {
  const { query } = createBuilder('type Query { at(zone: Zone!, range: Range): [Instant] } input Range { from: Day }');
  const document = query({ at: { $args: { zone: { offset: 1 }, range: { from: 2 } } } });
  expect(document.text).toBe('query($_0:Zone!,$_1:Range){at(zone:$_0,range:$_1)}');
  expect(document.decode({ at: [{ seconds: 1 }] })).toEqual({ at: [{ seconds: 1 }] });
});
