/**
 * Fetches a long list page by page. Start with {@link paginate}.
 *
 * @module graphql-keel/pagination
 */

export { PaginationError } from './pagination-error.js';
export type { ItemOf, PagingOptions } from './read-page.js';
export { paginate, type Pages, type PaginateOptions } from './paginate.js';
export { relay, type Relay } from './relay.js';
