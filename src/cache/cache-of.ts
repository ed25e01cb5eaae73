import type { Cache } from '../client/client-options.js';
import { findCache, type GraphQLClient } from '../client/graphql-client.js';
import type { QueryCache } from './query-cache.js';

/**
 * Gives the cache that a client was made with, and throws if it has none. For the methods that only one kind of cache
 * has, name that kind: `cacheOf<NormalizedCache>(client)`.
 *
 * @example
 * ```ts
 * import { cacheOf } from 'graphql-keel/cache';
 *
 * cacheOf(api).invalidateQuery(api.getProducts);
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- only the app knows which cache it gave
export function cacheOf<Kind extends Cache = QueryCache>(client: GraphQLClient): Kind {
  const cache = findCache(client);
  if (!cache) {
    throw new TypeError('cacheOf found no cache. Pass it a GraphQLClient that was made with the cache option.');
  }
  return cache as Kind;
}
