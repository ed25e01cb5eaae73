import { onTestFinished, vi } from 'vitest';

/** The lines that reach `console.warn` from now until the test ends. */
export function collectWarnings() {
  const lines = [];
  const spy = vi.spyOn(console, 'warn').mockImplementation((line) => void lines.push(line));
  onTestFinished(() => spy.mockRestore());
  return lines;
}
