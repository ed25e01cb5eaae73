/**
 * Turns an SDK's methods into typed options for TanStack Query 5. Start with {@link queryOptions} and
 * {@link clearOnReset}.
 *
 * @module graphql-keel/tanstack
 */

export { clearOnReset } from './clear-on-reset.js';
export {
  infiniteQueryOptions,
  type InfiniteQueryCallOptions,
  type MethodInfiniteQueryOptions,
} from './infinite-query-options.js';
export { mutationOptions, type MethodMutationOptions } from './mutation-options.js';
export { queryOptions, type MethodQueryOptions } from './query-options.js';
export type { KeyedCallOptions } from './call-options.js';
