import { useMemo } from 'react';
import type { CallOptions } from '../client/request-options.js';
import { ActionObserver, type RunOptions } from '../observers/action-observer.js';
import { IDLE, type QueryState } from '../observers/query-state.js';
import type { Variables } from '../operation/document.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { useLatest } from './use-latest.js';
import { useMethodChoice, type HookSource, type SourceOptions } from './use-method.js';
import { useObserver } from './use-observer.js';

/**
 * The options of {@link useMutation} and {@link useManualQuery}, and of their `run` function. Those of `run` override
 * the hook's.
 */
export interface ActionOptions<Vars, Result, Data = unknown> extends CallOptions<Data>, SourceOptions {
  /** The variables. Those given to `run` are merged into those given to the hook. */
  variables?: Partial<Vars>;
  /** Called when a run succeeds. A throw is only logged. */
  onSuccess?: (result: Result, variables: Vars) => unknown;
  /** Called when a run fails. A throw is only logged. */
  onError?: (error: Error, variables: Vars) => unknown;
  /**
   * Merges the current `data` with a run's result. With it, `data` stays while loading and after a failure. A throw
   * becomes the `error`.
   */
  updateData?: (previous: Result, next: Result, variables: Vars) => Result;
}

/**
 * What {@link useMutation} and {@link useManualQuery} return.
 *
 * - `run` sends the operation, resolves with its outcome and never rejects, so it can be an event handler.
 * - `state` is that of the latest run.
 * - `reset()` empties the state, and `reset({ data })` sets it.
 */
export type ActionResult<Vars, Result, Data = unknown> = [
  run: (options?: ActionOptions<Vars, Result, Data> | { readonly nativeEvent: unknown }) => Promise<QueryState<Result>>,
  state: QueryState<Result>,
  // The form with no parameter fits any event handler.
  reset: ((state: Partial<QueryState<Result>>) => void) & (() => void),
];

function useAction(kind: 'query' | 'mutation', source: unknown, options: SourceOptions = {}): unknown {
  const choice = useMethodChoice(source, options, kind);
  const latest = useLatest(options as RunOptions);
  const observer = useMemo(() => new ActionObserver({ ...choice, kind, options: () => latest.current }), [choice]);
  return [observer.run, useObserver(observer, { idle: IDLE }), observer.reset];
}

/**
 * Gives a function that runs a query, and the state of its latest run. A newer run, `reset` or unmounting aborts the
 * last.
 *
 * @example
 * ```tsx
 * import { useManualQuery } from 'graphql-keel/react';
 *
 * function Search({ text }: { text: string }) {
 *   const [search, { data }] = useManualQuery(api.search, { variables: { text } });
 *   return <button onClick={search}>{data ? `${data.length} found` : 'Search'}</button>;
 * }
 * ```
 */
export function useManualQuery<Vars = Variables, Data = unknown, Result = Data>(
  source: HookSource<Vars, Data, Result>,
  options?: ActionOptions<NoInfer<Vars>, NoInfer<Result>, NoInfer<Data>> & SourceOptions,
): ActionResult<Vars, Result, Data> {
  return useAction('query', source, options) as ActionResult<Vars, Result, Data>;
}

/**
 * Gives a function that runs a mutation, and the state of its latest run. A mutation goes on to its end and its
 * callbacks even if the component unmounts.
 *
 * @example
 * ```tsx
 * import { useMutation } from 'graphql-keel/react';
 *
 * function AddToCart({ productId }: { productId: string }) {
 *   const [add, { loading }] = useMutation(api.addToCart, { variables: { productId } });
 *   return <button onClick={add} disabled={loading}>Add to cart</button>;
 * }
 * ```
 */
export function useMutation<Vars = Variables, Data = unknown, Result = Data>(
  source: HookSource<Vars, Data, Result>,
  options?: ActionOptions<NoInfer<Vars>, NoInfer<Result>, NoInfer<Data>> & SourceOptions,
): ActionResult<Vars, Result, Data> {
  return useAction('mutation', source, options) as ActionResult<Vars, Result, Data>;
}
