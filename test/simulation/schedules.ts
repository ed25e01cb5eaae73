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
  errorHook: oneOf(true, false),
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
const delay = { ms: oneOf(0, 1, 4, 10, 30, 30, 400, 400, 1200, 3500) };
const refreshPlan = {
  outcome: oneOf('succeed', 'succeed', 'fail', 'hang'),
  style: oneOf('promise', 'signal'),
  ms: oneOf(0, 10, 200, 2000),
};

const consumer = {
  consumer: oneOf('subscribe', 'listen', 'listen', 'bare listen', 'iterate'),
  answer: oneOf('yes', 'yes', 'no', 'default', 'unless lost', 'throw'),
};
const interruption = { how: oneOf('error', 'complete', 'errors, then complete', 'failed event') };
const refusal = { frame: oneOf('error', 'next') };
const reaction = {
  ...consumer,
  inside: oneOf('restart', 'restart', 'listener', 'event', 'onSubscriptionError', 'onDisconnected', 'onConnected'),
  act: oneOf('connect', 'reconnect', 'pause', 'disconnect', 'changeUser', 'subscribe', 'unsubscribe', 'resubscribe'),
};
const closeCode = oneOf(1000, 1006, 4500, 4400);
const handshake = step('wait', { ms: oneOf(30) });

/** Steps that all concern the same subscription in the same tabs. */
function aboutOneSubscription(weight, parts) {
  const arbitrary = fc.tuple(record({ tabs, id }), ...parts);
  return { weight, arbitrary: arbitrary.map(([target, ...steps]) => steps.map((one) => ({ ...one, ...target }))) };
}

const move = fc.oneof(
  single(7, step('call', call)),
  single(9, step('wait', delay)),
  single(1, step('abort', { index: fc.nat(20) })),
  single(2, step('expire', expiry)),
  // Most races need one refresh to have left some credentials behind before the next begins.
  together(6, [step('expire', expiry), step('call', call), step('wait', delay)]),
  // One tab renews while the other's socket is idle, and that token has expired too when the socket is next used.
  together(1, [
    step('expire', { ...expiry, closeSockets: oneOf('') }),
    step('call', { ...call, tabs: oneOf('B'), via: oneOf('overHttp') }),
    step('wait', { ms: oneOf(400, 1200) }),
    step('expire', { ...expiry, closeSockets: oneOf('') }),
    step('call', { ...call, tabs: oneOf('A'), via: oneOf('overSocket') }),
    step('wait', delay),
  ]),
  single(1, step('nearExpiry', nearExpiry)),
  // A refresh ahead of expiry goes wrong while an earlier call is in flight.
  together(2, [
    step('planRefresh', { ...refreshPlan, outcome: oneOf('fail', 'hang') }),
    step('call', call),
    step('wait', { ms: oneOf(0, 10) }),
    step('nearExpiry', nearExpiry),
    step('call', call),
    step('wait', delay),
    step('planRefresh', refreshPlan),
  ]),
  single(2, step('planRefresh', refreshPlan)),
  single(1, step('changeUser')),
  single(3, step('subscribe', { tabs, id, ...consumer })),
  single(1, step('unsubscribe', { tabs, id })),
  single(2, step('emit', { tabs })),
  single(1, step('interrupt', { tabs, id, ...interruption })),
  single(1, step('forbid', { tabs, id, ...refusal })),
  aboutOneSubscription(1, [step('subscribe', consumer), step('forbid', refusal), step('wait', delay)]),
  // A running subscription is struck, and the app may act from inside the callback that hears of it.
  aboutOneSubscription(4, [
    step('connect'),
    step('subscribe', consumer),
    handshake,
    step('planReaction', reaction),
    fc.oneof(
      { weight: 3, arbitrary: step('interrupt', interruption) },
      step('drop', { code: closeCode }),
      step('forbid', refusal),
      step('emit'),
      step('pause'),
    ),
  ]),
  single(2, step('drop', { tabs, code: closeCode })),
  single(1, step('stall', { tabs })),
  single(1, step('refuse', { tabs, on: fc.boolean() })),
  single(3, step('connect', { tabs })),
  single(1, step('reconnect', { tabs })),
  single(1, step('pause', { tabs })),
  single(1, step('disconnect', { tabs })),
);

export const steps = fc.array(move, { minLength: 1, maxLength: 32, size: 'max' }).map((moves) => moves.flat());
