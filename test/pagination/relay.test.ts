import { createBuilder, variable } from 'graphql-keel/builder';
import { watchQuery } from 'graphql-keel/cache';
import { PaginationError, relay } from 'graphql-keel/pagination';
import { describe, expect, it, vi } from 'vitest';
import { blogClient } from '../builder/blog.js';
import { typeBundle } from '../builder/generated/bundle.js';
import { typeDefs } from '../builder/type-defs.js';

const blog = createBuilder(typeBundle);
const title = blog.transform('Post', { title: true }, (post) => post.title);
const two = { $args: { first: 2 }, $nodes: title };
const $args = { id: 'person-1' };

async function load(document, variables, overrides) {
  const { api, sent } = blogClient(overrides);
  return { data: await api.request(document, variables), sent, ...relay(api) };
}

describe('refetch', () => {
  it('reloads one Node with the same selection, placeholders and computed fields', async () => {
    const person = blog.compute(
      'Person',
      { nickname: { $args: { upper: variable('upper') } } },
      { size: ({ nickname }) => nickname.length },
    );
    const { data, sent, refetch } = await load(blog.query({ type: true, people: person }), { upper: true });
    expect(await refetch(data.people[1])).toMatchObject({ id: 'person-2', nickname: 'SECOND', size: 6 });
    expect(sent[1].query).not.toMatch(/people|\btype\b/);
  });

  it('reloads a member of a union with its branch', async () => {
    const search = { $args: { text: '' }, $on: { Named: { name: true }, Post: { title: true } } };
    const { data, sent, refetch } = await load(blog.query({ search }));
    expect(await refetch(data.search[1])).toEqual({ __typename: 'Post', id: 'post-1', title: 'Post 1' });
    expect(sent).toHaveLength(2);
  });

  it('gives null for one that is gone, and refuses a copy and what is no Node', async () => {
    const { data, refetch } = await load(blog.query({ people: { posts: two } }), {}, { node: null });
    expect(await refetch(data.people[0])).toBeNull();
    await expect(refetch({ ...data.people[0] })).rejects.toThrow('copy');
    await expect(refetch(data.people[0].posts)).rejects.toThrow('not a Node');
  });
});

