import { resetSignalOf, type AuthSession } from '../auth/auth-session.js';
import type { Cache } from '../client/client-options.js';
import type { PreparedDocument } from '../operation/document.js';
import { prepareDocument } from '../operation/prepare-document.js';
import { guard } from '../runtime/guard.js';
import { warnOfUnknownOptions } from '../runtime/unknown-options.js';
import type { Definition } from './active-subscription.js';
import type { Consumer } from './audience.js';
import type { Hooks } from './hooks.js';
import { iterateEvents } from './iterate-events.js';
import type { Registry } from './registry.js';
import type { Subscription, SubscriptionDefinition } from './subscription.js';

export interface FactorySettings {
  readonly registry: Registry;
  readonly hooks: Hooks;
  readonly session: AuthSession;
  readonly cache?: Cache;
}

/** Makes the named subscriptions of one client. */
export class SubscriptionFactory {
  readonly #names = new Set<string>();
  readonly #settings: FactorySettings;

  constructor(settings: FactorySettings) {
    this.#settings = settings;
  }

  define<Vars, Data, Event>(definition: SubscriptionDefinition<Vars, Data, Event>): Subscription<Vars, Data, Event> {
    const { session, cache } = this.#settings;
    const prepared = prepareDocument(definition.subscription, definition.operationName);
    checkIsSubscription(prepared);
    this.#claimName(definition.name);
    warnOfUnknownOptions(`The subscription ${definition.name}`, definition, {
      name: true,
      subscription: true,
      operationName: true,
      eventCreator: true,
      resume: true,
      restart: true,
      sharing: true,
      extensions: true,
    });
    const document = cache?.adaptSubscription(prepared, session) ?? prepared;
    // Its types come from the definition's generics, and have no part at run time.
    return createSubscription({ ...definition, document } as Definition, this.#settings) as Subscription<
      Vars,
      Data,
      Event
    >;
  }

  #claimName(name: string): void {
    if (!name) throw new TypeError('makeSubscription was given no name. Give each subscription one of its own.');
    if (this.#names.has(name)) {
      throw new TypeError(
        `This client already has a subscription named ${JSON.stringify(name)}. Define it once, or pick another name.`,
      );
    }
    this.#names.add(name);
  }
}

function checkIsSubscription({ kind, name = 'This operation' }: PreparedDocument): void {
  if (kind === 'subscription') return;
  const definer = kind === 'query' ? 'makeQuery' : 'makeMutation';
  throw new TypeError(
    `${name} is a ${kind}, which makeSubscription does not take. Define it with ${definer}, on a GraphQLClient.`,
  );
}

/** The three ways to consume one named subscription. */
function createSubscription(definition: Definition, settings: FactorySettings): Subscription<unknown, unknown> {
  const { registry, session, hooks } = settings;
  const { name } = definition;
  const dispatcher: Consumer = { next: (event) => hooks.dispatch(event), isFoundByInput: true };

  function consume(input: unknown, consumer: Consumer): () => void {
    const subscription = registry.add(definition, input, consumer);
    return () => subscription.remove(consumer);
  }

  async function addDispatcher(input: unknown): Promise<void> {
    await registry.add(definition, input, dispatcher).whenSent();
  }

  function removeDispatcher(input: unknown): void {
    const subscription = registry.find(definition, input);
    subscription?.releaseSendWaiters();
    subscription?.remove(dispatcher);
  }

  return {
    document: definition.document as PreparedDocument<unknown, unknown>,
    session,
    subscribe(input) {
      const sent = addDispatcher(input);
      // Bad input reaches a caller who awaits, and is reported for one who does not.
      sent.catch((error: unknown) => registry.report({ name, input }, error));
      return sent;
    },
    unsubscribe(input) {
      guard(
        name,
        () => removeDispatcher(input),
        (_source, error) => registry.report({ name, input }, error),
      );
    },
    listen: (input, handler, { onError, onComplete } = {}) =>
      consume(input, {
        handlesErrors: onError !== undefined,
        handlesCompletion: onComplete !== undefined,
        next: (event) => (event === null ? undefined : handler(event)),
        error: onError,
        end: (error) => (error ? onError?.(error) : onComplete?.()),
      }),
    iterate: (input, options) =>
      iterateEvents({ name, consume: (consumer) => consume(input, consumer), reset: resetSignalOf(session) }, options),
  };
}
