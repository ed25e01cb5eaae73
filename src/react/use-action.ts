import { useMemo } from 'react';
import type { CallOptions } from '../client/request-options.js';
import { ActionObserver, type RunOptions } from '../observers/action-observer.js';
import { IDLE, type QueryState } from '../observers/query-state.js';
import type { Variables } from '../operation/document.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { useLatest } from './use-latest.js';
import { useMethodChoice, type HookSource, type SourceOptions } from './use-method.js';
import { useObserver } from './use-observer.js';

/** Those given to `run` go over those given to the hook, and the two sets of `variables` are merged. */
export interface ActionOptions<Vars, Result, Data = unknown> extends CallOptions<Data>, SourceOptions {
  variables?: Partial<Vars>;
  /** A throw is reported and changes nothing. */
  onSuccess?: (result: Result, variables: Vars) => unknown;
  /** A throw is reported and changes nothing. */
  onError?: (error: Error, variables: Vars) => unknown;
  /** Joins the `data` on show with a run's result. `data` then stays while loading and after a failure. A throw becomes the `error`. */
  updateData?: (previous: Result, next: Result, variables: Vars) => Result;
}

/** `run` resolves with its own outcome and never rejects, so it can be an event handler. `state` is the latest run's. */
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

/** A query that runs when asked. A newer run, `reset` or unmounting aborts the last. */
export function useManualQuery<Vars = Variables, Data = unknown, Result = Data>(
  source: HookSource<Vars, Data, Result>,
  options?: ActionOptions<NoInfer<Vars>, NoInfer<Result>, NoInfer<Data>> & SourceOptions,
): ActionResult<Vars, Result, Data> {
  return useAction('query', source, options) as ActionResult<Vars, Result, Data>;
}

/** A mutation. Once run, it goes on to its end and its callbacks, even if the component unmounts. */
export function useMutation<Vars = Variables, Data = unknown, Result = Data>(
  source: HookSource<Vars, Data, Result>,
  options?: ActionOptions<NoInfer<Vars>, NoInfer<Result>, NoInfer<Data>> & SourceOptions,
): ActionResult<Vars, Result, Data> {
  return useAction('mutation', source, options) as ActionResult<Vars, Result, Data>;
}
