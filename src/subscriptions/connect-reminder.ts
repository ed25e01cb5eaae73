import { warn } from '../runtime/guard.js';
import type { Timer } from '../runtime/timer.js';

const WARN_AFTER_MS = 5000;

/** Says so, once, when a subscription or `whenConnected()` waits for a socket that nobody has asked for. */
export class ConnectReminder {
  #hasWarned = false;
  #timer: Timer;

  start(waiter: string): void {
    if (this.#hasWarned) return;
    this.#timer ??= setTimeout(() => {
      this.#hasWarned = true;
      warn(`${waiter} is waiting for a socket. Call connect() on its SubscriptionClient.`);
    }, WARN_AFTER_MS);
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
