import { CacheMissError, NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { LocalGraphQLClient, mockTransport } from 'graphql-keel/testing';
import { describe, expect, it, vi } from 'vitest';
import { BOOKS, cachedQueries, cacheOptions, laterQuery, pageOf, STORED_AT } from './c1f7196/cached-queries.js';
import { LibraryApi } from './c1f7196/generated-sdk.js';
import normalized from './c1f7196/normalized-cache.json';
import result from './c1f7196/result-cache.json';
import serverRendered from './c1f7196/server-rendered.json';

const HOUR = 3_600_000;
const ROUNDED = 'an integer past 2^53';

/** The release keyed four strings by their spelling. They are now keyed by their values. */
const KEYS_BY_VALUE = {
  braced: 'braced{"value":"🦀"}',
  tabbed: 'tabbed{"value":"a\\tb"}',
  block: 'block{"value":"one\\n  two \\"\\"\\" \\""}',
  defaults: 'defaults{"a":5,"b":{"f":["PAPER"],"s":"x"},"c":null,"d":"d"}',
};

const withKeysByValue = ({ Query, ...others }) => ({
  ...others,
  Query: Object.fromEntries(
    Object.entries(Query).map(([key, value]) => [key.includes('"$"') ? KEYS_BY_VALUE[key.split('{')[0]] : key, value]),
  ),
});

const read = (cache, { document, variables }) =>
  new LocalGraphQLClient({}, { cache, fetchPolicy: 'cache-only' }).request(document, variables);

const openNormalized = (options) => new NormalizedCache({ ...cacheOptions, initialState: normalized, ...options });
const openResult = (options) => new ResultCache({ initialState: result, ...options });

describe.each([
  [
    'normalized',
    openNormalized,
    { ...normalized, entries: withKeysByValue(normalized.entries), writtenAt: withKeysByValue(normalized.writtenAt) },
  ],
  ['result', openResult, result],
])('the release’s %s snapshot', (kind, open, snapshot) => {
  const answered = Object.entries(cachedQueries).filter(([name]) => kind === 'result' || name !== ROUNDED);

  it.each(answered)('answers the query with %s', async (_case, query) => {
    expect(await read(open(), query)).toEqual(query.data);
  });

  it('answers a generated SDK, which decodes what it holds', async () => {
    const api = new LibraryApi({ cache: open(), transport: mockTransport({}), fetchPolicy: 'cache-only' });
    expect(await api.search({ text: 'due' })).toEqual({
      now: new Date('2030-01-01'),
      search: [{ __typename: 'Loan', id: 'l1', due: new Date('2030-02-01'), renewals: null, fine: 250n }],
    });
  });

  it('expires each query by when the release stored it', async () => {
    vi.setSystemTime(STORED_AT + HOUR - 1);
    const cache = open({ ttlMs: HOUR });
    expect(await read(cache, cachedQueries.integers)).toEqual({ integers: 'integers' });
    vi.setSystemTime(STORED_AT + HOUR);
    await expect(read(cache, cachedQueries.integers)).rejects.toThrow(CacheMissError);
    expect(await read(cache, laterQuery)).toEqual({ later: true });
    vi.setSystemTime(STORED_AT + HOUR + 60_000);
    await expect(read(cache, laterQuery)).rejects.toThrow(CacheMissError);
  });

  it('is flushed again with nothing lost', () => {
    vi.setSystemTime(STORED_AT);
    expect(open({ ttlMs: HOUR }).flush()).toEqual(snapshot);
  });

  it('from a server-rendered page counts its ttlMs from now', async () => {
    const cache = open({ ttlMs: HOUR, initialState: JSON.parse(serverRendered[kind]) });
    expect(await read(cache, laterQuery)).toEqual({ later: true });
  });
});

it('an integer that the release rounded in its key is a miss, since the entry may be a neighbour’s', async () => {
  await expect(read(openNormalized(), cachedQueries[ROUNDED])).rejects.toThrow(CacheMissError);
});

describe('the connections in the release’s snapshots', () => {
  const books = (cache, variables) => read(cache, { document: BOOKS, variables });

  it.each([
    [{ first: 2 }, [1, 2, 3, 4], [1, 2]],
    [{ last: 1 }, [8, 9], [9]],
    [{ first: 1, filter: { format: 'AUDIO' } }, [5], [5]],
  ])('answer %j with %j merged, and %j as a result', async (variables, merged, alone) => {
    expect(await books(openNormalized(), variables)).toEqual(pageOf(...merged));
    expect(await books(openResult(), variables)).toEqual(pageOf(...alone));
  });

  it('take a further page, and follow a change to an entity', async () => {
    const cache = openNormalized();
    cache.write(BOOKS, { first: 2, after: 'c4' }, pageOf(5, 6));
    cache.write(
      'mutation { edit { __typename id title } }',
      {},
      { edit: { __typename: 'Book', id: '1', title: 'New' } },
    );
    const { edges } = (await books(cache, { first: 2 })).books;
    expect(edges.map(({ node }) => node.title)).toEqual(['New', 'Book 2', 'Book 3', 'Book 4', 'Book 5', 'Book 6']);
  });
});

it('the entities in the release’s snapshot are found by their keys', () => {
  const cache = openNormalized();
  const keys = cachedQueries['every kind of identity'].data.mixed.map((object) => cache.identify(object));
  expect(keys).toEqual(['Reader:0', 'Card:{"a":2,"b":1}', 'Branch:north', 'Copy:["A","12"]', undefined]);
  cache.evict('Query', 'mixed');
  expect(cache.gc().sort()).toEqual(['Branch:north', 'Card:{"a":2,"b":1}', 'Copy:["A","12"]', 'Reader:0']);
});
