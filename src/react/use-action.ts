import { useEffect, useMemo, useState } from 'react';
import { resetSignalOf } from '../auth/auth-session.js';
import { onSessionReset } from '../auth/on-session-reset.js';
import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { CallOptions } from '../client/request-options.js';
import { IDLE, type QueryState } from '../observers/query-state.js';
import type { Variables } from '../operation/document.js';
import type { OperationResponse } from '../operation/operation.js';
import { guard } from '../runtime/guard.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { useLatest } from './use-latest.js';
import { useMethod, type HookSource, type SourceOptions } from './use-method.js';
import { announceMutation } from './use-refetch-after-mutations.js';

/** Those given to `run` go over those given to the hook, and the two sets of `variables` are merged. */
export interface ActionOptions<Vars, Result> extends CallOptions {
  variables?: Partial<Vars>;
  /** A throw is reported and changes nothing. */
  onSuccess?: (result: Result, variables: Vars) => unknown;
  /** A throw is reported and changes nothing. */
  onError?: (error: Error, variables: Vars) => unknown;
}

/** `run` resolves with its own outcome and never rejects, so it can be an event handler. `state` is the latest run's. */
export type ActionResult<Vars, Result> = [
  run: (options?: ActionOptions<Vars, Result> | { readonly nativeEvent: unknown }) => Promise<QueryState<Result>>,
  state: QueryState<Result>,
  reset: () => void,
];

type AnyOptions = ActionOptions<Variables, unknown>;

async function partialResult(
  method: UntypedMethod,
  response: OperationResponse | undefined,
  variables: Variables,
): Promise<unknown> {
  if (!response?.errors || !response.data) return undefined;
  try {
    return await definitionOf(method).toResult(response.data, variables);
  } catch {
    // A converter often cannot take partial data.
    return undefined;
  }
}

/** Never rejects: a failure is part of the outcome. */
async function callForOutcome(
  method: UntypedMethod,
  variables: Variables,
  options: CallOptions,
): Promise<QueryState<unknown>> {
  let response: OperationResponse | undefined;
  const onResponse = (reply: OperationResponse): void => {
    response = reply;
  };
  try {
    const data = await method(variables, { ...options, observer: { onResponse } });
    return { data, error: undefined, loading: false, cacheHit: !response, headers: response?.headers };
  } catch (error) {
    const data = await partialResult(method, response, variables);
    return { data, error: error as Error, loading: false, cacheHit: false, headers: response?.headers };
  }
}

function callBack(
  { onSuccess, onError }: AnyOptions,
  { data, error }: QueryState<unknown>,
  variables: Variables,
): void {
  if (error) guard('onError', () => onError?.(error, variables));
  else guard('onSuccess', () => onSuccess?.(data, variables));
}

function useAction(kind: 'query' | 'mutation', source: unknown, options: SourceOptions = {}): unknown {
  const { method } = useMethod(source, options, kind);
  const [state, setState] = useState<QueryState<unknown>>(IDLE);
  const latest = useLatest(options as AnyOptions);

  const action = useMemo(() => {
    const { session } = definitionOf(method).defaults;
    const isMutation = kind === 'mutation';
    let currentRun: AbortController | undefined;
    const abandonRun = (nextState: QueryState<unknown>): void => {
      currentRun?.abort();
      setState(nextState);
    };
    const run = async (argument?: AnyOptions): Promise<QueryState<unknown>> => {
      const isEvent = argument ? 'target' in argument : false;
      const given = isEvent ? undefined : argument;
      const callOptions = { ...latest.current, ...given };
      const variables = { ...latest.current.variables, ...given?.variables };
      const resetSignal = resetSignalOf(session);
      abandonRun({ ...IDLE, loading: true });
      currentRun = new AbortController();
      const { signal } = currentRun;

      // A mutation is never given the signal: it goes on when nobody is looking any more.
      const outcome = await callForOutcome(method, variables, isMutation ? callOptions : { signal, ...callOptions });
      const callbacks = { ...latest.current, ...given };
      if (!signal.aborted) setState(outcome);
      if (isMutation || !signal.aborted) callBack(callbacks, outcome, variables);
      const isSameUser = resetSignal === resetSignalOf(session);
      if (isMutation && isSameUser) {
        announceMutation(session, { document: method.document, variables, failed: Boolean(outcome.error) });
      }
      return outcome;
    };
    return { run, reset: () => abandonRun(IDLE), mounted: false };
  }, [method]);

  const { run, reset } = action;

  useEffect(() => {
    action.mounted = true;
    const stop = onSessionReset(definitionOf(method).defaults.session, reset);
    return () => {
      stop();
      action.mounted = false;
      // A tick later, so that a run from a mount effect outlives StrictMode's rehearsal of an unmount.
      void Promise.resolve().then(() => {
        if (!action.mounted) reset();
      });
    };
  }, [method]);
  return [run, state, reset];
}

/** A query that runs when asked. A newer run, `reset` or unmounting aborts the last. */
export function useManualQuery<Vars = Variables, Data = unknown, Result = Data>(
  source: HookSource<Vars, Data, Result>,
  options?: ActionOptions<NoInfer<Vars>, NoInfer<Result>> & SourceOptions,
): ActionResult<Vars, Result> {
  return useAction('query', source, options) as ActionResult<Vars, Result>;
}

/** A mutation. Once run, it goes on to its end and its callbacks, even if the component unmounts. */
export function useMutation<Vars = Variables, Data = unknown, Result = Data>(
  source: HookSource<Vars, Data, Result>,
  options?: ActionOptions<NoInfer<Vars>, NoInfer<Result>> & SourceOptions,
): ActionResult<Vars, Result> {
  return useAction('mutation', source, options) as ActionResult<Vars, Result>;
}
