import { mapError } from '../errors/map-error.js';
import { decodeData } from '../operation/decode-data.js';
import type { PreparedDocument, Variables } from '../operation/document.js';
import { requestParameters } from '../operation/operation.js';
import { toSendableVariables } from '../operation/sendable-variables.js';
import { defer, type Deferred } from '../runtime/deferred.js';
import { guard } from '../runtime/guard.js';
import type { Connection } from './connection.js';
import type { ClientContext } from './context.js';
import type { Result } from './protocol.js';

/** A `SubscriptionDefinition` with its document prepared and its types forgotten. */
export interface Definition {
  readonly name: string;
  readonly document: PreparedDocument;
  readonly eventCreator?: (data: never) => unknown;
  readonly resume?: (lastData: never, input: never) => unknown;
}

/** What `subscribe`, `listen` and `iterate` each stand on. */
export interface Consumer {
  next(event: unknown): unknown;
  /** An error that the subscription outlives. */
  error?(error: Error): unknown;
  /** The subscription is over, and this consumer has been removed. */
  end?(error?: Error): unknown;
  /** Whether it passes errors on to someone, so that they need no log. */
  readonly handlesErrors?: boolean;
}

export interface SubscriptionRequest {
  readonly definition: Definition;
  /** As the app gave it. */
  readonly input: unknown;
  /** The input as it is sent. */
  readonly variables: Variables;
}

export interface SubscriptionOwner {
  readonly context: ClientContext;
  /** Tells `onSubscriptionError`. Without that hook the error is logged, unless it `isHandled`. */
  readonly report: (name: string, error: unknown, how?: { isHandled: boolean }) => void;
  /** Called before the consumers hear of the end, so that one that subscribes again gets a new subscription. */
  ending(subscription: ActiveSubscription): void;
  ended(): void;
}

type State =
  | { readonly phase: 'waiting' | 'ended' }
  /** Handed to a connection, which says when it is `sent`. */
  | { readonly phase: 'starting'; readonly stop: () => void; readonly left: Deferred<void> }
  | { readonly phase: 'sent'; readonly stop: () => void };

/** One subscription with one input, and all who consume it. It outlives connections. */
export class ActiveSubscription {
  readonly request: SubscriptionRequest;
  #state: State = { phase: 'waiting' };
  /** What `resume` goes on from. */
  #lastData: unknown;
  readonly #consumers = new Set<Consumer>();
  /** Those who wait for it to be sent or cancelled. */
  readonly #sendWaiters: (() => void)[] = [];
  readonly #owner: SubscriptionOwner;

  constructor(request: SubscriptionRequest, owner: SubscriptionOwner) {
    this.request = request;
    this.#owner = owner;
  }

  add(consumer: Consumer): void {
    this.#consumers.add(consumer);
  }

  /** The subscription ends with its last consumer. */
  remove(consumer: Consumer): void {
    if (this.#consumers.delete(consumer) && this.#consumers.size === 0) this.end();
  }

  /** Resolves when it has been sent, or is no longer going to be. */
  whenSent(): Promise<void> {
    if (this.#state.phase === 'sent' || this.#state.phase === 'ended') return Promise.resolve();
    return new Promise((resolve) => this.#sendWaiters.push(resolve));
  }

  whenNotStarting(): Promise<void> {
    return this.#state.phase === 'starting' ? this.#state.left.promise : Promise.resolve();
  }

  releaseSendWaiters(): void {
    for (const resolve of this.#sendWaiters.splice(0)) resolve();
  }

  startOn(connection: Connection): void {
    if (this.#state.phase !== 'waiting') return;
    const variables = this.#variablesToSend();
    // `resume` may have thrown or unsubscribed.
    if (!variables || this.#consumers.size === 0) return;

    const stop = connection.start(requestParameters({ document: this.request.definition.document, variables }), {
      sent: () => this.#sent(),
      next: (result) => this.#receive(result, variables),
      finished: (rejection) => this.#finished(rejection),
    });
    if (stop) this.#enter({ phase: 'starting', stop, left: defer() });
  }

  connectionGone(): void {
    if (this.#state.phase !== 'ended') this.#enter({ phase: 'waiting' });
  }

  end(error?: Error): void {
    const state = this.#state;
    this.#enter({ phase: 'ended' });
    this.#owner.ending(this);
    if ('stop' in state) state.stop();
    this.releaseSendWaiters();
    this.#tell((consumer) => {
      this.#consumers.delete(consumer);
      return consumer.end?.(error);
    });
    this.#owner.ended();
  }

  #enter(state: State): void {
    if (this.#state.phase === 'starting') this.#state.left.resolve();
    this.#state = state;
  }

  #variablesToSend(): Variables | undefined {
    const { definition, input, variables } = this.request;
    const { document, resume } = definition;
    if (!resume || this.#lastData === undefined) return variables;
    try {
      // The definition's generics tie these two to its document.
      return toSendableVariables(
        document,
        resume(this.#lastData as never, input as never),
        this.#owner.context.settings,
      ).variables;
    } catch (error) {
      // Starting over instead would silently repeat or lose events.
      this.#endWith(error as Error);
      return undefined;
    }
  }

  #sent(): void {
    if (this.#state.phase === 'starting') this.#enter({ phase: 'sent', stop: this.#state.stop });
    this.releaseSendWaiters();
  }

  #receive(result: Result, variables: Variables): void {
    if (result.data) this.#deliver(result, variables);
    if (!result.errors?.length) return;
    const error = mapError(result.errors, result);
    const isHandled = this.#allHandleErrors();
    this.#tell((consumer) => consumer.error?.(error));
    this.#owner.report(this.request.definition.name, error, { isHandled });
  }

  #deliver({ data: wireData, errors }: Result, variables: Variables): void {
    const { name, document, eventCreator } = this.request.definition;
    try {
      const data = decodeData(document, wireData, { variables, errors });
      this.#lastData = data ?? this.#lastData;
      const event = eventCreator ? eventCreator(data as never) : data;
      this.#tell((consumer) => consumer.next(event));
    } catch (error) {
      this.#owner.report(name, error);
    }
  }

  #finished(rejection: Result | undefined): void {
    if (rejection?.errors) this.#endWith(mapError(rejection.errors, rejection));
    else this.end();
  }

  #endWith(error: Error): void {
    const isHandled = this.#allHandleErrors();
    this.end(error);
    this.#owner.report(this.request.definition.name, error, { isHandled });
  }

  #allHandleErrors(): boolean {
    return [...this.#consumers].every(({ handlesErrors }) => handlesErrors);
  }

  /** Consumers may come and go meanwhile: one that has left hears nothing, and neither does a new one. */
  #tell(tell: (consumer: Consumer) => unknown): void {
    for (const consumer of [...this.#consumers]) {
      if (this.#consumers.has(consumer)) guard(this.request.definition.name, () => tell(consumer), this.#owner.report);
    }
  }
}
