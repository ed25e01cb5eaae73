import { useEffect, useMemo } from 'react';
import { resetSignalOf } from '../auth/auth-session.js';
import { definitionOf } from '../client/method-definition.js';
import { Observer, type WatchOptions } from '../observers/query-observer.js';
import type { Variables } from '../operation/document.js';
import { useMethod, variablesKey, type HookSource, type SourceOptions } from './use-method.js';
import { useObserver } from './use-observer.js';
import type { QueryResult } from './use-query.js';

/** A render that suspends loses its hooks, so its observer waits here, by method or client, to be picked up again. */
const suspended = /* @__PURE__ */ new WeakMap<object, Map<string, [Observer, user: unknown]>>();

/** How many renders wait for a reply. A failure is kept for them, or two that fail would restart each other for ever. */
let waits = 0;

const later = (ms: number, action: () => unknown): unknown =>
  (setTimeout(action, ms) as { unref?: () => void }).unref?.();

/** Suspends until there is data, and throws to the nearest error boundary if none comes. */
export function useSuspenseQuery<Vars = Variables, Data = unknown, Result = Data>(
  source: HookSource<Vars, Data, Result>,
  options: WatchOptions<NoInfer<Vars>> & SourceOptions = {},
): QueryResult<Result> & { readonly data: Result } {
  const [method, owner] = useMethod(source, options);
  const { document } = method;
  const { defaults } = definitionOf(method);
  const user = resetSignalOf(defaults.session);
  const key = [variablesKey(document, options.variables), options.fetchPolicy, document.name, document.text].join();
  const waiting = suspended.get(owner) ?? new Map<string, [Observer, unknown]>();
  suspended.set(owner, waiting);

  const observer = useMemo(() => {
    const [kept, itsUser] = waiting.get(key) ?? [];
    return (itsUser === user && kept) || new Observer(method, options);
  }, [method, key]);
  const state = useObserver(observer, key, options);
  const forget = (): unknown => waiting.get(key)?.[0] === observer && waiting.delete(key);
  const forgetAfter = (ms: number): unknown => later(ms, () => (waits ? forgetAfter(ms) : forget()));
  useEffect(() => void forget());

  if (state.data === undefined) {
    if (state.loading) {
      waiting.set(key, [observer, user]);
      waits++;
      // eslint-disable-next-line @typescript-eslint/only-throw-error -- how a render suspends in both React 18 and 19
      throw observer.settled().then(() => {
        later(50, () => waits--);
        // The render may never be tried again.
        forgetAfter(10_000);
      });
    }
    // Not at once: React renders again before it gives up. After that, resetting the boundary fetches anew.
    forgetAfter(50);
    if (state.error) throw state.error;
  }
  return { ...state, refetch: observer.refetch } as QueryResult<Result> & { data: Result };
}
