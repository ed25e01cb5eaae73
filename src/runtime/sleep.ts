import { onAbort } from './abort.js';
import { MAX_TIMER_MS } from './timer.js';

/** Resolves after `ms`, or rejects with the signal's reason, and leaves no timer or listener either way. */
export function sleep(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const stopListening = onAbort(signal, (reason) => {
      clearTimeout(timer);
      stopListening?.();
      reject(reason);
    });
    const timer = setTimeout(
      () => {
        stopListening?.();
        resolve();
      },
      Math.min(ms, MAX_TIMER_MS),
    );
  });
}
