import { SessionResetError } from 'graphql-keel';
import { paginate, PaginationError } from 'graphql-keel/pagination';
import { describe, expect, it } from 'vitest';
import { blogClient } from '../builder/blog.js';
import { rejection } from '../support/async.js';
import { TestClient } from '../support/client.js';

const POSTS = `query Posts($size: Int, $fromEnd: Int, $cursor: String, $until: String, $kind: Kind) {
  person(id: "person-1") {
    posts(first: $size, last: $fromEnd, after: $cursor, before: $until, kind: $kind) {
      edges { node { id } }
      pageInfo { hasNextPage endCursor hasPreviousPage startCursor }
    }
  }
}`;

async function collect(iterable, into = []) {
  for await (const value of iterable) into.push(value);
  return into;
}
const numbers = async (pages) => (await collect(pages.items())).map(({ id }) => Number(id.slice(5)));

/** A method whose replies are `reply(cursor)`. */
function scripted(reply, options) {
  const transport = async ({ variables }) => ({ data: reply(variables.after), status: 200, headers: new Headers() });
  const api = new TestClient(undefined, { transport, ...options });
  return {
    api,
    list: api.makeQuery('query ($after: String) { list(after: $after) { nodes pageInfo { hasNextPage endCursor } } }'),
  };
}
const page = (nodes, endCursor, hasNextPage = true) => ({ list: { nodes, pageInfo: { hasNextPage, endCursor } } });

describe('paginate', () => {
  it('changes only the cursor over four pages, with a filter and a size that is not named first', async () => {
    const { api, sent } = blogClient();
    expect(await numbers(paginate(api.makeQuery(POSTS), { size: 1, kind: 'PUBLISHED' }))).toEqual([1, 3, 5, 7]);
    expect(sent.map(({ variables }) => variables)).toEqual(
      [undefined, 'at-post-1', 'at-post-3', 'at-post-5'].map((cursor) => ({ size: 1, kind: 'PUBLISHED', cursor })),
    );
  });

  it('keeps the filter that it began with', async () => {
    const where = { kind: 'PUBLISHED' };
    const text = `query ($where: PostFilter, $after: String) {
      posts(first: 1, where: $where, after: $after) { nodes { id } pageInfo { hasNextPage endCursor } }
    }`;
    const ids = [];
    for await (const { id } of paginate(text, { where }, { client: blogClient().api }).items()) {
      ids.push(id);
      where.kind = 'DRAFT';
    }
    expect(ids).toEqual(['post-1', 'post-3', 'post-5', 'post-7']);
  });

  it.each([
    ['no pageInfo, beside a null', 'nodes { author { id } }', 'no pageInfo'],
    ['aliased nodes', 'list: nodes { id } pageInfo { hasNextPage endCursor }', 'neither nodes nor edges'],
    ['edges with no node', 'edges { cursor } pageInfo { hasNextPage endCursor }', 'neither nodes nor edges'],
  ])('does not take a connection with %s for an empty one', async (_case, fields, message) => {
    const text = `query ($after: String) { person(id: "nobody") { id } posts(after: $after) { ${fields} } }`;
    await expect(collect(paginate(text, {}, { client: blogClient().api }).items())).rejects.toThrow(message);
  });

  it('does not take an empty cursor for the end', async () => {
    await expect(collect(paginate(scripted(() => page([1], '')).list, {}))).rejects.toThrow('gives no endCursor');
  });

  it('goes backward, and takes a document', async () => {
    const options = { client: blogClient().api, direction: 'backward' };
    expect(await numbers(paginate(POSTS, { fromEnd: 3 }, options))).toEqual([7, 6, 5, 4, 3, 2, 1]);
  });

  it('fetches no more than the limit needs', async () => {
    const { api, sent } = blogClient();
    const pages = paginate(POSTS, { size: 2 }, { client: api, limit: 3 });
    expect(await numbers(pages)).toEqual([1, 2, 3]);
    expect(sent).toHaveLength(2);
    expect(await collect(pages)).toHaveLength(3);
    expect(sent).toHaveLength(5);
  });

  it('stops at an abort, also inside a page', async () => {
    const controller = new AbortController();
    const options = { client: blogClient().api, signal: controller.signal };
    const items = paginate(POSTS, { size: 5 }, options).items()[Symbol.asyncIterator]();
    await items.next();
    controller.abort('enough');
    expect(await rejection(items.next())).toBe('enough');
  });

  it('does not go on as another user', async () => {
    const authentication = { type: 'cookies', isTokenExpired: () => false };
    const { api, list } = scripted((after) => page([1], `${after}+`), { authentication, authenticated: true });
    const pages = paginate(list, {})[Symbol.asyncIterator]();
    await pages.next();
    api.session.reset();
    expect(await rejection(pages.next())).toBeInstanceOf(SessionResetError);
  });

  it('follows plain tokens', async () => {
    const { list } = scripted((after = '') => ({ rows: [after], next: after.length < 2 ? `${after}x` : null }));
    const pages = paginate(list, {}, { nextToken: ({ next }) => next, items: ({ rows }) => rows });
    expect(await collect(pages.items())).toEqual(['', 'x', 'xx']);
  });

  it('continues past an empty page with a new cursor, and skips null nodes', async () => {
    const { list } = scripted(
      (after) => ({ A: page([], 'B'), B: page([null, 2], null, false) })[after] ?? page([1], 'A'),
    );
    expect(await collect(paginate(list, {}).items())).toEqual([1, 2]);
  });

  it.each([
    ['cursors go A, B, A', (after) => page([1], after === 'A' ? 'B' : 'A'), /circle/, 3],
    ['there is a next page but no cursor', () => page([1], null), /gives no endCursor/, 1],
    ['pageInfo lacks a field', () => page([1], undefined), /Select pageInfo/, 1],
    ['there is no connection', () => ({ list: [] }), /no pageInfo/, 0],
    ['there are two connections', () => ({ ...page([1], 'A'), other: page([1], 'A').list }), /several/, 0],
  ])('throws when %s, after the items that came', async (_case, reply, message, count) => {
    const items = [];
    const error = await rejection(collect(paginate(scripted(reply).list, {}).items(), items));
    expect(error).toBeInstanceOf(PaginationError);
    expect(error.message).toMatch(message);
    expect(items).toHaveLength(count);
  });

  it('notices a circle that is longer than it remembers', async () => {
    const { list } = scripted((after = '0') => page([], String((Number(after) + 1) % 1500)));
    await expect(collect(paginate(list, {}).items())).rejects.toThrow('circle');
  });

  it('has no items under a null parent', async () => {
    expect(await collect(paginate(scripted(() => ({ owner: null })).list, {}).items())).toEqual([]);
  });

  it('names what is missing', async () => {
    const { api } = blogClient();
    expect(() => paginate(POSTS, {})).toThrow('client');
    expect(() => paginate(POSTS, {}, { client: api, limit: -1 })).toThrow('limit');
    await expect(collect(paginate(api.makeQuery('{ type }'), {}))).rejects.toThrow('cursorVariable');
    await expect(collect(paginate(api.write, {}))).rejects.toThrow('a query');
  });
});
