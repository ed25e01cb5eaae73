import { onAbort } from '../runtime/abort.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import type { Operation, OperationResponse, Transport } from '../operation/operation.js';

export interface Caller {
  readonly operation: Operation;
  readonly resolve: (response: OperationResponse) => void;
  readonly reject: (error: unknown) => void;
}

/** One request that several calls wait for. It is aborted when the last of them is. */
export class SharedRequest {
  readonly callers = new Set<Caller>();
  readonly #controller = new AbortController();
  readonly #onAbandoned: () => void;

  constructor(onAbandoned: () => void) {
    this.#onAbandoned = onAbandoned;
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  join(operation: Operation): Promise<OperationResponse> {
    let stopListening: (() => void) | undefined;
    return new Promise<OperationResponse>((resolve, reject) => {
      const caller = { operation, resolve, reject };
      const leave = (reason: unknown): void => {
        this.callers.delete(caller);
        reject(reason);
        if (this.callers.size > 0) return;
        this.#onAbandoned();
        this.#controller.abort(reason);
      };
      this.callers.add(caller);
      try {
        stopListening = onAbort(operation.signal, leave);
      } catch (reason) {
        leave(reason);
      }
    }).finally(() => stopListening?.());
  }

  fail(error: unknown): void {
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
