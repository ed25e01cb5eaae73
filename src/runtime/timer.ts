export type Timer = ReturnType<typeof setTimeout> | undefined;

/** Like `setTimeout`, but 0, `undefined` and delays that would overflow (24.8 days) mean "never". */
export function startTimer(callback: () => void, ms: number | undefined): Timer {
  return ms && ms < 2 ** 31 ? setTimeout(callback, ms) : undefined;
}
