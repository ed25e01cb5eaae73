import type { DataTag, DefaultError, QueryKey, SkipToken } from '@tanstack/query-core';
import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { Method } from '../client/method.js';
import { describe, type VariablesAnd } from '../operation/document.js';
import { copyPlain } from '../runtime/copy-plain.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { checkCallOptions, type KeyedCallOptions } from './call-options.js';
import { methodKey, queryKeyOf } from './keys.js';
import { markOwner } from './owner.js';
import { retry, runQuery, type QueryContext } from './run-query.js';

/** What {@link queryOptions} returns. Spread it to add TanStack Query's own options. */
export interface MethodQueryOptions<Result, Skip = never> {
  /** `[client, method, variables, details]`, as plain JSON. Its first two parts match every query of the method. */
  readonly queryKey: DataTag<QueryKey, Result, DefaultError>;
  /** Calls the method. When TanStack Query cancels it, the request is aborted. */
  readonly queryFn: ((context: QueryContext) => Promise<Result>) | Skip;
  /** Allows a retry only after a network failure, a timeout, or the status 408, 429 or 5xx. */
  readonly retry: (failureCount: number, error: DefaultError) => boolean;
}

/**
 * Makes the options of `useQuery`, `fetchQuery` and their like from an SDK method, for any of TanStack Query's
 * adapters.
 *
 * @example
 * ```ts
 * import { useQuery } from '@tanstack/react-query';
 * import { queryOptions } from 'graphql-keel/tanstack';
 *
 * const useOrder = (id: string) => useQuery({ ...queryOptions(api.getOrder, { id }), staleTime: 60_000 });
 * ```
 */
export function queryOptions<Vars, Data, Result>(
  method: Method<Vars, Data, Result>,
  ...args: VariablesAnd<NoInfer<Vars>, [options?: KeyedCallOptions]>
): MethodQueryOptions<Result>;
/** With `skipToken` in place of its variables, the query is not fetched. */
export function queryOptions<Vars, Data, Result>(
  method: Method<Vars, Data, Result>,
  variables: NoInfer<Vars> | SkipToken,
  options?: KeyedCallOptions,
): MethodQueryOptions<Result, SkipToken>;
export function queryOptions(source: object, given?: unknown, options: KeyedCallOptions = {}): object {
  const method = source as UntypedMethod;
  definitionOf(method);
  if (method.document.kind !== 'query') {
    throw new TypeError(
      `The ${describe(method.document)} was given to queryOptions(), which would send it again at each refetch. Pass it to mutationOptions().`,
    );
  }
  checkCallOptions(method.document, options);
  // By its type, because the adapter may have a copy of TanStack Query's core, and so a `skipToken`, of its own.
  if (typeof given === 'symbol') return { queryKey: [...methodKey(method, options), 'skipped'], queryFn: given, retry };

  const variables = copyPlain(given);
  const queryFn = (context: QueryContext): Promise<unknown> => runQuery(method, { variables, options }, context);
  markOwner(queryFn, method, options);
  return { queryKey: queryKeyOf(method, { variables, options }), queryFn, retry };
}
