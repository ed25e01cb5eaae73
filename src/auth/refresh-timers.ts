import { Deadline } from '../runtime/deadline.js';

const STALLED_AFTER_MS = 2000;

export interface TimerListener {
  timedOut(): void;
  /** The refresh has stood still for a while. */
  stalled(): void;
}

/** The two timers of one refresh. They run only while watched, so that they keep no process alive for nobody. */
export class RefreshTimers {
  readonly #timeout: Deadline;
  /** Absent from a stall until the next change. */
  #stall?: Deadline;
  #isWatched = false;
  readonly #listener: TimerListener;

  constructor(timeoutMs: number, listener: TimerListener) {
    this.#listener = listener;
    this.#timeout = new Deadline(timeoutMs, () => listener.timedOut());
    this.expectProgress();
  }

  get hasTimedOut(): boolean {
    return this.#timeout.hasPassed;
  }

  watch(): void {
    this.#isWatched = true;
    this.#timeout.watch();
    this.#stall?.watch();
  }

  unwatch(): void {
    this.#isWatched = false;
    this.#timeout.unwatch();
    this.#stall?.unwatch();
  }

  /** The refresh has reached a new stage, so the time to a stall starts over. */
  progressed(): void {
    this.#stall?.unwatch();
    this.#stall = undefined;
    this.expectProgress();
  }

  /** Has a stall reported once more, unless one is being timed already. */
  expectProgress(): void {
    this.#stall ??= new Deadline(STALLED_AFTER_MS, () => {
      this.#stall = undefined;
      this.#listener.stalled();
    });
    if (this.#isWatched) this.#stall.watch();
  }
}
