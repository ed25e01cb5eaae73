import type { AuthSession } from '../auth/auth-session.js';
import { copyPlain } from '../runtime/copy-plain.js';
import type { Subscription } from '../subscriptions/subscription.js';
import { Observer } from './observer.js';

/** What {@link useSubscription} returns. */
export interface SubscriptionResult<Event> {
  /** The latest event for the current variables. It stays after the subscription has ended. */
  readonly data?: Event;
  /** The subscription's latest error. The next event that becomes `data` clears it. */
  readonly error?: Error;
}

export interface EventHandlers {
  /** With it, events do not change the state. */
  onData?(event: unknown): unknown;
  onError?(error: Error): unknown;
  onComplete?(): unknown;
}

export interface ObservedSubscription {
  readonly session: AuthSession;
  readonly listen: Subscription<unknown, unknown>['listen'];
  readonly variables: unknown;
  /** The newest ones. */
  readonly handlers: () => EventHandlers;
}

export const NO_EVENT: SubscriptionResult<never> = { data: undefined, error: undefined };

/** A subscription's latest event. It listens while anyone is subscribed, and afresh for each user. */
export class SubscriptionObserver extends Observer<SubscriptionResult<unknown>> {
  readonly #subscription: ObservedSubscription;
  #stopListening?: () => void;

  constructor(subscription: ObservedSubscription) {
    super(subscription.session, NO_EVENT);
    this.#subscription = { ...subscription, variables: copyPlain(subscription.variables) };
  }

  protected start(): void {
    const { listen, variables, handlers } = this.#subscription;
    this.#stopListening = listen(variables, (event) => this.#onEvent(event), {
      onError: (error) => this.#onError(error),
      // Without one, the client warns of a completion that nobody hears.
      onComplete: handlers().onComplete ? () => this.#onComplete() : undefined,
    });
  }

  protected stop(): void {
    this.#stopListening?.();
    this.#stopListening = undefined;
  }

  protected forgetUser(): SubscriptionResult<unknown> {
    return NO_EVENT;
  }

  #onEvent(event: unknown): unknown {
    // In the tick before it stops, the handlers may be those for other variables.
    if (!this.hasListeners) return undefined;
    const handlers = this.#subscription.handlers();
    if (handlers.onData) return handlers.onData(event);
    this.replaceState({ data: event, error: undefined });
    return undefined;
  }

  #onError(error: Error): unknown {
    if (!this.hasListeners) return undefined;
    this.setState({ error });
    return this.#subscription.handlers().onError?.(error);
  }

  #onComplete(): unknown {
    return this.hasListeners ? this.#subscription.handlers().onComplete?.() : undefined;
  }
}
