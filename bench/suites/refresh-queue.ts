import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { Api } from '../clients.js';
import { collectGarbage, compare, milliseconds, target } from '../measure.js';
import { GET_USER } from '../workload.js';

const headers = new Headers();

/** Queues `count` calls behind one refresh, runs `whileWaiting`, and ends the refresh. */
async function queueAndRelease(count: number, whileWaiting?: () => void): Promise<void> {
  let token = 'old';
  const api = new Api(undefined, {
    authentication: { type: 'headers', getAccessToken: () => token, isTokenExpired: () => true },
    transport: ({ headers: { authorization }, variables }) =>
      Promise.resolve({
        status: 200,
        headers,
        ...(authorization === 'Bearer new' ? { data: variables.id } : { errors: [{ message: 'Expired' }] }),
      }),
  });
  const getUser = api.makeQuery(GET_USER, { authenticated: true });
  const calls = [getUser({ id: 0 })];
  await setImmediate();
  for (let id = 1; id < count; id++) calls.push(getUser({ id }));
  await setImmediate();
  whileWaiting?.();
  token = 'new';
  api.signalTokenRefreshed();
  assert.ok((await Promise.all(calls)).every((id, index) => id === index));
}

async function heapPerCall(count: number): Promise<number> {
  const before = process.memoryUsage().heapUsed;
  let waiting = 0;
  await queueAndRelease(count, () => {
    collectGarbage();
    waiting = process.memoryUsage().heapUsed;
  });
  return (waiting - before) / count;
}

const timePerCall = async (count: number): Promise<number> =>
  ((await milliseconds(() => queueAndRelease(count))) * 1000) / count;

for (const [title, unit, measure] of [
  ['Time', 'µs/call', timePerCall],
  ['Heap', 'bytes/call', heapPerCall],
] as const) {
  const cost = await compare(
    `${title} for calls queued behind one refresh`,
    unit,
    { '1,000 calls': () => measure(1000), '10,000 calls': () => measure(10_000) },
    15,
  );
  // Growth with the square of the count would show as 10x.
  target('per call, at 10,000 against 1,000', cost('10,000 calls') / cost('1,000 calls'), 'at most', 2);
}
