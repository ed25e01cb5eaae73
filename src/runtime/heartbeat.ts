const BEAT_MS = 100;
/** Counted in the watcher's own ticks, not in time, so that a busy isolate is not taken for an ended request. */
const MAX_MISSED_BEATS = 5;

/** Whether timers, promises and I/O belong to the request that made them, and end with it. */
export function workEndsWithRequest(): boolean {
  return (globalThis as { navigator?: { userAgent?: string } }).navigator?.userAgent === 'Cloudflare-Workers';
}

/**
 * For work that one request does and others wait for, on Cloudflare Workers. There, a request that waits with no timer
 * or I/O of its own is cancelled as hung, and the work stops without a word if the request that does it ends.
 */
export class Heartbeat {
  #beats = 0;
  #handovers = 0;
  #isStopped = false;

  /** Beats in the current request. Gives `undefined` on every other runtime. */
  static startIfNeeded(): Heartbeat | undefined {
    if (!workEndsWithRequest()) return undefined;
    const heartbeat = new Heartbeat();
    heartbeat.beatHere();
    return heartbeat;
  }

  /** The current request is now the one that does the work. */
  beatHere(): void {
    this.#beats++;
    this.#handovers++;
    const handover = this.#handovers;
    this.#everyBeat(() => {
      if (handover === this.#handovers) this.#beats++;
    });
  }

  /** Keeps the current request alive until `stop`. Calls `onSilent`, in this request, if the working one has ended. */
  watch(onSilent: () => void): void {
    let lastSeen = this.#beats;
    let missed = 0;
    this.#everyBeat(() => {
      missed = this.#beats === lastSeen ? missed + 1 : 0;
      lastSeen = this.#beats;
      if (missed === MAX_MISSED_BEATS) onSilent();
    });
  }

  stop(): void {
    this.#isStopped = true;
  }

  /** Each timer clears itself, because one request cannot clear another's. */
  #everyBeat(tick: () => void): void {
    const timer = setInterval(() => {
      if (this.#isStopped) clearInterval(timer);
      else tick();
    }, BEAT_MS);
  }
}
