import { report } from '../runtime/guard.js';
import type { Timer } from '../runtime/timer.js';
import type { SubscriptionClientOptions } from './options.js';

/** A connection or a subscription that lasts this long has proved good, and its backoff starts over. */
export const STABLE_MS = 5000;

const FIRST_DELAY_MS = 1000;
const LONGEST_DELAY_MS = 15_000;
/** How often in a row a refresh may cut a wait short: once for stale credentials, once for renewed ones. */
const MAX_SKIPS = 2;

/** The growing waits between attempts that fail in a row. */
export class Backoff {
  #retries = 0;
  #skips = 0;
  readonly #retryWait: SubscriptionClientOptions['retryWait'];

  constructor(retryWait: SubscriptionClientOptions['retryWait']) {
    this.#retryWait = retryWait;
  }

  startOver(): void {
    this.#retries = 0;
    this.#skips = 0;
  }

  /** Asks to cut the current wait short. A server that refuses every token must not get a hot loop. */
  trySkip(): boolean {
    this.#skips++;
    return this.#skips <= MAX_SKIPS;
  }

  /** Calls `retry` when the next attempt is due. Returns a function that cancels the wait. */
  wait(retry: () => void): () => void {
    const retries = this.#retries;
    this.#retries++;
    const retryWait = this.#retryWait;
    return retryWait ? waitAsTold(retryWait, retries, retry) : waitAsUsual(retries, retry);
  }
}

function waitAsUsual(retries: number, retry: () => void): () => void {
  const scope = globalThis as Partial<EventTarget>;
  const jitter = 0.5 + Math.random() / 2;
  const timer = setTimeout(retry, Math.min(FIRST_DELAY_MS * 2 ** retries, LONGEST_DELAY_MS) * jitter);
  scope.addEventListener?.('online', retry);
  return () => {
    clearTimeout(timer);
    scope.removeEventListener?.('online', retry);
  };
}

function waitAsTold(retryWait: (retries: number) => unknown, retries: number, retry: () => void): () => void {
  let isCancelled = false;
  let timer: Timer;
  let cancelFallback: (() => void) | undefined;

  Promise.resolve(retries)
    .then(retryWait)
    .then(
      () => {
        // Through a timer, so that a wait that resolves at once cannot starve the event loop.
        if (!isCancelled) timer = setTimeout(retry);
      },
      (error: unknown) => {
        report('retryWait', error);
        if (!isCancelled) cancelFallback = waitAsUsual(retries, retry);
      },
    );

  return () => {
    isCancelled = true;
    clearTimeout(timer);
    cancelFallback?.();
  };
}
