import type { AuthSession } from '../auth/auth-session.js';
import type { DocumentInput, PreparedDocument } from '../operation/document.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { sideTable } from '../runtime/side-table.js';
import type { SubscriptionClient } from '../subscriptions/subscription-client.js';
import type { Subscription, SubscriptionDefinition } from '../subscriptions/subscription.js';

type AnySubscription = Subscription<unknown, unknown>;

export const SETTING_NAMES = ['restart', 'sharing', 'extensions'] as const;

export type Settings = Pick<SubscriptionDefinition<unknown, unknown>, (typeof SETTING_NAMES)[number]>;

interface Listener {
  /** The newest ones. */
  readonly settings: () => Settings;
}

/** One definition, and those who are using it now. They had equal settings when they came. */
interface Slot {
  readonly subscription: AnySubscription;
  readonly listeners: Set<Listener>;
}

interface DocumentSource {
  readonly subscription: DocumentInput<unknown, unknown>;
  readonly operationName?: string;
}

function isSameSetting(one: unknown, other: unknown): boolean {
  if (typeof one === 'function' || typeof other === 'function') return one === other;
  return canonicalKey([one]) === canonicalKey([other]);
}

function settingsOf(listeners: ReadonlySet<Listener>): Settings {
  const [first] = listeners;
  return first?.settings() ?? {};
}

function valueFor<Value>(setting: Value | ((input: unknown) => Value), input: unknown): Value {
  return typeof setting === 'function' ? (setting as (input: unknown) => Value)(input) : setting;
}

/**
 * The definitions that hooks have made of one document. Listeners with equal settings share one. A client keeps each name
 * for ever, so a definition that nobody is using is lent again.
 */
export class DocumentSubscriptions {
  readonly document: PreparedDocument;
  readonly session: AuthSession;
  readonly #slots: Slot[] = [];
  readonly #client: SubscriptionClient;
  readonly #source: DocumentSource;
  readonly #name: string;

  constructor(client: SubscriptionClient, source: DocumentSource, name: string) {
    this.session = client.session;
    this.#client = client;
    this.#source = source;
    this.#name = name;
    this.document = this.#addSlot().subscription.document;
  }

  listenWith(settings: () => Settings): AnySubscription['listen'] {
    return (input, handler, options) => {
      const { subscription, listeners } = this.#slotFor(settings());
      const listener = { settings };
      listeners.add(listener);
      try {
        const stop = subscription.listen(input, handler, options);
        return () => {
          stop();
          listeners.delete(listener);
        };
      } catch (error) {
        listeners.delete(listener);
        throw error;
      }
    };
  }

  #slotFor(wanted: Settings): Slot {
    const hasWantedSettings = ({ listeners }: Slot): boolean =>
      listeners.size > 0 && SETTING_NAMES.every((name) => isSameSetting(settingsOf(listeners)[name], wanted[name]));
    const isFree = ({ listeners }: Slot): boolean => listeners.size === 0;
    return this.#slots.find(hasWantedSettings) ?? this.#slots.find(isFree) ?? this.#addSlot();
  }

  #addSlot(): Slot {
    const listeners = new Set<Listener>();
    const subscription = this.#client.makeSubscription({
      ...this.#source,
      name: this.#slots.length === 0 ? this.#name : `${this.#name}.${this.#slots.length}`,
      restart: (end) => settingsOf(listeners).restart?.(end),
      sharing: (input) => valueFor(settingsOf(listeners).sharing, input),
      extensions: (input) => valueFor(settingsOf(listeners).extensions, input),
    });
    const slot = { subscription, listeners };
    this.#slots.push(slot);
    return slot;
  }
}

const byClient = /* @__PURE__ */ sideTable<SubscriptionClient, Map<string, DocumentSubscriptions>>('hookSubscriptions');

/** `key` is equal for equal sources. */
export function documentSubscriptions(
  client: SubscriptionClient,
  source: DocumentSource,
  key: string,
): DocumentSubscriptions {
  const known = byClient.get(client) ?? new Map<string, DocumentSubscriptions>();
  const found = known.get(key) ?? new DocumentSubscriptions(client, source, `useSubscription ${known.size}`);
  byClient.set(client, known.set(key, found));
  return found;
}
