import { useContext, useEffect, useMemo, version } from 'react';
import { definitionOf } from '../client/method-definition.js';
import { QueryObserver } from '../observers/query-observer.js';
import type { WatchOptions } from '../observers/query-options.js';
import { suspendedQueriesOf } from '../observers/suspended-queries.js';
import type { Variables } from '../operation/document.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { ServerContext } from './context.js';
import { useMethod, variablesKey, type HookSource, type SourceOptions } from './use-method.js';
import { useQueryObserver, type QueryResult } from './use-query-observer.js';

/** React tries once more after an error. In development, React 18 also repeats each try to report it. */
const rendersToGiveUp = (): number => (version.startsWith('18.') ? 3 : 2);

/** Suspends until the query has data. While `skip` is true, it fetches nothing, does not suspend and has no data. */
export function useSuspenseQuery<Vars = Variables, Data = unknown, Result = Data>(
  source: HookSource<Vars, Data, Result>,
  options: WatchOptions<NoInfer<Vars>> & SourceOptions & { skip: boolean | undefined },
): QueryResult<Result, Vars>;
/**
 * Suspends until the query has data, and throws to the nearest error boundary if none comes.
 *
 * @example
 * ```tsx
 * import { useSuspenseQuery } from 'graphql-keel/react';
 *
 * function Email() {
 *   const { data } = useSuspenseQuery(api.getMe);
 *   return <p>{data.email}</p>;
 * }
 * ```
 */
export function useSuspenseQuery<Vars = Variables, Data = unknown, Result = Data>(
  source: HookSource<Vars, Data, Result>,
  options?: WatchOptions<NoInfer<Vars>> & SourceOptions & { skip?: false },
): QueryResult<Result, Vars> & {
  /** The method's result, which is there because the hook has suspended until it was. */
  readonly data: Result;
};
export function useSuspenseQuery(
  source: unknown,
  given: WatchOptions<unknown> & SourceOptions & { skip?: boolean } = {},
): QueryResult<unknown, unknown> {
  const options = { ...given, waitsForWhole: true };
  const { skip, variables, fetchPolicy } = options;
  const { method, owner } = useMethod(source, options);
  const key = skip ? undefined : variablesKey(method.document, variables);
  const observer = useMemo(() => (skip ? undefined : new QueryObserver(method, options)), [method, key, fetchPolicy]);

  const suspended = suspendedQueriesOf(definitionOf(method).defaults.session);
  const isOnServer = useContext(ServerContext) !== undefined;
  const asking = observer ? { observer, owner, options, isOnServer, rendersToGiveUp: rendersToGiveUp() } : undefined;
  if (asking) suspended.resume(asking);
  useEffect(() => {
    if (asking) suspended.release(asking);
  }, [observer, suspended]);

  const result = useQueryObserver(observer, { options, needsData: true });
  if (asking && result.data === undefined) {
    // eslint-disable-next-line @typescript-eslint/only-throw-error -- how a render suspends in both React 18 and 19
    if (result.loading) throw suspended.wait(asking);
    if (result.error) throw result.error;
  }
  return result;
}
