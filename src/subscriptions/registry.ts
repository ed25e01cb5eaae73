import { toSendableVariables } from '../operation/sendable-variables.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { report } from '../runtime/guard.js';
import { createWarnOnce } from '../runtime/warn-once.js';
import {
  ActiveSubscription,
  type Definition,
  type SubscriptionOwner,
  type SubscriptionRequest,
} from './active-subscription.js';
import type { Consumer } from './audience.js';
import type { Connection } from './connection.js';
import type { ClientContext } from './context.js';
import { callHook } from './hooks.js';
import type { SocketCloseEvent } from './socket-types.js';
import type { Sharing, SubscriptionSource } from './subscription.js';

const SHARINGS: readonly unknown[] = ['live', 'latest', 'none'];

export interface RegistryListener {
  added(name: string): void;
  removed(): void;
}

/** The subscriptions that should be running, whether or not there is a socket to run them on. */
export class Registry implements SubscriptionOwner {
  readonly context: ClientContext;
  /** By name and variables. One that is not shared has a key of its own. */
  readonly #active = new Map<string | symbol, ActiveSubscription>();
  #connection?: Connection;
  readonly #listener: RegistryListener;
  readonly #warnOnce = createWarnOnce();

  constructor(context: ClientContext, listener: RegistryListener) {
    this.context = context;
    this.#listener = listener;
  }

  get isEmpty(): boolean {
    return this.#active.size === 0;
  }

  list(): [name: string, input: unknown][] {
    return [...this.#active.values()].map(({ request }) => [request.definition.name, request.input]);
  }

  /** Adds a consumer, starting the subscription for the first. Throws if the input cannot be sent. */
  add(definition: Definition, input: unknown, consumer: Consumer): ActiveSubscription {
    const { variables } = toSendableVariables(definition.document, input, this.context.settings);
    const sharing = sharingOf(definition, input);
    const key = sharing === 'none' && !consumer.isFoundByInput ? Symbol() : keyOf(definition, variables);
    // The copy keeps the record true if the caller reuses its object.
    const subscription =
      this.#active.get(key) ?? this.#create({ key, definition, variables, sharing, input: copyPlain(input) });
    subscription.add(consumer);
    if (this.#connection) subscription.startOn(this.#connection);
    this.#listener.added(definition.name);
    return subscription;
  }

  /** Throws if the input cannot be sent. */
  find(definition: Definition, input: unknown): ActiveSubscription | undefined {
    const { variables } = toSendableVariables(definition.document, input, this.context.settings);
    return this.#active.get(keyOf(definition, variables));
  }

  /** Resolves when each subscription that has been handed to the connection has been sent, or will not be on it. */
  whenNoneIsStarting(): Promise<unknown> {
    return Promise.all([...this.#active.values()].map((subscription) => subscription.whenNotStarting()));
  }

  connectionGained(connection: Connection): void {
    this.#connection = connection;
    for (const subscription of this.#active.values()) subscription.startOn(connection);
  }

  /** Without an `event`, the subscriptions are about to end, so none is asked whether to restart. */
  connectionGone(event?: SocketCloseEvent): void {
    this.#connection = undefined;
    // All let go of the connection first, because `restart` is the app's code and may do anything.
    const runs = [...this.#active.values()].map((subscription) => ({
      subscription,
      run: subscription.connectionGone(),
    }));
    for (const { subscription, run } of runs) if (run && event) subscription.lost(run, event);
  }

  endAll(error?: Error): void {
    const subscriptions = [...this.#active.values()];
    // Emptied first, so that a consumer that subscribes again does not join one that is about to end.
    this.#active.clear();
    for (const subscription of subscriptions) subscription.end(error);
  }

  /** Tells `onSubscriptionError`. Without that hook the error is logged, unless it `isHandled`. */
  report(source: SubscriptionSource, error: unknown, how?: { isHandled: boolean }): void {
    const { hooks } = this.context;
    if (hooks.onSubscriptionError) callHook(hooks, 'onSubscriptionError', error, source);
    else if (!how?.isHandled) report(source.name, error);
  }

  completedUnheard(name: string): void {
    this.#warnOnce(
      `The server completed the subscription ${name}, and none of its subscribers has a way to hear that. Give its definition a restart function, which is told of each end, or give onComplete to listen or useSubscription.`,
    );
  }

  ending(subscription: ActiveSubscription): void {
    const { key } = subscription.request;
    if (this.#active.get(key) === subscription) this.#active.delete(key);
  }

  ended(): void {
    this.#listener.removed();
  }

  #create(request: SubscriptionRequest): ActiveSubscription {
    const subscription = new ActiveSubscription(request, this);
    this.#active.set(request.key, subscription);
    return subscription;
  }
}

function keyOf({ name }: Definition, variables: unknown): string {
  return canonicalKey([name, variables]);
}

function sharingOf({ name, sharing: given }: Definition, input: unknown): Sharing {
  const sharing = (typeof given === 'function' ? given(input) : given) ?? 'live';
  if (!SHARINGS.includes(sharing)) {
    throw new TypeError(`The subscription ${name} has an unknown sharing. Use 'live', 'latest' or 'none'.`);
  }
  return sharing;
}
