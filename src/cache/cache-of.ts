import type { Cache } from '../client/client-options.js';
import { findCache, type GraphQLClient } from '../client/graphql-client.js';
import type { QueryCache } from './query-cache.js';

/** The cache that a client was given. Throws if it has none. For what only one kind can do, name it: `cacheOf<NormalizedCache>`. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- only the app knows which cache it gave
export function cacheOf<Kind extends Cache = QueryCache>(client: GraphQLClient): Kind {
  const cache = findCache(client);
  if (!cache) {
    throw new TypeError('cacheOf found no cache. Pass it a GraphQLClient that was made with the cache option.');
  }
  return cache as Kind;
}
