// Nothing of one user is sent, cached or delivered under another.
import { ownerOf } from '../credentials.js';

export function checkSender({ tab, user }, token) {
  tab.world.check(ownerOf(token) === user, 'a call of one user was sent as another');
}

export function checkSubscriber(world, id, token) {
  world.check(ownerOf(id) === ownerOf(token), 'a subscription of one user was sent as another');
}

export function checkResult(call, result) {
  const { world } = call.tab;
  world.check(result.user === call.user, 'a call of one user got the result of another');
  world.check(call.user === world.user, 'a result was delivered after a reset');
}

export function checkEvent(world, event) {
  world.check(event.user === world.user, 'an event for one user was delivered to another');
}

/** A loop gets its event a tick after the client has handed it over, which may be after a reset. */
export function checkLoopEvent({ tab, user }, event) {
  tab.world.check(event.user === user, 'an event for one user was delivered to another');
}

export function checkCaches(world) {
  for (const { cache } of world.tabs) {
    const users = JSON.stringify(cache?.flush() ?? {}).match(/user\d+/g) ?? [];
    world.check(
      users.every((user) => user === world.user),
      'a cache held the data of another user',
    );
  }
}
