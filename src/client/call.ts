import type { Line, RefreshGate } from '../auth/refresh-gate.js';
import { TimeoutError } from '../errors/timeout-error.js';
import { onAbort } from '../operation/abort.js';
import { describe, type PreparedDocument } from '../operation/document.js';
import { startTimer } from '../operation/timer.js';
import type { CallOptions } from './options.js';

/** Waits for the running refresh. Never settles if the call ends first. */
export type WaitForRefresh = () => Promise<Line>;

/**
 * The lifetime of one call. It settles as `work` does, unless an abort, a timeout or a session reset
 * comes first: then it rejects at once, and the signal that `work` was given aborts.
 */
export function runCall<T>(
  gate: RefreshGate,
  document: PreparedDocument,
  { signal, timeoutMs, authenticated }: CallOptions,
  work: (cancelled: AbortSignal, wait: WaitForRefresh) => Promise<T>,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const controller = new AbortController();
    const settleBy =
      <Value>(settle: (value: Value) => void) =>
      (value: Value): void => {
        clearTimeout(timer);
        stopListening?.();
        gate.leave(cancel);
        settle(value);
      };
    const cancel = settleBy((reason: unknown) => {
      reject(reason);
      controller.abort(reason);
    });
    const stopListening = onAbort(signal, cancel);
    const timer = startTimer(() => {
      cancel(new TimeoutError(`The ${describe(document)} timed out after ${timeoutMs as number} ms.`));
    }, timeoutMs);
    const wait: WaitForRefresh = () =>
      new Promise((resolve, reject) => {
        if (controller.signal.aborted) return;
        gate.join(cancel, (failure, line) => {
          if (failure) reject(failure);
          else resolve(line);
        });
      });

    // A request that `onTokenExpired` makes belongs to the user too: its reply must not outlive a logout.
    if (authenticated || gate.refresh?.phase === 'calling') gate.join(cancel);
    work(controller.signal, wait).then(settleBy(resolve), settleBy(reject));
  });
}
