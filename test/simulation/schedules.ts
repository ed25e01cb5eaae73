import fc from 'fast-check';

// A value that is listed twice is drawn twice as often. A failure shrinks towards the first.
const oneOf = fc.constantFrom;
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const step = (name, fields = {}) => record({ name: fc.constant(name), ...fields });
const together = (weight, parts) => ({ weight, arbitrary: fc.tuple(...parts) });
const single = (weight, part) => together(weight, [part]);

const ms = oneOf(0, 1, 5, 20, 300);
const id = oneOf('a', 'b', 'c');
const tabs = oneOf('A', 'B', 'AB');

export const settings = record({
  lock: oneOf('none', 'mutex', 'webLock'),
  credentials: oneOf('headers', 'cookies'),
  clock: oneOf('unused', 'unused', 'right', 'right', 'fast', 'slow'),
  cache: oneOf('none', 'normalized', 'result'),
  middleware: fc.oneof(fc.constant([]), fc.subarray(['dedupe', 'retry', 'batch'], { minLength: 1 })),
  httpRefusal: oneOf('error', 'status 401'),
  socketChecks: oneOf('on connect', 'each operation'),
  startConnected: oneOf(false, true, true),
  lazy: oneOf(false, false, true),
  slowTokens: oneOf(false, true),
  lockDelayMs: oneOf(0, 2),
  storeLagMs: oneOf(0, 30, 400),
});

const call = {
  tabs,
  via: oneOf('overHttp', 'overHttp', 'overSocket'),
  kind: oneOf('read', 'write', 'me'),
  fetchPolicy: oneOf('cache-first', 'cache-first', 'network-only', 'cache-and-network'),
  outMs: ms,
  backMs: ms,
  timeoutMs: oneOf(0, 0, 0, 50),
  trouble: oneOf('none', 'none', 'none', 'expiry midway', 'expiry midway', 'bad gateway', 'lost reply'),
};
const expiry = { how: oneOf('revoked', 'on time'), closeSockets: oneOf('', '', 'A', 'B', 'AB') };
const nearExpiry = { msLeft: oneOf(15, 500, 5000) };
const pause = { ms: oneOf(0, 1, 4, 10, 30, 30, 400, 400, 1200, 3500) };
const refreshPlan = {
  outcome: oneOf('succeed', 'succeed', 'fail', 'hang'),
  style: oneOf('promise', 'signal'),
  ms: oneOf(0, 10, 200, 2000),
};

const move = fc.oneof(
  single(7, step('call', call)),
  single(9, step('wait', pause)),
  single(1, step('abort', { index: fc.nat(20) })),
  single(2, step('expire', expiry)),
  // Most races need one refresh to have left some credentials behind before the next begins.
  together(6, [step('expire', expiry), step('call', call), step('wait', pause)]),
  single(1, step('nearExpiry', nearExpiry)),
  // A refresh ahead of expiry goes wrong while an earlier call is in flight.
  together(2, [
    step('planRefresh', { ...refreshPlan, outcome: oneOf('fail', 'hang') }),
    step('call', call),
    step('wait', { ms: oneOf(0, 10) }),
    step('nearExpiry', nearExpiry),
    step('call', call),
    step('wait', pause),
    step('planRefresh', refreshPlan),
  ]),
  single(2, step('planRefresh', refreshPlan)),
  single(1, step('changeUser')),
  single(3, step('subscribe', { tabs, id })),
  single(1, step('unsubscribe', { tabs, id })),
  single(2, step('emit', { tabs })),
  single(2, step('drop', { tabs, code: oneOf(1000, 1006, 4500, 4400) })),
  single(1, step('stall', { tabs })),
  single(1, step('refuse', { tabs, on: fc.boolean() })),
  single(3, step('connect', { tabs })),
  single(1, step('reconnect', { tabs })),
  single(1, step('disconnect', { tabs })),
);

export const steps = fc.array(move, { minLength: 1, maxLength: 32, size: 'max' }).map((moves) => moves.flat());
