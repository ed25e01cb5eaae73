import { useEffect, useMemo, useState } from 'react';
import { resetSignalOf } from '../auth/auth-session.js';
import { onSessionReset } from '../auth/on-session-reset.js';
import { definitionOf } from '../client/method-definition.js';
import type { CallOptions } from '../client/request-options.js';
import type { QueryState } from '../observers/query-observer.js';
import type { Variables } from '../operation/document.js';
import type { OperationResponse } from '../operation/operation.js';
import { guard } from '../runtime/guard.js';
import { useLatest } from './use-latest.js';
import { useMethod, type HookSource, type SourceOptions } from './use-method.js';
import { IDLE } from './use-observer.js';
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

function useAction(source: unknown, options: SourceOptions = {}, define?: 'makeMutation'): unknown {
  const [method] = useMethod(source, options, define);
  const [state, setState] = useState<QueryState<unknown>>(IDLE);
  const latest = useLatest(options as AnyOptions);

  const action = useMemo(() => {
    const { defaults, toResult } = definitionOf(method);
    let current: AbortController | undefined;
    // A mutation is never given this signal: it goes on when nobody is looking any more.
    const leave = (next: QueryState<unknown>): void => {
      current?.abort();
      setState(next);
    };
    const run = async (argument?: AnyOptions): Promise<QueryState<unknown>> => {
      const given = argument && 'target' in argument ? undefined : argument;
      const call = { ...latest.current, ...given };
      const variables = { ...latest.current.variables, ...given?.variables };
      const user = resetSignalOf(defaults.session);
      leave({ ...IDLE, loading: true });
      const { signal } = (current = new AbortController());

      let response: OperationResponse | undefined;
      let data: unknown;
      let error: Error | undefined;
      try {
        const observer = { onResponse: (reply: OperationResponse) => (response = reply) };
        data = await method(variables, define ? { ...call, observer } : { signal, ...call, observer });
      } catch (thrown) {
        error = thrown as Error;
        const partial = response?.errors && response.data;
        // A converter often cannot take partial data.
        data = await Promise.resolve()
          .then(() => partial && toResult(partial, variables))
          .catch(() => undefined);
      }
      const outcome = {
        data: error ? (data ?? undefined) : data,
        error,
        loading: false,
        cacheHit: !response && !error,
        headers: response?.headers,
      };
      const { onSuccess, onError } = { ...latest.current, ...given };
      if (!signal.aborted) setState(outcome);
      if (define || !signal.aborted)
        guard(error ? 'onError' : 'onSuccess', () =>
          error ? onError?.(error, variables) : onSuccess?.(data, variables),
        );
      if (define && user === resetSignalOf(defaults.session)) announceMutation(method, variables, !!error);
      return outcome;
    };
    return { run, reset: () => leave(IDLE), mounted: false };
  }, [method]);

  const { run, reset } = action;

  useEffect(() => {
    action.mounted = true;
    const stop = onSessionReset(definitionOf(method).defaults.session, reset);
    return () => {
      stop();
      action.mounted = false;
      // A tick later, so that a run from a mount effect outlives StrictMode's rehearsal of an unmount.
      void Promise.resolve().then(() => action.mounted || reset());
    };
  }, [method]);
  return [run, state, reset];
}

/** A query that runs when asked. A newer run, `reset` or unmounting aborts the last. */
export function useManualQuery<Vars = Variables, Data = unknown, Result = Data>(
  source: HookSource<Vars, Data, Result>,
  options?: ActionOptions<NoInfer<Vars>, NoInfer<Result>> & SourceOptions,
): ActionResult<Vars, Result> {
  return useAction(source, options) as ActionResult<Vars, Result>;
}

/** A mutation. Once run, it goes on to its end and its callbacks, even if the component unmounts. */
export function useMutation<Vars = Variables, Data = unknown, Result = Data>(
  source: HookSource<Vars, Data, Result>,
  options?: ActionOptions<NoInfer<Vars>, NoInfer<Result>> & SourceOptions,
): ActionResult<Vars, Result> {
  return useAction(source, options, 'makeMutation') as ActionResult<Vars, Result>;
}
