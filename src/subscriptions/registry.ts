import { guard, report } from '../runtime/guard.js';
import { mapError } from '../errors/map-error.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { decodeData } from '../operation/decode-data.js';
import type { PreparedDocument, Variables } from '../operation/document.js';
import { requestParameters } from '../operation/operation.js';
import { toWireVariables } from '../operation/variables.js';
import { copyPlain } from '../runtime/copy-plain.js';
import type { Connection } from './connection.js';
import type { Result } from './read-frame.js';
import { callHook, type Hooks } from './hooks.js';

export interface Definition {
  readonly name: string;
  readonly document: PreparedDocument;
  readonly eventCreator?: (data: never) => unknown;
  readonly resume?: (lastData: never, input: never) => unknown;
}

export interface Consumer {
  next(event: unknown): unknown;
  /** An error that the subscription outlives. */
  error?(error: Error): unknown;
  /** The subscription is over, and this consumer has been removed. */
  end?(error?: Error): unknown;
  /** Whether it passes errors on to someone, so that they need no log. */
  readonly handlesErrors?: boolean;
}

interface Entry {
  readonly key: string;
  readonly definition: Definition;
  readonly input: unknown;
  readonly variables: Variables;
  readonly consumers: Set<Consumer>;
  /** Those who wait for the entry to be on the wire or cancelled. */
  readonly waiting: (() => void)[];
  lastData?: unknown;
  /** Present while the entry is on the wire. */
  stop?: () => void;
}

/** The subscriptions that should be running, whether or not there is a socket to run them on. */
export class Registry {
  readonly entries = new Map<string, Entry>();
  #connection?: Connection;
  readonly #hooks: Hooks;
  readonly #changed: () => void;

  constructor(hooks: Hooks, changed: () => void) {
    this.#hooks = hooks;
    this.#changed = changed;
  }

  /** Adds a consumer, starting the subscription for the first. Throws if the input cannot be sent. */
  add(definition: Definition, input: unknown, consumer: Consumer, onWire?: () => void): () => void {
    const [key, variables] = identify(definition, input);
    // The copy keeps the record true if the caller reuses its object.
    const entry: Entry = this.entries.get(key) ?? {
      key,
      definition,
      variables,
      input: copyPlain(input),
      consumers: new Set(),
      waiting: [],
    };
    this.entries.set(key, entry);
    entry.consumers.add(consumer);
    if (onWire) entry.waiting.push(onWire);
    this.#start(entry);
    this.#changed();
    return () => {
      this.#leave(entry, consumer);
    };
  }

  remove(definition: Definition, input: unknown, consumer: Consumer): void {
    const entry = this.entries.get(identify(definition, input)[0]);
    if (entry) {
      release(entry);
      this.#leave(entry, consumer);
    }
  }

  use(connection?: Connection): void {
    this.#connection = connection;
    for (const entry of this.entries.values()) {
      if (connection) this.#start(entry);
      else entry.stop = undefined;
    }
  }

  clear(error?: Error): void {
    const entries = [...this.entries.values()];
    // Emptied first, so that a consumer that subscribes again gets an entry of its own.
    this.entries.clear();
    for (const entry of entries) this.#end(entry, error);
  }

  readonly report = (source: string, error: unknown, handled?: boolean): void => {
    if (this.#hooks.onSubscriptionError) callHook(this.#hooks, 'onSubscriptionError', error);
    else if (!handled) report(source, error);
  };

  #start(entry: Entry): void {
    const { document, resume } = entry.definition;
    let { variables } = entry;
    if (this.#connection && !entry.stop && resume && entry.lastData) {
      try {
        variables = toWireVariables(document, resume(entry.lastData as never, entry.input as never)).variables;
      } catch (error) {
        // Starting over instead would silently repeat or lose events.
        this.#fail(entry, error as Error, true);
      }
    }
    if (entry.consumers.size) {
      entry.stop ??= this.#connection?.start(requestParameters({ document, variables }), {
        receive: (result, done) => {
          this.#receive(entry, variables, result, done);
        },
      });
    }
    if (entry.stop) release(entry);
  }

  #receive(entry: Entry, variables: Variables, result: Result | undefined, done: boolean): void {
    const { name, document, eventCreator } = entry.definition;
    if (result?.data) {
      try {
        const data = decodeData(document, result.data, { variables, errors: result.errors });
        entry.lastData = data;
        const event = eventCreator ? eventCreator(data as never) : data;
        this.#tell(entry, (consumer) => consumer.next(event));
      } catch (error) {
        this.report(name, error);
      }
    }
    if (result?.errors?.length) this.#fail(entry, mapError(result.errors, result), done);
    else if (done) this.#end(entry);
  }

  #fail(entry: Entry, error: Error, done: boolean): void {
    const handled = [...entry.consumers].every(({ handlesErrors }) => handlesErrors);
    if (done) this.#end(entry, error);
    else this.#tell(entry, (consumer) => consumer.error?.(error));
    this.report(entry.definition.name, error, handled);
  }

  /** Consumers may come and go meanwhile: one that has left hears nothing, and neither does a new one. */
  #tell(entry: Entry, tell: (consumer: Consumer) => unknown): void {
    for (const consumer of [...entry.consumers]) {
      if (entry.consumers.has(consumer)) guard(entry.definition.name, () => tell(consumer), this.report);
    }
  }

  #leave(entry: Entry, consumer: Consumer): void {
    if (entry.consumers.delete(consumer) && !entry.consumers.size) this.#end(entry);
  }

  #end(entry: Entry, error?: Error): void {
    if (this.entries.get(entry.key) === entry) this.entries.delete(entry.key);
    entry.stop?.();
    release(entry);
    this.#tell(entry, (consumer) => entry.consumers.delete(consumer) && consumer.end?.(error));
    this.#changed();
  }
}

function identify({ name, document }: Definition, input: unknown): [key: string, variables: Variables] {
  const { variables } = toWireVariables(document, input);
  return [canonicalKey([name, variables]), variables];
}

function release({ waiting }: Entry): void {
  for (const resolve of waiting.splice(0)) resolve();
}
