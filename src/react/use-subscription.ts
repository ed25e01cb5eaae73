import { useContext, useMemo, useSyncExternalStore } from 'react';
import {
  documentSubscriptions,
  SETTING_NAMES,
  type DocumentSubscriptions,
} from '../observers/document-subscriptions.js';
import { NO_EVENT, SubscriptionObserver, type SubscriptionResult } from '../observers/subscription-observer.js';
import { warnForSession } from '../observers/warn-for-session.js';
import { describe, type DocumentInput, type Variables } from '../operation/document.js';
import type { NoInfer } from '../runtime/no-infer.js';
import type { ConnectionState } from '../subscriptions/socket-types.js';
import type { SubscriptionClient } from '../subscriptions/subscription-client.js';
import type { Subscription, SubscriptionDefinition } from '../subscriptions/subscription.js';
import { SubscriptionClientContext } from './context.js';
import { useLatest } from './use-latest.js';
import { documentKey, variablesKey } from './use-method.js';
import { useObserver } from './use-observer.js';

/**
 * The options of {@link useSubscription}. `restart`, `sharing` and `extensions` apply only to a document, and mean what
 * they do in `makeSubscription`.
 */
export interface SubscriptionOptions<Vars, Event> extends Pick<
  SubscriptionDefinition<Vars, unknown>,
  'restart' | 'sharing' | 'extensions'
> {
  /** The variables to subscribe with. They are compared by value, and a change subscribes anew. */
  variables?: Vars;
  /**
   * Does not subscribe, and gives no data.
   *
   * @defaultValue `false`
   */
  skip?: boolean;
  /** Called with every event, where a render might skip one. With it, events cause no render and `data` stays empty. */
  onData?: (event: Event) => unknown;
  /** Called with each error of the subscription. */
  onError?: (error: Error) => unknown;
  /**
   * Called when the server completes the subscription, or `disconnect()` ends it. It counts only if the hook has it by
   * the time that it subscribes.
   */
  onComplete?: () => unknown;
  /**
   * The client that sends a document.
   *
   * @defaultValue The one from {@link SubscriptionClientContext}.
   */
  client?: SubscriptionClient;
  /** Names the operation to send, if the document has several. */
  operationName?: string;
}

type AnyOptions = SubscriptionOptions<unknown, unknown>;

type AnySubscription = Subscription<unknown, unknown>;

function fromSdk(subscription: AnySubscription, options: AnyOptions): AnySubscription {
  for (const name of SETTING_NAMES.filter((setting) => options[setting] !== undefined)) {
    warnForSession(
      subscription.session,
      `useSubscription ignores ${name} for the ${describe(subscription.document)}, which an SDK has defined. ` +
        'Give it to makeSubscription, or pass the hook a document.',
    );
  }
  return subscription;
}

function fromDocument(source: unknown, { client, operationName }: AnyOptions): DocumentSubscriptions {
  if (!client) {
    throw new TypeError(
      "useSubscription was given a document, and has no client to send it with. Pass an SDK's subscription instead, " +
        'give the client option, or render the component inside a SubscriptionClientContext.Provider.',
    );
  }
  const subscription = source as DocumentInput<unknown, unknown>;
  return documentSubscriptions(client, { subscription, operationName }, documentKey(subscription, operationName));
}

/**
 * Listens to an SDK's subscription, or to a document, while the component is mounted. After a session reset it starts
 * afresh. It does not open the connection: call the client's `connect()` yourself.
 *
 * @example
 * ```tsx
 * import { useSubscription } from 'graphql-keel/react';
 *
 * function LatestOrder() {
 *   const { data } = useSubscription(live.orderFeed);
 *   return <p>{data?.orderFeed.node.id}</p>;
 * }
 * ```
 */
export function useSubscription<Vars = Variables, Data = unknown, Event = Data>(
  source: Subscription<Vars, Data, Event> | DocumentInput<Data, Vars>,
  options: SubscriptionOptions<NoInfer<Vars>, NoInfer<Event>> = {},
): SubscriptionResult<Event> {
  const { skip, variables, operationName } = options;
  const provided = useContext(SubscriptionClientContext);
  const client = options.client ?? provided;
  const latest = useLatest(options as AnyOptions);
  const defined = useMemo(
    () =>
      'listen' in Object(source)
        ? fromSdk(source as AnySubscription, options as AnyOptions)
        : fromDocument(source, { client, operationName }),
    [source, client, operationName],
  );
  const key = skip ? undefined : variablesKey(defined.document, variables);
  const observer = useMemo(() => {
    if (skip) return undefined;
    const newest = (): AnyOptions => latest.current;
    const listen = 'listenWith' in defined ? defined.listenWith(newest) : defined.listen;
    return new SubscriptionObserver({ session: defined.session, listen, variables, handlers: newest });
  }, [defined, key]);
  return useObserver(observer, { idle: NO_EVENT }) as SubscriptionResult<Event>;
}

/**
 * Gives a `SubscriptionClient`'s `state`, and renders again when it changes. On a server, and while hydrating, it is
 * `disconnected`.
 *
 * @param client - By default, the one from {@link SubscriptionClientContext}.
 */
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
