import { useContext, useEffect, useMemo, useState, useSyncExternalStore } from 'react';
import { resetSignalOf } from '../auth/auth-session.js';
import { onSessionReset } from '../auth/on-session-reset.js';
import type { DocumentInput, Variables } from '../operation/document.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { sideTable } from '../runtime/side-table.js';
import type { ConnectionState } from '../subscriptions/socket-types.js';
import type { SubscriptionClient } from '../subscriptions/subscription-client.js';
import type { Subscription } from '../subscriptions/subscription.js';
import { SubscriptionClientContext } from './context.js';
import { useLatest } from './use-latest.js';
import { documentKey, variablesKey } from './use-method.js';

export interface SubscriptionOptions<Vars, Event> {
  variables?: Vars;
  skip?: boolean;
  /** Receives every event. With it, events cause no render and `data` stays empty. */
  onData?: (event: Event) => unknown;
  onError?: (error: Error) => unknown;
  /** For a document. Default: the one from `SubscriptionClientContext`. */
  client?: SubscriptionClient;
  operationName?: string;
}

export interface SubscriptionResult<Event> {
  /** The latest event for the current variables. */
  readonly data?: Event;
  readonly error?: Error;
}

type AnySubscription = Subscription<unknown, unknown>;

/** A name can be defined only once for each client, and components with equal documents share one subscription. */
const defined = /* @__PURE__ */ sideTable<SubscriptionClient, Map<string, AnySubscription>>('hookSubscriptions');

function define(
  client: SubscriptionClient,
  subscription: DocumentInput<unknown, unknown>,
  operationName?: string,
): AnySubscription {
  const known = defined.get(client) ?? new Map<string, AnySubscription>();
  const key = documentKey(subscription, operationName);
  const found =
    known.get(key) ?? client.makeSubscription({ name: `useSubscription ${known.size}`, subscription, operationName });
  known.set(key, found);
  defined.set(client, known);
  return found;
}

/** Listens while mounted, to an SDK's subscription or to a document. After a session reset it starts afresh. */
export function useSubscription<Vars = Variables, Data = unknown, Event = Data>(
  source: Subscription<Vars, Data, Event> | DocumentInput<Data, Vars>,
  options: SubscriptionOptions<NoInfer<Vars>, NoInfer<Event>> = {},
): SubscriptionResult<Event> {
  const { skip, variables, operationName } = options;
  const provided = useContext(SubscriptionClientContext);
  const client = options.client ?? provided;
  const subscription = useMemo(() => {
    if ('listen' in Object(source)) return source as AnySubscription;
    if (!client) {
      throw new TypeError(
        "useSubscription was given a document, and has no client to send it with. Pass an SDK's subscription instead, " +
          'give the client option, or render the component inside a SubscriptionClientContext.Provider.',
      );
    }
    return define(client, source as string, operationName);
  }, [source, client, operationName]);
  const latest = useLatest(options);
  const { session, document } = subscription;
  const key = skip ? undefined : variablesKey(document, variables);
  // One object for each stretch of listening, so that a result is never shown for another.
  const stretch = useMemo(() => ({}), [subscription, resetSignalOf(session), key]);
  const [result, setResult] = useState<SubscriptionResult<Event> & { stretch?: object }>({});

  useEffect(() => {
    if (skip) return undefined;
    let active = true;
    const onEvent = (event: unknown): unknown => {
      if (!active) return undefined;
      const { onData = (data: Event) => setResult({ stretch, data }) } = latest.current;
      return onData(event as Event);
    };
    const onError = (error: Error): unknown => {
      if (!active) return undefined;
      setResult((last) => ({ stretch, data: last.stretch === stretch ? last.data : undefined, error }));
      return latest.current.onError?.(error);
    };
    const stop = subscription.listen(variables, onEvent, { onError });
    const stopWatching = onSessionReset(session, () => setResult({}));
    return () => {
      active = false;
      stopWatching();
      // A tick later, so that an effect that runs straight away again, as under StrictMode, joins the same one.
      void Promise.resolve().then(stop);
    };
  }, [stretch]);
  const { data, error }: SubscriptionResult<Event> = result.stretch === stretch ? result : {};
  return { data, error };
}

/** A `SubscriptionClient`'s `state`. On a server, and while hydrating, it is `disconnected`. */
export function useConnectionState(client?: SubscriptionClient): ConnectionState {
  const provided = useContext(SubscriptionClientContext);
  const live = client ?? provided;
  if (!live) {
    throw new TypeError(
      'useConnectionState has no client to follow. Pass it a SubscriptionClient, ' +
        'or render the component inside a SubscriptionClientContext.Provider.',
    );
  }
  return useSyncExternalStore(
    useMemo(() => live.watchState.bind(live), [live]),
    () => live.state,
    () => 'disconnected',
  );
}
