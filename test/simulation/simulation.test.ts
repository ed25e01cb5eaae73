import fc from 'fast-check';
import { it, onTestFinished, vi } from 'vitest';
import { play } from './play.js';
import { settings, steps } from './schedules.js';

const numRuns = Number(process.env.SCHEDULES ?? 2000);
const seed = Number(process.env.SEED ?? 1);

/** Takes the jitter out of backoffs. A spy would remember every call. */
function fixRandom() {
  const { random } = Math;
  Math.random = () => 0.5;
  onTestFinished(() => void (Math.random = random));
}

/** Fake timers take a stack trace each, which is a quarter of the run. So there are none until a schedule fails. */
function withoutStackTraces(property) {
  const { stackTraceLimit } = Error;
  const restore = () => void (Error.stackTraceLimit = stackTraceLimit);
  Error.stackTraceLimit = 0;
  onTestFinished(restore);
  return (...values) =>
    property(...values).catch((error) => {
      restore();
      throw error;
    });
}

it(`keeps its invariants through ${numRuns} random schedules`, { timeout: 120_000 + numRuns * 60 }, async () => {
  vi.useFakeTimers();
  fixRandom();
  const property = fc.asyncProperty(settings, steps, withoutStackTraces(play));
  await fc.assert(property, { seed, numRuns, includeErrorInReport: true });
});
