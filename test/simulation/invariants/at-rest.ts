// What holds once the trouble is over, and after `disconnect()`.
import { vi } from 'vitest';
import { mayFetchInBackground } from './calls.js';

const sameIds = (ids, expected) => [...ids].sort().join() === [...expected].sort().join();

const idsOf = (feeds) => feeds.active.map(({ input }) => input.id);

export function wireIsUpToDate({ server, feeds }) {
  const onWire = server.open.flatMap(({ running }) => running.map(({ id }) => id));
  return sameIds(onWire, idsOf(feeds));
}

/** `checkEnds` judges those that the client has dropped from its list. */
export function checkSubscriptions(tab) {
  const { world, live, feeds } = tab;
  const active = live.getActiveSubscriptions().map(([, { id }]) => id);
  world.check(sameIds(active, idsOf(feeds)), 'the active list differs from what the app subscribed to');
  world.check(wireIsUpToDate(tab), 'the wire subscriptions differ from the active list');
}

export function checkWhenConnected({ world, live }) {
  if (live.state !== 'connected') return;
  live.whenConnected().catch(() => world.check(false, 'whenConnected() rejected although the client was connected'));
}

export function checkRecovery({ tab, result }) {
  tab.world.check(result, 'a call failed although the trouble was over');
}

export function checkDisconnected({ world, server, wish }) {
  // A callback may have connected again.
  world.check(wish === 'connected' || !server.open.length, 'a socket outlived disconnect()');
}

/** A subscription that waits for `connect()` has a reminder, except in a pause. There it keeps a refresh's timer. */
function subscriptionsMayNeedTimer({ feeds, wish, hookRuns, pendingReads }) {
  const mayBeRefreshing = pendingReads > 0 || hookRuns.some(({ isOver }) => !isOver);
  return feeds.active.length > 0 && (wish !== 'paused' || mayBeRefreshing);
}

/** Timers cannot be told apart by tab, so they are counted only when no tab has a use for one. */
export function mayNeedTimer(tab) {
  const { live, calls, lockRequests } = tab;
  return (
    subscriptionsMayNeedTimer(tab) ||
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
