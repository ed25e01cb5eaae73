import { now } from './now.js';
import { startTimer, type Timer } from './timer.js';

const MIN_EXTENSION_MS = 100;
/** A hidden tab's timers are always late, and must still expire. */
const MAX_EXTENSIONS = 3;
/** A timer that is later than this was held up. */
const ORDINARY_DELAY_MS = 50;

/**
 * A deadline for a peer's answer. If our own process was busy or asleep, timers run before the answer that came
 * meanwhile is read, so one that fires late waits a little longer. Returns a function that cancels it.
 */
export function startPatientTimer(expired: () => void, ms: number): () => void {
  let timer: Timer;

  function wait(delayMs: number, extensions: number): void {
    const dueAt = now() + delayMs;
    timer = startTimer(() => {
      const lateMs = now() - dueAt;
      // The first time, any delay may be the tail of a long pause.
      const wasHeldUp = lateMs > (extensions === 0 ? 1 : ORDINARY_DELAY_MS);
      if (wasHeldUp && extensions < MAX_EXTENSIONS) {
        wait(Math.min(Math.max(lateMs, MIN_EXTENSION_MS), ms), extensions + 1);
      } else expired();
    }, delayMs);
  }

  wait(ms, 0);
  return () => clearTimeout(timer);
}
