import type { Line, RefreshGate } from '../auth/refresh-gate.js';
import { TimeoutError } from '../errors/timeout-error.js';
import { onAbort } from '../runtime/abort.js';
import { describe, type PreparedDocument } from '../operation/document.js';
import { startTimer } from '../runtime/timer.js';
import type { GraphQLClientOptions } from './client-options.js';
import type { CallOptions } from './request-options.js';

export interface Call {
  /** The caller has had its answer, so nothing more may be sent or delivered. */
  ended?: boolean;
  readonly signal?: AbortSignal;
  /** Waits for the running refresh. Never settles if the call ends first. */
  readonly wait: () => Promise<Line>;
}

/**
 * The lifetime of one call. It settles as `work` does, unless an abort, a timeout or a session reset
 * comes first: then it rejects at once, and the call's signal aborts.
 */
export function runCall<T>(
  gate: RefreshGate,
  document: PreparedDocument,
  { signal, timeoutMs, authenticated, transport, middleware }: CallOptions & GraphQLClientOptions,
  work: (call: Call) => Promise<T>,
): Promise<T> {
  return new Promise((resolve, reject) => {
    // On Node a signal costs more than the rest of a call. A plain query can end only by a reset, and nothing
    // can send it again, so it is enough to drop its reply.
    const controller =
      signal || timeoutMs || middleware || document.kind !== 'query' ? new AbortController() : undefined;
    const settleBy =
      <Value>(settle: (value: Value) => void) =>
      (value: Value): void => {
        call.ended = true;
        clearTimeout(timer);
        stopListening?.();
        gate.leave(cancel);
        settle(value);
      };
    const cancel = settleBy((reason: unknown) => {
      reject(reason);
      controller?.abort(reason);
    });
    const stopListening = onAbort(signal, cancel);
    const timer = startTimer(() => {
      cancel(new TimeoutError(`The ${describe(document)} timed out after ${timeoutMs as number} ms.`));
    }, timeoutMs);
    const wait: Call['wait'] = () =>
      new Promise((resolve, reject) => {
        if (call.ended) return;
        gate.join(cancel, (failure, line) => {
          if (failure) reject(failure);
          else resolve(line);
        });
      });

    const call: Call = { signal: controller?.signal, wait };

    // A request that `onTokenExpired` makes belongs to the user too: its reply must not outlive a logout.
    if (authenticated || transport?.session || gate.refresh?.phase === 'calling') gate.join(cancel);
    work(call).then(settleBy(resolve), settleBy(reject));
  });
}
