// Real sockets behind a proxy that cuts and stalls them. Exits non-zero if an event is lost, repeated or
// out of order, or if subscribing and unsubscribing leaks.
import assert from 'node:assert/strict';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { SubscriptionClient, type SocketCloseEvent } from 'graphql-keel';
import { ShopApi } from '../examples/shop/sdk/shop-sdk.js';
import { startShop } from '../examples/shop/server/start-shop.js';
import { startFlakyProxy } from './flaky-proxy.js';

const EVENTS = 100_000;
const CUTS = 200;
const EXPIRIES = 50;
const CYCLES = 100_000;
const EMAIL = 'soak@example.com';

setTimeout(() => {
  console.error('The soak did not finish within ten minutes.');
  process.exit(1);
}, 600_000).unref();

const shop = await startShop();
const proxy = await startFlakyProxy(Number(new URL(shop.url).port));
const api = new ShopApi(shop.url, {});
const seen = { events: 0, misplaced: 0, connections: 0, errors: 0 };

class SoakLive extends SubscriptionClient {
  connectionParams = () => ({ authorization: api.tokens.accessToken });
  isTokenExpired = ({ code, errors }: SocketCloseEvent) => code === 4403 || !!errors;
  onTokenExpired = () => api.onTokenExpired();
  onError = () => seen.errors++;
  override onSubscriptionError = () => seen.errors++;
  override onConnected = () => seen.connections++;
  dispatch = (cursor: string) => (seen.misplaced += Number(Number(cursor) !== seen.events++));

  feed = this.makeSubscription<{ after: string }, { orderFeed: { cursor: string } }, string>({
    name: 'feed',
    subscription: 'subscription ($after: String) { orderFeed(after: $after) { cursor node { id placedAt } } }',
    eventCreator: ({ orderFeed }) => orderFeed.cursor,
    resume: ({ orderFeed }) => ({ after: orderFeed.cursor }),
  });
}

const live = new SoakLive({
  host: `ws://127.0.0.1:${proxy.port}/graphql`,
  session: api.session,
  retryWait: () => sleep(5),
  keepAliveMs: 50,
  pongTimeoutMs: 250,
});

async function until(done: () => boolean): Promise<void> {
  while (!done()) await setImmediate();
}

async function deliverThroughFaults(): Promise<void> {
  const faults = CUTS + EXPIRIES;
  const burst = EVENTS / faults;
  const start = performance.now();
  void live.feed.subscribe({ after: '-1' });
  for (let fault = 0; fault < faults; fault++) {
    await live.whenConnected();
    const { connections } = seen;
    // Each fault strikes at another point of a burst, with events on the wire and more to come.
    const strike = 1 + ((fault * 37) % (burst - 1));
    for (let event = 0; event < burst; event++) {
      shop.store.placeOrder(EMAIL, 'product-1', 1);
      if (event % 20 === 0) await setImmediate();
      if (event !== strike) continue;
      if (fault % 5 === 4) shop.expireTokens();
      else if (fault % 5 === 2) proxy.stall();
      else proxy.cut();
    }
    await until(() => seen.connections > connections);
  }
  await until(() => seen.events >= EVENTS || seen.misplaced > 0);
  // Long enough for a repeat to show itself.
  await sleep(500);
  live.feed.unsubscribe({ after: '-1' });

  console.log(
    `${seen.events} events through ${CUTS} cuts and stalls and ${EXPIRIES} expiries in ${((performance.now() - start) / 1000).toFixed(0)} s: ` +
      `${seen.misplaced} out of place, ${seen.connections} connections, ${shop.logins.stats.refreshes} refreshes`,
  );
  assert.deepEqual([seen.events, seen.misplaced, seen.errors], [EVENTS, 0, 0]);
  assert.deepEqual(shop.logins.stats, { refreshes: EXPIRIES, reusedRefreshTokens: 0 });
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

try {
  await api.signIn(EMAIL, 'demo');
  live.signalReady();
  await live.connect();
  await deliverThroughFaults();

  const before = await heapAfter(5000);
  const { connections } = seen;
  const after = await heapAfter(CYCLES);
  console.log(
    `Heap over ${CYCLES} subscribe/unsubscribe cycles: ${before.toFixed(1)} MB before, ${after.toFixed(1)} MB after`,
  );
  assert.equal(seen.connections, connections, 'A new socket could hide what the old one leaked.');
  assert.ok(after - before < 1, 'The heap grew by 10 bytes a cycle or more.');
} finally {
  await live.disconnect();
  proxy.close();
  await shop.close();
}
