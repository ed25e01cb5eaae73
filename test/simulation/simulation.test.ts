import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { advance } from '../support/live-client.js';
import { actions, settings, steps } from './schedules.js';
import { World } from './world.js';

const numRuns = Number(process.env.SCHEDULES ?? 2000);
const seed = Number(process.env.SEED ?? 1);

/** Ends all trouble, and gives the longest backoff and refresh timeout room to pass. */
async function calmDown(world) {
  world.refreshPlan = { outcome: 'succeed', style: 'promise', ms: 0 };
  world.server.refuse = false;
  await advance(20);
  await world.live.connect();
  await advance(40_000);
}

async function play(chosen, schedule) {
  const world = new World(chosen);
  const { live, server } = world;
  try {
    for (const step of schedule) await actions[step.name](world, step);
    await calmDown(world);

    const expected = [...world.subscribed].sort().join();
    const active = live.getActiveSubscriptions().map(([, { id }]) => id);
    const onWire = server.open.flatMap(({ running }) => running.map(({ id }) => id));
    world.check(active.sort().join() === expected, 'the active list differs from what the app subscribed to');
    world.check(onWire.sort().join() === expected, 'the wire subscriptions differ from the active list');
    world.check(
      world.calls.every(({ settled }) => settled),
      'a call never settled',
    );
    await world.disconnect();
    for (const { settled, what } of world.promises) world.check(settled, `${what} never settled`);
    expect(world.violations).toEqual([]);
  } finally {
    server.stop();
    vi.clearAllTimers();
  }
}

it(`keeps its invariants through ${numRuns} random schedules`, { timeout: 60_000 + numRuns * 60 }, async () => {
  vi.useFakeTimers();
  vi.spyOn(Math, 'random').mockReturnValue(0.5);
  await fc.assert(fc.asyncProperty(settings, steps, play), { seed, numRuns, includeErrorInReport: true });
});
