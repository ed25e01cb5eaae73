import { useEffect, useMemo } from 'react';
import { resetSignalOf } from '../auth/auth-session.js';
import { definitionOf } from '../client/method-definition.js';
import { QueryObserver } from '../observers/query-observer.js';
import type { WatchOptions } from '../observers/query-options.js';
import type { Variables } from '../operation/document.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { useMethod, variablesKey, type HookSource, type SourceOptions } from './use-method.js';
import { useQueryObserver } from './use-query-observer.js';
import type { QueryResult } from './use-query.js';

interface KeptObserver {
  readonly observer: QueryObserver;
  /** That of the user for whom it was made. */
  readonly resetSignal: AbortSignal;
}

/** How long React is given to render again. */
const RERENDER_MS = 50;
/** After this long, a render that suspended is taken never to be tried again. */
const ABANDONED_MS = 10_000;

/** A render that suspends loses its hooks, so its observer waits here, by method or client, to be picked up again. */
const keptByOwner = /* @__PURE__ */ new WeakMap<object, Map<string, KeptObserver>>();

/** How many renders wait for a reply. A failure is kept for them, or two that fail would restart each other for ever. */
let waitingRenders = 0;

/** Does not keep a server's process alive. */
function later(delayMs: number, action: () => void): void {
  const timer = setTimeout(action, delayMs) as { unref?: () => void };
  timer.unref?.();
}

/** Suspends until there is data, and throws to the nearest error boundary if none comes. */
export function useSuspenseQuery<Vars = Variables, Data = unknown, Result = Data>(
  source: HookSource<Vars, Data, Result>,
  options: WatchOptions<NoInfer<Vars>> & SourceOptions = {},
): QueryResult<Result> & { readonly data: Result } {
  const { method, owner } = useMethod(source, options);
  const { document } = method;
  const resetSignal = resetSignalOf(definitionOf(method).defaults.session);
  const key = [variablesKey(document, options.variables), options.fetchPolicy, document.name, document.text].join();
  const keptObservers = keptByOwner.get(owner) ?? new Map<string, KeptObserver>();
  keptByOwner.set(owner, keptObservers);

  const observer = useMemo(() => {
    const kept = keptObservers.get(key);
    return kept?.resetSignal === resetSignal ? kept.observer : new QueryObserver(method, options);
  }, [method, key]);
  const state = useQueryObserver(observer, key, options);
  const forget = (): void => {
    if (keptObservers.get(key)?.observer === observer) keptObservers.delete(key);
  };
  const forgetAfter = (delayMs: number): void => {
    later(delayMs, () => {
      if (waitingRenders > 0) forgetAfter(delayMs);
      else forget();
    });
  };
  useEffect(forget);

  if (state.data === undefined) {
    if (state.loading) {
      keptObservers.set(key, { observer, resetSignal });
      waitingRenders++;
      // eslint-disable-next-line @typescript-eslint/only-throw-error -- how a render suspends in both React 18 and 19
      throw observer.settled().then(() => {
        later(RERENDER_MS, () => {
          waitingRenders--;
        });
        forgetAfter(ABANDONED_MS);
      });
    }
    // Not at once: React renders again before it gives up. After that, resetting the boundary fetches anew.
    forgetAfter(RERENDER_MS);
    if (state.error) throw state.error;
  }
  return { ...state, refetch: observer.refetch } as QueryResult<Result> & { data: Result };
}
