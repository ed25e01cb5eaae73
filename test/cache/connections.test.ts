import { NormalizedCache } from 'graphql-keel/cache';
import { describe, expect, it } from 'vitest';

const query = (rows) => `query ($first: Int, $after: String, $last: Int, $before: String) {
  feed(first: $first, after: $after, last: $last, before: $before) {
    total ${rows} pageInfo { startCursor endCursor hasNextPage hasPreviousPage } } }`;
const FEED = query('edges { cursor node { __typename id } } nodes { __typename id }');

/** The rows are letters, of a feed that runs from a to h. */
function page(letters, { total = 8, row = (id): object => ({ __typename: 'Post', id }), ...info } = {}) {
  const ids = [...letters];
  const [startCursor, endCursor] = [ids[0], ids.at(-1)];
  const pageInfo = { startCursor, endCursor, hasNextPage: endCursor !== 'h', hasPreviousPage: startCursor !== 'a' };
  const edges = ids.map((id) => ({ cursor: id, node: row(id) }));
  return { feed: { total, edges, nodes: ids.map(row), pageInfo: { ...pageInfo, ...info } } };
}

function scrolled(document = FEED, options = {}) {
  const cache = new NormalizedCache({ connections: ['Query.feed'] });
  cache.write(document, { first: 2 }, page('ab', options));
  cache.write(document, { first: 2, after: 'b' }, page('cd', options));
  cache.write(document, { first: 2, after: 'd' }, page('ef', options));
  return cache;
}
const listIn = (cache, document = FEED) => cache.read(document, { first: 2 }).data;

describe('a first page that comes again', () => {
  it('keeps the later pages if its rows are unchanged, and updates the rest', () => {
    const cache = scrolled();
    cache.write(FEED, { first: 2 }, page('ab', { total: 9 }));
    expect(listIn(cache)).toEqual(page('abcdef', { total: 9 }));
  });

  it('keeps them going backward', () => {
    const cache = new NormalizedCache({ connections: ['Query.feed'] });
    cache.write(FEED, { last: 2 }, page('gh'));
    cache.write(FEED, { last: 2, before: 'g' }, page('ef'));
    cache.write(FEED, { last: 2 }, page('gh'));
    expect(cache.read(FEED, { last: 2 }).data).toEqual(page('efgh'));
  });

  it('keeps rows that have no id', () => {
    const document = query('edges { cursor node { text } } nodes { text }');
    const options = { row: (text) => ({ text }) };
    const cache = scrolled(document, options);
    cache.write(document, { first: 2 }, page('ab', options));
    expect(listIn(cache, document)).toEqual(page('abcdef', options));
  });

  it.each([
    ['has a new row', page('za')],
    ['is in another order', page('ba')],
    ['is now the last', page('ab', { hasNextPage: false })],
    ['is the whole list, written back without its last row', page('abcde', { endCursor: 'f' })],
  ])('starts over if it %s', (_, firstPage) => {
    const cache = scrolled();
    cache.write(FEED, { first: 2 }, firstPage);
    expect(listIn(cache)).toEqual(firstPage);
  });

  it('starts over for a query that selects more than the later rows have', () => {
    const cache = scrolled();
    const document = query('edges { cursor node { __typename id title } } nodes { __typename id }');
    cache.write(document, { first: 2 }, page('ab', { row: (id) => ({ __typename: 'Post', id, title: id }) }));
    const { data, partial } = cache.read(document, { first: 2 });
    expect([data.feed.edges.length, partial]).toEqual([2, false]);
  });
});

describe('a later page', () => {
  it.each([
    ['cd', 'abcdef'],
    ['cx', 'abcx'],
  ])('that comes again as %s leaves %s', (again, list) => {
    const cache = scrolled();
    cache.write(FEED, { first: 2, after: 'b' }, page(again));
    expect(listIn(cache)).toEqual(page(list));
  });

  it('keeps a row that the app has put at the end, and holds it once', () => {
    const cache = scrolled();
    cache.write(FEED, { first: 2 }, page('abcdefx', { endCursor: 'f' }));
    cache.write(FEED, { first: 3, after: 'f' }, page('gxh'));
    expect(listIn(cache)).toEqual(page('abcdefxgh'));
  });

  it.each([
    [{ first: 2, after: '' }, 'ab', { first: 2, after: 'b' }, 'cd'],
    [{ last: 2, before: '' }, 'cd', { last: 2, before: 'c', after: '' }, 'ab'],
  ])('joins a first page that was asked for with %o', (...[variables, rows, laterVariables, laterRows]) => {
    const cache = new NormalizedCache({ connections: ['Query.feed'] });
    cache.write(FEED, variables, page(rows));
    cache.write(FEED, laterVariables, page(laterRows));
    expect(cache.read(FEED, variables).data).toEqual(page('abcd'));
  });
});
