import { format } from 'node:util';
import { onTestFinished, vi } from 'vitest';

/** The lines that reach `console.warn` from now until the test ends. */
export function collectWarnings() {
  const lines = [];
  const spy = vi.spyOn(console, 'warn').mockImplementation((line) => void lines.push(line));
  onTestFinished(() => spy.mockRestore());
  return lines;
}

/** Keeps the warnings and errors that `wanted` picks off the console until the test ends, and then calls `check`. */
function intercept(wanted, check) {
  const { warn, error } = console;
  const lines = [];
  const inFrontOf =
    (passOn) =>
    (...parts) => {
      const line = format(...parts);
      if (wanted(line)) lines.push(line);
      else passOn(...parts);
    };
  Object.assign(console, { warn: inFrontOf(warn), error: inFrontOf(error) });
  onTestFinished(() => {
    // A spy that was restored later would put this interception back.
    vi.restoreAllMocks();
    Object.assign(console, { warn, error });
    check(lines);
  });
}

/** Says that this test provokes a warning or a logged error that contains `text`. It fails if none comes. */
export function expectLogged(text) {
  intercept(
    (line) => line.includes(text),
    (lines) => {
      if (lines.length === 0) throw new Error(`Nothing was logged that contains: ${text}`);
    },
  );
}

/** Fails this test if a warning or an error reaches the console without being expected, collected or silenced. */
export function refuseUnexpectedLogs() {
  intercept(
    () => true,
    (lines) => {
      if (lines.length === 0) return;
      const advice = 'If that is meant, call expectLogged() from test/support/warnings.ts.';
      throw new Error(`The test logged what follows. ${advice}\n\n${lines.join('\n')}`);
    },
  );
}
