import { vi } from 'vitest';
import { advance } from '../support/live-client.js';
import { actions, disconnect } from './actions.js';
import { makeCall } from './calls.js';
import {
  checkAllSettled,
  checkNoTimers,
  checkRecovery,
  checkSubscriptions,
  checkWhenConnected,
  wireIsUpToDate,
} from './invariants/at-rest.js';
import { checkEnds } from './invariants/subscriptions.js';
import { checkCaches } from './invariants/users.js';
import { captureLog } from './log.js';
import { QUICK_REFRESH } from './refresh-hook.js';
import { World } from './world.js';

/** Each mutation that still waits for a socket may expire the token again, and so cost another long backoff. */
const CALM_LIMIT_MS = 300_000;
const PLAIN_CALL = { via: 'overHttp', kind: 'read', outMs: 0, backMs: 0 };

async function takeSteps(world, steps) {
  if (world.settings.startConnected) {
    actions.connect(world, { tabs: 'AB' });
    await advance(20);
  }
  for (const step of steps) {
    world.timeline.note(`> ${JSON.stringify(step)}`);
    // Steps with no wait between them share a tick.
    const taking = actions[step.name](world, step);
    if (taking) await taking;
  }
}

function isAtRest(tab) {
  const { world, token, live, calls, lockRequests, hookRuns } = tab;
  return (
    token === world.store.newest.accessToken &&
    ['connected', 'idle'].includes(live.state) &&
    calls.every(({ settled }) => settled) &&
    lockRequests.every(({ doneAt }) => doneAt) &&
    hookRuns.every(({ isOver }) => isOver) &&
    wireIsUpToDate(tab)
  );
}

/** Ends all trouble, and waits for the tabs to come to rest. */
async function calmDown(world) {
  world.timeline.note('> the trouble ends');
  world.refreshPlan = QUICK_REFRESH;
  for (const tab of world.tabs) tab.reaction = undefined;
  actions.refuse(world, { tabs: 'AB', on: false });
  await advance(20);
  actions.connect(world, { tabs: 'AB' });
  // Long enough for a stalled socket to be noticed.
  await advance(2600);

  const giveUpAt = Date.now() + CALM_LIMIT_MS;
  while (Date.now() < giveUpAt) {
    const wasAtRest = world.tabs.every(isAtRest);
    // A socket that has just connected may be about to be refused.
    await advance(wasAtRest ? 20 : 2000);
    if (wasAtRest && world.tabs.every(isAtRest)) return;
  }
}

async function checkTheEnd(world) {
  world.tabs.forEach(checkSubscriptions);
  world.tabs.forEach(checkWhenConnected);
  const lastCalls = world.tabs.map((tab) => makeCall(tab, PLAIN_CALL));
  await advance(1900);
  lastCalls.forEach(checkRecovery);
  checkCaches(world);
  await disconnect(world, world.tabs);
  checkNoTimers(world);
  checkAllSettled(world);
  checkEnds(world);
}

/** Plays one schedule on fake timers. If an invariant breaks, throws an error that tells what happened when. */
export async function play(settings, steps) {
  const world = new World(settings);
  const releaseLog = captureLog(world);
  try {
    await takeSteps(world, steps);
    await calmDown(world);
    await checkTheEnd(world);
  } finally {
    releaseLog();
    for (const { server } of world.tabs) server.stop();
    vi.clearAllTimers();
  }
  const { timeline } = world;
  if (timeline.violations.length) throw new Error(`Broken: ${timeline.violations[0]}.\n${timeline}`);
}
