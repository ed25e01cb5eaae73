import { report } from '../runtime/guard.js';
import type { Timer } from '../runtime/timer.js';
import type { SubscriptionClientOptions } from './options.js';

/** Calls `retry` when the next attempt is due. Returns a function that cancels the wait. */
export function backOff(
  retries: number,
  retryWait: SubscriptionClientOptions['retryWait'],
  retry: () => void,
): () => void {
  const scope = globalThis as Partial<EventTarget>;
  let timer: Timer;
  let cancelled = false;

  const waitAsUsual = (): void => {
    if (cancelled) return;
    timer = setTimeout(retry, Math.min(1000 * 2 ** retries, 15_000) * (0.5 + Math.random() / 2));
    scope.addEventListener?.('online', retry);
  };
  if (retryWait) {
    Promise.resolve(retries)
      .then(retryWait)
      .then(
        () => {
          // Through a timer, so that a wait that resolves at once cannot starve the event loop.
          if (!cancelled) timer = setTimeout(retry);
        },
        (error: unknown) => {
          report('retryWait', error);
          waitAsUsual();
        },
      );
  } else waitAsUsual();

  return () => {
    cancelled = true;
    clearTimeout(timer);
    scope.removeEventListener?.('online', retry);
  };
}
