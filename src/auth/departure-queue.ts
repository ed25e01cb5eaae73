import { onAbort } from '../runtime/abort.js';
import { workEndsWithRequest } from '../runtime/heartbeat.js';

/**
 * Shared by the calls that one refresh releases. Each reads the new credentials, and those reads may finish in any
 * order. The queue has the calls leave in the order they were made.
 */
export class DepartureQueue {
  #lastTurn?: Promise<unknown>;

  /** Resolves once the calls before this one have had their turn, and this one is ready or has been aborted. */
  takeTurn(ready: unknown, signal: AbortSignal | undefined): Promise<unknown> {
    // There the call before this one may belong to a request that has ended, and so never take its turn.
    if (workEndsWithRequest()) return Promise.resolve();
    const aborted = new Promise((resolve) => onAbort(signal, resolve));
    // A failed read is for its own call to report. Older Hermes has no `Promise.allSettled`.
    const settled = Promise.race([ready, aborted]).catch(() => undefined);
    this.#lastTurn = Promise.all([this.#lastTurn, settled]);
    return this.#lastTurn;
  }
}
