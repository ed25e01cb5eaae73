// What holds once the trouble is over, and after `disconnect()`.
import { vi } from 'vitest';
import { mayFetchInBackground } from './calls.js';

const sameIds = (ids, expected) => [...ids].sort().join() === [...expected].sort().join();

export function checkSubscriptions({ world, live, server, subscribed }) {
  const active = live.getActiveSubscriptions().map(([, { id }]) => id);
  const onWire = server.open.flatMap(({ running }) => running.map(({ id }) => id));
  world.check(sameIds(active, subscribed), 'the active list differs from what the app subscribed to');
  world.check(sameIds(onWire, subscribed), 'the wire subscriptions differ from the active list');
}

export function checkRecovery({ tab, result }) {
  tab.world.check(result, 'a call failed although the trouble was over');
}

export function checkDisconnected({ world, server }) {
  world.check(!server.open.length, 'a socket outlived disconnect()');
}

/** Timers cannot be told apart by tab, so they are counted only when no tab has a use for one. */
export function mayNeedTimer({ live, calls, lockRequests }) {
  return (
    live.state !== 'disconnected' ||
    calls.some((call) => !call.settled || mayFetchInBackground(call)) ||
    lockRequests.some(({ doneAt }) => doneAt === undefined)
  );
}

export function checkNoTimers(world) {
  world.check(vi.getTimerCount() === world.timeline.ownTimers, 'a timer outlived disconnect()');
}

export function checkAllSettled(world) {
  for (const { settled } of world.calls) world.check(settled, 'a call never settled');
  for (const { settled, what } of world.promises) world.check(settled, `${what} never settled`);
  for (const { doneAt } of world.tabs.flatMap((tab) => tab.lockRequests))
    world.check(doneAt, 'the lock was never left');
}
