/**
 * Hooks that run an SDK's operations in React 18 and 19. Start with {@link useQuery}, {@link useMutation} and
 * {@link useSubscription}.
 *
 * @module graphql-keel/react
 */

'use client';

export type { MutationTrigger } from '../observers/mutation-triggers.js';
export type { SubscriptionResult } from '../observers/subscription-observer.js';
export { ClientContext, SubscriptionClientContext, useQueryClient } from './context.js';
export {
  renderWithData,
  serializeState,
  type RenderedWithData,
  type RenderWithDataOptions,
} from './render-with-data.js';
export { sessionStorageState } from './session-storage-state.js';
export { useManualQuery, useMutation, type ActionOptions, type ActionResult } from './use-action.js';
export { useFragment, type FragmentOptions } from './use-fragment.js';
export type { HookSource, SourceOptions } from './use-method.js';
export { usePaginatedQuery, type PaginatedQueryOptions, type PaginatedQueryResult } from './use-paginated-query.js';
export type { QueryResult } from './use-query-observer.js';
export { useQuery, type QueryOptions } from './use-query.js';
export { useConnectionState, useSubscription, type SubscriptionOptions } from './use-subscription.js';
export { useSuspenseQuery } from './use-suspense-query.js';
export {
  useTokenPagination,
  type ControlledPagination,
  type PageControls,
  type PageTokens,
  type StateHookFactory,
  type UncontrolledPagination,
} from './use-token-pagination.js';
