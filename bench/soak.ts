// Real sockets behind a proxy that cuts and stalls them, to a server whose feeds fail, from an app that pauses. Exits
// non-zero if an event is lost, repeated or out of order, or if subscribing and unsubscribing leaks.
import assert from 'node:assert/strict';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { SubscriptionClient, type SocketCloseEvent } from 'graphql-keel';
import { sse } from 'graphql-keel/protocols';
import { ShopApi } from '../examples/shop/sdk/shop-sdk.js';
import { startShop } from '../examples/shop/server/start-shop.js';
import { makeFeedsFlaky } from './flaky-feed.js';
import { startFlakyProxy } from './flaky-proxy.js';

const EVENTS = 100_000;
/** How often the whole list of faults is gone through. */
const ROUNDS = 50;
const CYCLES = 100_000;
const OVER_SSE = process.argv.includes('sse');
const EMAIL = 'soak@example.com';

setTimeout(() => {
  console.error('The soak did not finish within ten minutes.');
  process.exit(1);
}, 600_000).unref();

const shop = await startShop();
const proxy = await startFlakyProxy(Number(new URL(shop.url).port));
const feeds = makeFeedsFlaky(shop.store);
const api = new ShopApi(shop.url, {});
const seen = { events: 0, misplaced: 0, connections: 0, fatalCloses: 0, errors: 0 };
const restarts = { lost: 0, error: 0, complete: 0 };

class SoakLive extends SubscriptionClient {
  connectionParams = () => ({ authorization: api.tokens.accessToken });
  isTokenExpired = ({ code, errors }: SocketCloseEvent) =>
    code === 4403 || errors?.[0]?.extensions?.code === 'TOKEN_EXPIRED';
  onTokenExpired = () => api.onTokenExpired();
  onError = () => seen.fatalCloses++;
  override onSocketConnectionError = () => undefined;
  override onSubscriptionError = () => seen.errors++;
  override onConnected = () => seen.connections++;
  dispatch = (cursor: string) => (seen.misplaced += Number(Number(cursor) !== seen.events++));

  feed = this.makeSubscription<{ after: string }, { orderFeed: { cursor: string } }, string>({
    name: 'feed',
    subscription: 'subscription ($after: String) { orderFeed(after: $after) { cursor node { id placedAt } } }',
    eventCreator: ({ orderFeed }) => orderFeed.cursor,
    resume: ({ orderFeed }) => ({ after: orderFeed.cursor }),
    restart: ({ reason }) => {
      restarts[reason]++;
      return true;
    },
  });
}

const live = new SoakLive({
  host: `ws://127.0.0.1:${proxy.port}/graphql`,
  session: api.session,
  protocol: OVER_SSE ? sse() : undefined,
  retryWait: () => sleep(5),
  keepAliveMs: 50,
  pongTimeoutMs: 250,
});

async function until(done: () => boolean): Promise<void> {
  while (!done()) await setImmediate();
}

async function pause(): Promise<void> {
  await live.disconnect({ keepSubscriptions: true });
  await sleep(10);
  await live.connect();
}

function expire(): void {
  shop.expireTokens();
  // Over HTTP the shop looks at a token only when a request begins.
  if (OVER_SSE) proxy.cut();
}

async function cutAfterFailedEvent(): Promise<void> {
  const { errors } = seen;
  feeds.plan('fail');
  await until(() => seen.errors > errors);
  proxy.cut();
}

/** Each ends the feed on the server, so the client has to open another. */
const FAULTS: (() => unknown)[] = [
  () => proxy.cut(),
  () => feeds.plan('throw'),
  () => proxy.stall(),
  pause,
  () => proxy.cut(),
  () => feeds.plan('complete'),
  expire,
  cutAfterFailedEvent,
  () => feeds.plan('fail', 'complete'),
  () => proxy.cut(),
];

async function deliverThroughFaults(): Promise<void> {
  const faults = ROUNDS * FAULTS.length;
  const burst = EVENTS / faults;
  const start = performance.now();
  void live.feed.subscribe({ after: '-1' });
  await until(() => feeds.opened > 0);
  for (let fault = 0; fault < faults; fault++) {
    const { opened } = feeds;
    // Each fault strikes at another point of a burst, with events on the wire and more to come.
    const strike = 1 + ((fault * 37) % (burst - 1));
    for (let event = 0; event < burst; event++) {
      if (event === strike) void FAULTS[fault % FAULTS.length]?.();
      shop.store.placeOrder(EMAIL, 'product-1', 1);
      if (event % 20 === 0) await setImmediate();
    }
    await until(() => feeds.opened > opened);
  }
  await until(() => seen.events >= EVENTS || seen.misplaced > 0);
  // Long enough for a repeat to show itself.
  await sleep(500);
  live.feed.unsubscribe({ after: '-1' });

  console.log(
    `${seen.events} events through ${faults} faults in ${((performance.now() - start) / 1000).toFixed(0)} s: ` +
      `${seen.misplaced} out of place, ${seen.connections} connections, ${shop.logins.stats.refreshes} refreshes, ` +
      `${seen.errors} failed events reported, restarts ${JSON.stringify(restarts)}`,
  );
  assert.deepEqual([seen.events, seen.misplaced, seen.fatalCloses], [EVENTS, 0, 0]);
  // Yoga ends a feed that throws in a way of its own, so only the socket's counts are exact.
  if (!OVER_SSE) assert.deepEqual([seen.errors, restarts.error, restarts.complete], [2 * ROUNDS, 2 * ROUNDS, ROUNDS]);
  assert.deepEqual(shop.logins.stats, { refreshes: ROUNDS, reusedRefreshTokens: 0 });
}

async function heapAfter(cycles: number): Promise<number> {
  for (let cycle = 0; cycle < cycles; cycle++) {
    const input = { after: String(EVENTS + cycle) };
    await live.feed.subscribe(input);
    if (cycle % 10 === 0) await setImmediate();
    live.feed.unsubscribe(input);
  }
  await sleep(500);
  assert.ok(globalThis.gc, 'Run with --expose-gc.');
  globalThis.gc();
  return process.memoryUsage().heapUsed / 1e6;
}

async function checkForLeaks(): Promise<void> {
  const before = await heapAfter(5000);
  const { connections } = seen;
  const after = await heapAfter(CYCLES);
  console.log(
    `Heap over ${CYCLES} subscribe/unsubscribe cycles: ${before.toFixed(1)} MB before, ${after.toFixed(1)} MB after`,
  );
  assert.equal(seen.connections, connections, 'A new socket could hide what the old one leaked.');
  assert.ok(after - before < 1, 'The heap grew by 10 bytes a cycle or more.');
}

try {
  await api.signIn(EMAIL, 'demo');
  live.signalReady();
  await live.connect();
  await deliverThroughFaults();
  if (!OVER_SSE) await checkForLeaks();
} finally {
  await live.disconnect();
  proxy.close();
  await shop.close();
}
