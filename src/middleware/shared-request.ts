import { NetworkError } from '../errors/network-error.js';
import { describe } from '../operation/document.js';
import { Heartbeat } from '../runtime/heartbeat.js';
import { abortWith, onAbort } from '../runtime/abort.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import type { Operation, OperationResponse, Transport } from '../operation/operation.js';

export interface Caller {
  readonly operation: Operation;
  readonly resolve: (response: OperationResponse) => void;
  readonly reject: (error: unknown) => void;
}

/** What callers are rejected with, inside, when the Workers request that was to carry them has ended. */
class Orphaned extends Error {}

/** One request that several calls wait for. It is aborted when the last of them is. */
export class SharedRequest {
  readonly callers = new Set<Caller>();
  #hasLeft = false;
  readonly #controller = new AbortController();
  readonly #heartbeat = Heartbeat.startIfNeeded();
  readonly #onAbandoned: () => void;

  constructor(onAbandoned: () => void) {
    this.#onAbandoned = onAbandoned;
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Runs `send`, which is to settle every caller, unless the request has left already or has no callers. */
  leave(send: () => Promise<void>): void {
    if (this.#hasLeft || this.callers.size === 0) return;
    this.#hasLeft = true;
    this.#heartbeat?.beatHere();
    send()
      .catch((error: unknown) => this.#fail(error))
      .finally(() => this.#heartbeat?.stop());
  }

  /** `next` sends the operation alone, should this request be orphaned. */
  async join(operation: Operation, next: Transport): Promise<OperationResponse> {
    this.#heartbeat?.watch(() => this.#orphan());
    try {
      return await this.#wait(operation);
    } catch (error) {
      if (!(error instanceof Orphaned)) throw error;
      if (!this.#hasLeft || operation.document.kind === 'query') return next(operation);
      throw new NetworkError(
        `The ${describe(operation.document)} was in the batch of another request, which has ended. It may have run.`,
      );
    }
  }

  #wait(operation: Operation): Promise<OperationResponse> {
    let stopListening: (() => void) | undefined;
    return new Promise<OperationResponse>((resolve, reject) => {
      const caller = { operation, resolve, reject };
      const giveUp = (reason: unknown): void => {
        this.callers.delete(caller);
        reject(reason);
        if (this.callers.size > 0) return;
        this.#abandon();
        abortWith(this.#controller, reason);
      };
      this.callers.add(caller);
      try {
        stopListening = onAbort(operation.signal, giveUp);
      } catch (reason) {
        giveUp(reason);
      }
    }).finally(() => stopListening?.());
  }

  #orphan(): void {
    this.#abandon();
    this.#fail(new Orphaned());
    this.callers.clear();
  }

  #abandon(): void {
    this.#heartbeat?.stop();
    this.#onAbandoned();
  }

  #fail(error: unknown): void {
    for (const { reject } of this.callers) reject(error);
  }
}

/** The shared requests of one middleware, kept apart by client and by everything that makes up an envelope. */
export class SharedRequests<Entry> {
  // By `next`, so that a middleware given to two clients shares nothing between them.
  readonly #byClient = new WeakMap<Transport, Map<string, Entry>>();
  readonly #ids = new WeakMap<object, number>();
  #lastId = 0;

  of(next: Transport): Map<string, Entry> {
    const requests = this.#byClient.get(next) ?? new Map<string, Entry>();
    this.#byClient.set(next, requests);
    return requests;
  }

  /** Equal for two operations only if their destination, credentials, headers and options are, and `content`. */
  key(operation: Operation, content?: unknown): string {
    const { url, headers, authenticated, generation, maxResponseBytes, fetchOptions, context } = operation;
    return canonicalKey([
      url,
      headers,
      authenticated,
      generation,
      maxResponseBytes,
      this.#comparable(fetchOptions),
      this.#comparable(context),
      content,
    ]);
  }

  /** Options can hold agents and other things with no JSON form, so objects among them go by identity. */
  #comparable(options: object = {}): unknown {
    return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, this.#comparableValue(value)]));
  }

  #comparableValue(value: unknown): unknown {
    if (typeof value === 'bigint') return { bigint: String(value) };
    const hasIdentity = (typeof value === 'object' && value !== null) || typeof value === 'function';
    if (!hasIdentity) return value;
    if (!this.#ids.has(value)) {
      this.#lastId++;
      this.#ids.set(value, this.#lastId);
    }
    return { id: this.#ids.get(value) };
  }
}
