import fc from 'fast-check';
import { advance } from '../support/live-client.js';

const ms = fc.constantFrom(0, 1, 5, 20, 300);
const id = fc.constantFrom('a', 'b', 'c');
const step = (weight, name, fields = {}) => ({
  weight,
  arbitrary: fc.record({ name: fc.constant(name), ...fields }, { noNullPrototype: true }),
});

export const settings = fc.record({
  socketChecks: fc.constantFrom('on connect', 'each operation'),
  slowTokens: fc.boolean(),
  lazy: fc.boolean(),
});

export const steps = fc.array(
  fc.oneof(
    step(8, 'call', {
      via: fc.constantFrom('overHttp', 'overHttp', 'overSocket'),
      kind: fc.constantFrom('read', 'write'),
      outMs: ms,
      backMs: ms,
      timeoutMs: fc.constantFrom(0, 0, 50),
      nestedExpiry: fc.boolean(),
    }),
    step(9, 'wait', { ms: fc.constantFrom(0, 1, 4, 10, 30, 400, 1200, 3500) }),
    step(1, 'abort', { index: fc.nat(20) }),
    step(3, 'expire', { closeSockets: fc.boolean() }),
    step(2, 'planRefresh', {
      outcome: fc.constantFrom('succeed', 'succeed', 'fail', 'hang'),
      style: fc.constantFrom('promise', 'signal'),
      ms: fc.constantFrom(0, 10, 200, 2000),
    }),
    step(1, 'changeUser'),
    step(3, 'subscribe', { id }),
    step(1, 'unsubscribe', { id }),
    step(2, 'emit'),
    step(2, 'drop', { code: fc.constantFrom(1000, 1006, 4500, 4400) }),
    step(1, 'stall'),
    step(1, 'refuse', { on: fc.boolean() }),
    step(3, 'connect'),
    step(1, 'reconnect'),
    step(1, 'disconnect'),
  ),
  { minLength: 1, maxLength: 40, size: 'max' },
);

export const actions = {
  call: (world, call) => world.call(call),
  wait: (_world, { ms }) => advance(ms),
  abort: ({ calls }, { index }) => calls[index % calls.length]?.controller.abort(),
  expire(world, { closeSockets }) {
    world.expire();
    if (closeSockets) for (const socket of world.server.open) socket.close(4403);
  },
  planRefresh: (world, plan) => void (world.refreshPlan = plan),
  changeUser: (world) => world.logIn(),
  subscribe(world, { id }) {
    world.subscribed.add(`${world.user}:${id}`);
    world.watch(world.live.changed.subscribe({ id: `${world.user}:${id}` }), 'subscribe()');
  },
  unsubscribe(world, { id }) {
    world.subscribed.delete(`${world.user}:${id}`);
    world.live.changed.unsubscribe({ id: `${world.user}:${id}` });
  },
  emit: (world) => world.emit(),
  drop: ({ server }, { code }) => server.open.forEach((socket) => socket.close(code)),
  stall: ({ server }) => server.open.forEach((socket) => (socket.silent = true)),
  refuse: ({ server }, { on }) => void (server.refuse = on),
  connect(world) {
    world.watch(world.live.connect(), 'connect()');
    world.watch(world.live.whenConnected(), 'whenConnected()');
  },
  reconnect: (world) => world.watch(world.live.reconnect(), 'reconnect()'),
  disconnect: (world) => world.disconnect(),
};
