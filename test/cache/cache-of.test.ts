import { cacheOf, ResultCache } from 'graphql-keel/cache';
import { LocalGraphQLClient } from 'graphql-keel/testing';
import { expect, it } from 'vitest';

it('cacheOf gives a client’s cache, and says so if it has none', () => {
  const cache = new ResultCache();
  expect(cacheOf(new LocalGraphQLClient({}, { cache }))).toBe(cache);
  expect(() => cacheOf(new LocalGraphQLClient({}))).toThrow(/^cacheOf found no cache\./);
});
