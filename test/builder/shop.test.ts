import { createBuilder, variable } from 'graphql-keel/builder';
import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { paginate, relay } from 'graphql-keel/pagination';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { typeBundle } from '../../examples/shop/sdk/generated/bundle.js';
import { createShopSdk } from '../../examples/shop/sdk/shop-sdk.js';
import { until } from '../support/async.js';
import { TestClient } from '../support/client.js';
import { shopForTest } from '../support/http-server.js';

const shop = createBuilder(typeBundle);

async function loggedIn() {
  const { api, live } = createShopSdk((await shopForTest()).url);
  onTestFinished(() => live.disconnect());
  await api.signIn('shopper@example.com', 'demo');
  return { api, live };
}

describe('built documents against the shop’s server', () => {
  it('subscribe, mutate, upload and page', async () => {
    const { api, live } = await loggedIn();
    const authenticated = { authenticated: true };
    const order = shop.transform('Order', { quantity: true }, ({ quantity }) => `${quantity} of them`);
    const subscription = shop.subscription({ orderFeed: { $args: { after: '-1' }, node: order } });
    const heard = vi.fn();
    await live.connect();
    live.makeSubscription({ name: 'built', subscription, eventCreator: (data) => data }).listen({}, heard);
    const place = api.makeMutation(
      shop.mutation({ placeOrder: { $args: { input: variable('input') }, id: true } }),
      authenticated,
    );
    await place({ input: { productId: 'product-1', quantity: 2 } });
    await until(() => expect(heard.mock.calls).toEqual([[{ orderFeed: { node: '2 of them' } }]]));
    await place({ input: { productId: 'product-1', quantity: 3 } });

    const file = new File(['12345'], 'me.png');
    const upload = shop.mutation({ uploadAvatar: { $args: { file }, avatar: { name: true, size: true } } });
    expect((await api.request(upload, {}, authenticated)).uploadAvatar.avatar).toEqual({ name: 'me.png', size: 5 });

    const mine = shop.query({ me: { orders: { $args: { first: 1 }, $nodes: order } } });
    const { me } = await api.request(mine, {}, authenticated);
    expect(await relay(api, authenticated).fetchAllPages(me.orders)).toEqual(['3 of them']);
  });

  it('are walked by paginate', async () => {
    const { api } = await loggedIn();
    const products = shop.query({
      products: { $args: { first: 5, after: variable('cursor') }, $nodes: { title: true } },
    });
    const ids = new Set();
    for await (const { id } of paginate(products, {}, { client: api }).items()) ids.add(id);
    const { products: all } = await api.request(shop.query({ products: { totalCount: true } }));
    expect(ids.size).toBe(all.totalCount);
  });

  it.each([NormalizedCache, ResultCache])('are cached by their values, in cache %#', async (Cache) => {
    const spy = vi.fn((...args) => fetch(...args));
    const api = new TestClient((await shopForTest()).url, { cache: new Cache(), fetch: spy });
    const product = shop.compute('Product', { price: true }, { euros: ({ price }) => price / 100 });
    const page = (first) => api.request(shop.query({ products: { $args: { first }, $nodes: product } }));
    const [one, two, again] = [await page(1), await page(2), await page(1)];
    expect([one, two].map(({ products }) => products.edges.length)).toEqual([1, 2]);
    expect(again).toEqual(one);
    expect(again.products.edges[0].node.euros).toBe(again.products.edges[0].node.price / 100);
    expect(spy).toHaveBeenCalledTimes(2);
    expect(await relay(api).fetchNextPage(again.products)).toEqual([two.products.edges[1].node]);
  });
});
