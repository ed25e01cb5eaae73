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

it(`keeps its invariants through ${numRuns} random schedules`, { timeout: 120_000 + numRuns * 60 }, async () => {
  vi.useFakeTimers();
  fixRandom();
  await fc.assert(fc.asyncProperty(settings, steps, play), { seed, numRuns, includeErrorInReport: true });
});
