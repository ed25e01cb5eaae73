import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { RequestOptions } from '../client/request-options.js';
import { HttpError } from '../errors/http-error.js';
import { NetworkError } from '../errors/network-error.js';
import { TimeoutError } from '../errors/timeout-error.js';
import { sideTable } from '../runtime/side-table.js';

type RetryRule = boolean | number | ((failureCount: number, error: never) => boolean);

/** What is used of the context that TanStack Query gives a `queryFn`. */
export interface QueryContext {
  readonly signal: AbortSignal;
  readonly queryKey: readonly unknown[];
  /** Missing in the earlier versions of TanStack Query 5. */
  readonly client?: { defaultQueryOptions(options: never): { readonly retry?: RetryRule } };
}

/** A `retry` function replaces the app's default and is given only the error, so the default is kept by the error. */
const appRules = /* @__PURE__ */ sideTable<Error, RetryRule | undefined>('tanstackRetryRules');

function mayPass(error: unknown): error is Error {
  if (error instanceof HttpError) return error.status >= 500 || error.status === 408 || error.status === 429;
  return error instanceof NetworkError || error instanceof TimeoutError;
}

/** The app's own rule, or else TanStack Query's, but only for a failure that may not happen again. */
export function retry(failureCount: number, error: unknown): boolean {
  if (!mayPass(error)) return false;
  const rule = appRules.get(error) ?? ('window' in globalThis ? 3 : 0);
  // The app wrote its rule for whatever its queries throw.
  if (typeof rule === 'function') return rule(failureCount, error as never);
  return typeof rule === 'number' ? failureCount < rule : rule;
}

interface QueryCall {
  readonly variables: unknown;
  readonly options: RequestOptions;
}

export async function runQuery(
  method: UntypedMethod,
  { variables, options }: QueryCall,
  { signal, queryKey, client }: QueryContext,
): Promise<unknown> {
  // TanStack Query asks only when it wants fresh data, which an answer from the client's own cache would deny it.
  const avoidsCache = definitionOf(method).defaults.fetchPolicy === 'no-cache';
  const { fetchPolicy = avoidsCache ? 'no-cache' : 'network-only' } = options;
  try {
    return await method(variables, { ...options, fetchPolicy, signal });
  } catch (error) {
    if (mayPass(error)) appRules.set(error, client?.defaultQueryOptions({ queryKey } as never).retry);
    throw error;
  }
}
