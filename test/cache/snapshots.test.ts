import { readFileSync } from 'node:fs';
import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { LocalGraphQLClient } from 'graphql-keel/testing';
import { describe, expect, it } from 'vitest';

// The fixtures are what released versions wrote. They are never regenerated.
const { document, variables, data, ...fixtures } = JSON.parse(
  readFileSync('test/released/c1f7196/small-caches.json', 'utf8'),
);

describe.each([
  ['normalized', NormalizedCache, 'result'],
  ['result', ResultCache, 'normalized'],
])('a %s snapshot', (kind, Cache, otherKind) => {
  const fixture = fixtures[kind];

  it('of version 1 opens whole', async () => {
    const cache = new Cache({ initialState: fixture, connections: ['Query.users'] });
    expect(await new LocalGraphQLClient({}, { cache, fetchPolicy: 'cache-only' }).request(document, variables)).toEqual(
      data,
    );
    expect(cache.flush().entries).toEqual(fixture.entries);
  });

  it.each([
    [{ ...fixture, version: 2 }, 'has format 2, which only a newer graphql-keel can read'],
    [fixtures[otherKind], `is no snapshot of a ${kind} cache`],
    [JSON.stringify(fixture), 'is no snapshot'],
    [{ ...fixture, entries: null }, 'is damaged'],
    [{ ...fixture, entries: { a: 1 } }, 'has a damaged entry'],
    [{ ...fixture, entries: { a: { '>link': [7], version: 1, json: '{', writtenAt: 0 } } }, 'has a damaged entry'],
  ])('that is not right is refused: %#', (initialState, message) => {
    expect(() => new Cache({ initialState })).toThrow(message);
  });
});
