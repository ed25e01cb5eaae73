/** Milliseconds for measuring a duration: the steady clock, or the wall clock where a runtime has none. */
export function now(): number {
  return (globalThis as { performance?: Partial<Performance> }).performance?.now?.() ?? Date.now();
}