describe('fetchNextPage and fetchAllPages', () => {
  it('keep the size, the arguments and the fields, and results stay plain', async () => {
    const posts = { $args: { first: variable('size'), where: { kind: 'PUBLISHED' } }, $nodes: title };
    const { data, sent, fetchNextPage } = await load(blog.query({ list: { $field: 'posts', ...posts }, type: true }), {
      size: 3,
    });
    expect(JSON.parse(JSON.stringify(data))).toStrictEqual(data);
    expect(Reflect.ownKeys(data.list)).toEqual(['pageInfo', 'edges']);
    const next = await fetchNextPage(data.list);
    expect(next).toEqual(['Post 7']);
    expect(await fetchNextPage(next)).toEqual([]);
    expect(sent).toHaveLength(2);
  });

  it('reach a nested connection through its nearest Node, with the rest pruned', async () => {
    const friend = { name: true, archive: { posts: two } };
    const { data, sent, fetchAllPages } = await load(blog.query({ person: { $args, born: true, friend } }));
    expect(await fetchAllPages(data.person.friend.archive.posts)).toEqual([3, 4, 5, 6, 7].map((n) => `Post ${n}`));
    expect(sent).toHaveLength(4);
    expect(Object.values(sent[1].variables)).toEqual(['person-2', 2, 'at-post-2']);
    expect(sent[1].query).not.toMatch(/born|friend|\bname/);
  });

  it('go backward when the connection was asked for with last', async () => {
    const { data, fetchAllPages } = await load(blog.query({ posts: { $args: { last: 3 }, $nodes: title } }));
    expect(await fetchAllPages(data.posts)).toEqual(['Post 4', 'Post 3', 'Post 2', 'Post 1']);
  });

  it('work on a part of a combined result', async () => {
    const { data, fetchNextPage } = await load(
      blog.combine({ a: blog.query({ posts: two }), b: blog.query({ type: true }) }),
    );
    expect(await fetchNextPage(data.a.posts)).toEqual(['Post 3', 'Post 4']);
  });

  it('keep arguments and variables that the caller changes later', async () => {
    const where = { kind: 'PUBLISHED' };
    for (const bound of [true, false]) {
      where.kind = 'PUBLISHED';
      const posts = { $args: { first: 2, where: bound ? where : variable('where') }, $nodes: title };
      const { data, fetchNextPage } = await load(blog.query({ posts }), bound ? {} : { where });
      where.kind = 'DRAFT';
      expect(await fetchNextPage(data.posts)).toEqual(['Post 5', 'Post 7']);
    }
  });

  it('keep the variables of a watched query', async () => {
    const { api } = blogClient();
    const posts = api.makeQuery(blog.query({ posts: { $args: { first: variable('size') }, $nodes: title } }));
    const observer = watchQuery(posts, { variables: { size: 1 } });
    const stop = observer.subscribe(() => undefined);
    await vi.waitFor(() => expect(observer.state.data).toBeDefined());
    expect(await relay(api).fetchNextPage(observer.state.data.posts)).toEqual(['Post 2']);
    stop();
  });

  it('go on from a connection that was transformed into a list, with such lists', async () => {
    const titles = blog.transform('PostConnection', { $nodes: { title: true } }, ({ edges }) =>
      edges.map(({ node }) => node.title),
    );
    const person = blog.transform('Person', { posts: { ...titles, $args: { first: 2 } } }, ({ posts }) => posts);
    const { data, fetchNextPage, fetchAllPages } = await load(blog.query({ person: { ...person, $args } }));
    const second = await fetchNextPage(data.person);
    expect([data.person, second]).toEqual([
      ['Post 1', 'Post 2'],
      ['Post 3', 'Post 4'],
    ]);
    expect(await fetchAllPages(second)).toEqual(['Post 5', 'Post 6', 'Post 7']);
  });

  it('give the same page when asked twice', async () => {
    const { data, fetchNextPage } = await load(blog.query({ posts: two }));
    const second = await fetchNextPage(data.posts);
    expect(await Promise.all([fetchNextPage(second), fetchNextPage(second)])).toEqual(
      Array(2).fill(['Post 5', 'Post 6']),
    );
  });

  it.each([
    ['has no node field', typeDefs.replace('node(id: ID!): Node', '')],
    ['is a Node itself, as on GitHub', typeDefs.replace('type Root {', 'type Root implements Node { id: ID!')],
  ])('work where the root %s', async (_case, sdl) => {
    const { data, fetchNextPage } = await load(createBuilder(sdl).query({ posts: two, person: { $args, posts: two } }));
    expect(Object.keys(data)).toEqual(['posts', 'person']);
    for (const { posts } of [data, data.person]) expect(await fetchNextPage(posts)).toEqual(['Post 3', 'Post 4']);
  });

  it.each([
    ['go A, B, A', ({ after }) => (after === 'A' ? 'B' : 'A'), 2],
    ['stand still', () => 'A', 1],
    ['become null', ({ after }) => (after ? null : 'A'), 1],
  ])('give each good page and then throw, when cursors %s from call to call', async (_case, cursor, good) => {
    const posts = (args) => ({
      edges: [{ cursor: '', node: { id: '1', title: 'Again' } }],
      pageInfo: { hasNextPage: true, hasPreviousPage: false, endCursor: cursor(args) },
    });
    const { data, fetchNextPage } = await load(blog.query({ posts: two }), {}, { posts });
    let page = data.posts;
    for (let count = 0; count < good; count++) expect((page = await fetchNextPage(page))).toEqual(['Again']);
    await expect(fetchNextPage(page)).rejects.toThrow(PaginationError);
  });

  it('never run a mutation again, nor a list whose items have no id', async () => {
    const feed = await load(blog.mutation({ feed: { $nodes: title } }));
    await expect(feed.fetchNextPage(feed.data.feed)).rejects.toThrow('mutation is not run again');
    const pets = await load(blog.query({ person: { $args, pets: { $on: { Dog: { posts: two } } } } }));
    await expect(pets.fetchNextPage(pets.data.person.pets[0].posts)).rejects.toThrow('not Nodes');
    expect([feed.sent.length, pets.sent.length]).toEqual([1, 1]);
  });

  it.each([
    ['go A, B, A', ({ after }) => (after === 'A' ? 'B' : 'A')],
    ['stand still', () => 'A'],
    ['are null', () => null],
  ])('throw when cursors %s', async (_case, cursor) => {
    const posts = (args) => ({
      edges: [],
      pageInfo: { hasNextPage: true, hasPreviousPage: false, endCursor: cursor(args) },
    });
    const { data, fetchNextPage } = await load(blog.query({ posts: two }), {}, { posts });
    await expect(fetchNextPage(data.posts)).rejects.toThrow(PaginationError);
  });
});
