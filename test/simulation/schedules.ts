import fc from 'fast-check';

// A value that is listed twice is drawn twice as often. A failure shrinks towards the first.
const oneOf = fc.constantFrom;
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const step = (weight, name, fields = {}) => ({ weight, arbitrary: record({ name: fc.constant(name), ...fields }) });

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

export const steps = fc.array(
  fc.oneof(
    step(9, 'call', {
      tabs,
      via: oneOf('overHttp', 'overHttp', 'overSocket'),
      kind: oneOf('read', 'write', 'me'),
      fetchPolicy: oneOf('cache-first', 'cache-first', 'network-only', 'cache-and-network'),
      outMs: ms,
      backMs: ms,
      timeoutMs: oneOf(0, 0, 0, 50),
      trouble: oneOf('none', 'none', 'none', 'expiry midway', 'expiry midway', 'bad gateway', 'lost reply'),
    }),
    step(11, 'wait', { ms: oneOf(0, 1, 4, 10, 30, 30, 400, 400, 1200, 3500) }),
    step(1, 'abort', { index: fc.nat(20) }),
    step(5, 'expire', { how: oneOf('revoked', 'on time'), closeSockets: oneOf('', '', 'A', 'B', 'AB') }),
    step(1, 'nearExpiry', { msLeft: oneOf(15, 500, 5000) }),
    step(2, 'planRefresh', {
      outcome: oneOf('succeed', 'succeed', 'fail', 'hang'),
      style: oneOf('promise', 'signal'),
      ms: oneOf(0, 10, 200, 2000),
    }),
    step(1, 'changeUser'),
    step(3, 'subscribe', { tabs, id }),
    step(1, 'unsubscribe', { tabs, id }),
    step(2, 'emit', { tabs }),
    step(2, 'drop', { tabs, code: oneOf(1000, 1006, 4500, 4400) }),
    step(1, 'stall', { tabs }),
    step(1, 'refuse', { tabs, on: fc.boolean() }),
    step(3, 'connect', { tabs }),
    step(1, 'reconnect', { tabs }),
    step(1, 'disconnect', { tabs }),
  ),
  { minLength: 1, maxLength: 40, size: 'max' },
);
