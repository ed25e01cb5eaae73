import { now } from './now.js';
import { startTimer, type Timer } from './timer.js';

/** A time limit whose timer runs only while it is watched, so that an unwatched one keeps no process alive. */
export class Deadline {
  readonly #at: number;
  readonly #onPassed: () => void;
  #timer: Timer;

  /** With a `limitMs` of 0 it never passes. */
  constructor(limitMs: number, onPassed: () => void) {
    this.#at = now() + (limitMs || Infinity);
    this.#onPassed = onPassed;
  }

  get hasPassed(): boolean {
    return now() > this.#at;
  }

  watch(): void {
    this.#timer ??= startTimer(this.#onPassed, Math.max(this.#at - now(), 1));
  }

  unwatch(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
