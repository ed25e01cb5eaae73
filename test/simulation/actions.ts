import { advance } from '../support/live-client.js';
import { makeCall } from './calls.js';
import { checkDisconnected, checkNoTimers, mayNeedTimer } from './invariants/at-rest.js';
import { checkCaches } from './invariants/users.js';
import { emit } from './socket-server.js';

const inTabs = (action) => (world, step) => world.tabsNamed(step.tabs).forEach((tab) => action(tab, step));

export async function disconnect(world, tabs) {
  for (const tab of tabs) {
    world.expectToSettle(tab.live.disconnect(), 'disconnect()');
    tab.subscribed.clear();
  }
  // Time for mock-socket's own timers to run out.
  await advance(10);
  tabs.forEach(checkDisconnected);
  if (!world.tabs.some(mayNeedTimer)) checkNoTimers(world);
}

/** What each step of a schedule does. One that takes time returns a promise. */
export const actions = {
  wait: (_world, { ms }) => advance(ms),

  call: inTabs(makeCall),
  abort: ({ calls }, { index }) => calls[index % calls.length]?.controller.abort(),

  expire(world, { how, closeSockets }) {
    if (how === 'revoked') world.issuer.revoke();
    else world.issuer.age(0);
    for (const { server } of world.tabs.filter(({ name }) => closeSockets.includes(name))) {
      server.open.forEach((socket) => socket.close(4403));
    }
  },
  nearExpiry: ({ issuer }, { msLeft }) => issuer.age(msLeft),
  planRefresh: (world, plan) => void (world.refreshPlan = plan),
  changeUser(world) {
    checkCaches(world);
    world.logIn();
  },

  subscribe: inTabs(({ world, live, subscribed }, { id }) => {
    subscribed.add(`${world.user}:${id}`);
    world.expectToSettle(live.changed.subscribe({ id: `${world.user}:${id}` }), 'subscribe()');
  }),
  unsubscribe: inTabs(({ world, live, subscribed }, { id }) => {
    subscribed.delete(`${world.user}:${id}`);
    live.changed.unsubscribe({ id: `${world.user}:${id}` });
  }),
  emit: inTabs(emit),

  drop: inTabs(({ server }, { code }) => server.open.forEach((socket) => socket.close(code))),
  stall: inTabs(({ server }) => server.open.forEach((socket) => (socket.silent = true))),
  refuse: inTabs(({ server }, { on }) => (server.refuse = on)),
  connect: inTabs(({ world, live }) => {
    world.expectToSettle(live.connect(), 'connect()');
    world.expectToSettle(live.whenConnected(), 'whenConnected()');
  }),
  reconnect: inTabs(({ world, live }) => world.expectToSettle(live.reconnect(), 'reconnect()')),
  disconnect: (world, { tabs }) => disconnect(world, world.tabsNamed(tabs)),
};
