import { advance } from '../support/live-client.js';
import { makeCall } from './calls.js';
import { checkDisconnected, checkNoTimers, mayNeedTimer } from './invariants/at-rest.js';
import { checkCaches } from './invariants/users.js';
import { emit, forbid, interrupt } from './feed-server.js';

const inTabs = (action) => (world, step) => world.tabsNamed(step.tabs).forEach((tab) => action(tab, step));

/** What the app may do from inside a callback of the library's. */
const REACTIONS = {
  connect: (tab) => tab.open('connect'),
  reconnect: (tab) => tab.open('reconnect'),
  pause: (tab) => tab.close({ keepSubscriptions: true }),
  disconnect: (tab) => tab.close({ keepSubscriptions: false }),
  changeUser: ({ world }) => world.logIn(),
  subscribe: ({ feeds }, step) => feeds.subscribe(step),
  unsubscribe: ({ feeds }, { id }) => feeds.unsubscribe(id),
  resubscribe({ feeds }, step) {
    feeds.unsubscribe(step.id);
    feeds.subscribe(step);
  },
};

export async function disconnect(world, tabs, { keepSubscriptions = false } = {}) {
  for (const tab of tabs) tab.close({ keepSubscriptions });
  const hadSocket = world.tabs.some(({ live }) => live.state !== 'disconnected');
  // Time for mock-socket's own timers to run out.
  await advance(10);
  tabs.forEach(checkDisconnected);
  // Another tab, or a callback, may have closed a socket only just now.
  if (hadSocket && !world.tabs.some(mayNeedTimer)) await advance(10);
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

  subscribe: inTabs(REACTIONS.subscribe),
  unsubscribe: inTabs(REACTIONS.unsubscribe),
  emit: inTabs(emit),
  interrupt: inTabs(interrupt),
  forbid: inTabs(forbid),
  planReaction: inTabs((tab, step) => {
    tab.reaction = { inside: step.inside, act: () => REACTIONS[step.act](tab, step) };
  }),

  drop: inTabs(({ server }, { code }) => server.open.forEach((socket) => socket.close(code))),
  stall: inTabs(({ server }) => server.open.forEach((socket) => (socket.silent = true))),
  refuse: inTabs(({ server }, { on }) => (server.refuse = on)),
  connect: inTabs((tab) => {
    tab.open('connect');
    tab.world.expectToSettle(tab.live.whenConnected(), 'whenConnected()');
  }),
  reconnect: inTabs(REACTIONS.reconnect),
  pause: (world, { tabs }) => disconnect(world, world.tabsNamed(tabs), { keepSubscriptions: true }),
  disconnect: (world, { tabs }) => disconnect(world, world.tabsNamed(tabs)),
};
