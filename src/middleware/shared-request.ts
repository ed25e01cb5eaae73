import { onAbort } from '../runtime/abort.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import type { Operation, OperationResponse, Transport } from '../operation/operation.js';

export interface Rider {
  readonly operation: Operation;
  readonly resolve: (response: OperationResponse) => void;
  readonly reject: (error: unknown) => void;
}

/** One request that several calls wait for. It is aborted when the last of them is. */
export class SharedRequest {
  readonly riders = new Set<Rider>();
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
      const rider = { operation, resolve, reject };
      const leave = (reason: unknown): void => {
        this.riders.delete(rider);
        reject(reason);
        if (this.riders.size) return;
        this.#onAbandoned();
        this.#controller.abort(reason);
      };
      this.riders.add(rider);
      try {
        stopListening = onAbort(operation.signal, leave);
      } catch (reason) {
        leave(reason);
      }
    }).finally(() => stopListening?.());
  }

  fail(error: unknown): void {
    for (const { reject } of this.riders) reject(error);
  }
}

/** The shared requests of one middleware, kept apart by client and by everything that makes up an envelope. */
export class SharedRequests {
  // By `next`, so that a middleware given to two clients shares nothing between them.
  readonly #byClient = new WeakMap<Transport, Map<string, SharedRequest>>();
  readonly #ids = new WeakMap<object, number>();
  #lastId = 0;

  of(next: Transport): Map<string, SharedRequest> {
    const requests = this.#byClient.get(next) ?? new Map<string, SharedRequest>();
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
      this.#shallow(fetchOptions),
      this.#shallow(context),
      content,
    ]);
  }

  /** Options can hold agents and other things with no JSON form, so objects among them go by identity. */
  #shallow(options: object = {}): unknown {
    return Object.fromEntries(
      Object.entries(options).map(([name, value]: [string, unknown]) => {
        if (typeof value === 'bigint') return [name, [String(value)]];
        if (Object(value) !== value) return [name, value];
        if (!this.#ids.has(value as object)) this.#ids.set(value as object, ++this.#lastId);
        return [name, { id: this.#ids.get(value as object) }];
      }),
    );
  }
}
