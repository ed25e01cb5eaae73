import { toSendableVariables } from '../operation/sendable-variables.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { report } from '../runtime/guard.js';
import { ActiveSubscription, type Consumer, type Definition, type SubscriptionOwner } from './active-subscription.js';
import type { Connection } from './connection.js';
import type { ClientContext } from './context.js';
import { callHook } from './hooks.js';

/** The subscriptions that should be running, whether or not there is a socket to run them on. */
export class Registry {
  /** By name and variables. */
  readonly #active = new Map<string, ActiveSubscription>();
  #connection?: Connection;
  readonly #context: ClientContext;
  readonly #onChange: () => void;

  constructor(context: ClientContext, onChange: () => void) {
    this.#context = context;
    this.#onChange = onChange;
  }

  get isEmpty(): boolean {
    return this.#active.size === 0;
  }

  list(): [name: string, input: unknown][] {
    return [...this.#active.values()].map(({ request }) => [request.definition.name, request.input]);
  }

  /** Adds a consumer, starting the subscription for the first. Throws if the input cannot be sent. */
  add(definition: Definition, input: unknown, consumer: Consumer): ActiveSubscription {
    const { variables } = toSendableVariables(definition.document, input, this.#context.settings);
    const key = keyOf(definition, variables);
    // The copy keeps the record true if the caller reuses its object.
    const subscription =
      this.#active.get(key) ??
      new ActiveSubscription({ definition, variables, input: copyPlain(input) }, this.#ownerFor(key));
    this.#active.set(key, subscription);
    subscription.add(consumer);
    if (this.#connection) subscription.startOn(this.#connection);
    this.#onChange();
    return subscription;
  }

  /** Throws if the input cannot be sent. */
  find(definition: Definition, input: unknown): ActiveSubscription | undefined {
    return this.#active.get(
      keyOf(definition, toSendableVariables(definition.document, input, this.#context.settings).variables),
    );
  }

  /** Resolves when each subscription that has been handed to the connection has been sent, or will not be on it. */
  whenNoneIsStarting(): Promise<unknown> {
    return Promise.all([...this.#active.values()].map((subscription) => subscription.whenNotStarting()));
  }

  connectionGained(connection: Connection): void {
    this.#connection = connection;
    for (const subscription of this.#active.values()) subscription.startOn(connection);
  }

  connectionGone(): void {
    this.#connection = undefined;
    for (const subscription of this.#active.values()) subscription.connectionGone();
  }

  endAll(error?: Error): void {
    const subscriptions = [...this.#active.values()];
    // Emptied first, so that a consumer that subscribes again does not join one that is about to end.
    this.#active.clear();
    for (const subscription of subscriptions) subscription.end(error);
  }

  readonly report: SubscriptionOwner['report'] = (name, error, how) => {
    if (this.#context.hooks.onSubscriptionError) callHook(this.#context.hooks, 'onSubscriptionError', error);
    else if (!how?.isHandled) report(name, error);
  };

  #ownerFor(key: string): SubscriptionOwner {
    return {
      context: this.#context,
      report: this.report,
      ending: (subscription) => {
        if (this.#active.get(key) === subscription) this.#active.delete(key);
      },
      ended: this.#onChange,
    };
  }
}

function keyOf({ name }: Definition, variables: unknown): string {
  return canonicalKey([name, variables]);
}
