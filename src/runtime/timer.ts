export type Timer = ReturnType<typeof setTimeout> | undefined;

/** About 24.8 days. `setTimeout` takes a longer delay for none at all. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

/** Like `setTimeout`, but 0, `undefined` and delays past `MAX_TIMER_MS` mean "never". */
export function startTimer(callback: () => void, ms: number | undefined): Timer {
  return ms && ms <= MAX_TIMER_MS ? setTimeout(callback, ms) : undefined;
}
