// Runs the shop's SDK against the shop's server, through a token expiry and a cut socket.
import assert from 'node:assert/strict';
import { createShopSdk, NotFoundError } from './shop/sdk/shop-sdk.js';
import { startShop } from './shop/server/start-shop.js';

const EMAIL = 'shopper@example.com';

setTimeout(() => {
  console.error('The demo did not finish within 30 seconds.');
  process.exit(1);
}, 30_000).unref();

const shop = await startShop();
const { api, live } = createShopSdk(shop.url);
let steps = 0;

async function step(title: string, run: () => Promise<string>): Promise<void> {
  console.log(`\n${++steps}. ${title}`);
  console.log(`   ✓ ${await run()}`);
}

try {
  console.log(`The shop is running at ${shop.url}`);

  await step('Log in', async () => {
    await api.signIn(EMAIL, 'demo');
    const me = await api.getMe();
    assert.equal(me.email, EMAIL);
    return `logged in as ${me.email}`;
  });

  await step('Query, and get a typed error for an order that does not exist', async () => {
    const { edges } = await api.getProducts({ first: 3 });
    const error: unknown = await api.getOrder({ id: 'order-404' }).catch((thrown: unknown) => thrown);
    assert.equal(edges.length, 3);
    assert.ok(error instanceof NotFoundError);
    return `${edges.map(({ node }) => node.title).join(', ')}; NotFoundError: ${error.message}`;
  });

  await step('The token expires under 50 concurrent calls', async () => {
    shop.expireTokens();
    const replies = await Promise.all(Array.from({ length: 50 }, () => api.getMe()));
    assert.deepEqual(shop.logins.stats, { refreshes: 1, reusedRefreshTokens: 0 });
    return `${replies.length} calls answered, ${shop.logins.stats.refreshes} refresh`;
  });

  // The cursor before the first order, so that the feed misses none however soon one is placed.
  const feed = live.orderFeed.iterate({ after: '-1' });
  const expectOrders = async (...placed: { id: string }[]): Promise<string> => {
    for (const { id } of placed) {
      const event = await feed.next();
      assert.equal(event.done ? 'the end of the feed' : event.value.orderFeed.node.id, id);
    }
    return `received ${placed.map(({ id }) => id).join(', ')}`;
  };
  const order = (productId: string): Promise<{ id: string }> => api.placeOrder({ input: { productId } });

  await step('Live events', async () => {
    await live.connect();
    await live.whenConnected();
    return expectOrders(await order('product-1'), await order('product-2'));
  });

  await step('The socket is cut, and two orders are placed while it is down', async () => {
    shop.cutSockets();
    return `reconnected and ${await expectOrders(await order('product-3'), await order('product-4'))}`;
  });

  await step('The token expires under the socket and a mutation at once', async () => {
    shop.expireTokens();
    const received = await expectOrders(await order('product-6'));
    assert.deepEqual(shop.logins.stats, { refreshes: 2, reusedRefreshTokens: 0 });
    return `one refresh served both; ${received}`;
  });

  console.log('\nDone.');
} finally {
  await live.disconnect();
  await shop.close();
}
