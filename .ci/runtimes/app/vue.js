// Uses both clients, a session and a cache only through Vue's proxies of them.
import assert from 'node:assert/strict';
import { AuthSession, GraphQLClient } from 'graphql-keel';
import { createBuilder, variable } from 'graphql-keel/builder';
import { NormalizedCache, watchQuery } from 'graphql-keel/cache';
import { paginate, relay } from 'graphql-keel/pagination';
import { createPinia, defineStore } from 'pinia';
import { computed, isProxy, markRaw, reactive, readonly, ref, shallowRef, watch } from 'vue';
import { Api, Live } from './scenario.js';

const HOLDERS = {
  ref: (value) => ref(value).value,
  reactive,
  readonly: (value) => readonly(reactive(value)),
  pinia: (held) => defineStore('held', { state: () => ({ held }) })(createPinia()).held,
};
const [url, holder] = process.argv.slice(2);
const hold = HOLDERS[holder];

// Vue warns of a write through a readonly proxy, and the package logs a hook that throws.
const logged = [];
console.warn = (...args) => logged.push(args);
console.error = console.warn;

class CountingApi extends Api {
  status = reactive({ successes: 0 });
  getProduct = this.makeQuery('query Product($id: ID!) { node(id: $id) { id ... on Product { title } } }');

  onSuccessCallback() {
    this.status.successes++;
  }
}

class CountingLive extends Live {
  status = reactive({ connections: 0 });

  onConnected() {
    this.status.connections++;
  }
}

const login = { tokens: undefined, refreshes: 0 };
const options = hold({ session: new AuthSession(), cache: new NormalizedCache(), fetchPolicy: 'network-only' });
const { session, cache } = options;
const bareApi = new CountingApi(url, login, options);
const { api } = hold({ api: bareApi });
const { live } = hold({ live: new CountingLive(url.replace(/^http/, 'ws'), bareApi) });
assert.deepEqual([api, live, session, cache].map(isProxy), [true, true, true, true]);
assert.ok(api instanceof GraphQLClient);

const until = (condition) =>
  new Promise((resolve) => watch(condition, (holds) => holds && resolve(), { immediate: true }));

async function queryWithReactiveInput() {
  const successes = computed(() => api.status.successes);
  assert.equal(successes.value, 0);
  api.setHeader('x-tenant', 'north');
  const id = ref('product-1');
  const reply = api.getProduct(hold({ id }), hold({ headers: { 'x-a': '1' }, signal: new AbortController().signal }));
  id.value = 'product-2';
  assert.equal((await reply).node.id, 'product-1');
  assert.equal(cache.read(api.getProduct, hold({ id: 'product-1' })).data.node.id, 'product-1');
  assert.equal(successes.value, 1);
}

async function watchThroughCache() {
  const id = ref('product-1');
  const { observer } = hold({ observer: watchQuery(api.getProduct, hold({ variables: { id } })) });
  const state = shallowRef(observer.state);
  const stop = observer.subscribe((next) => (state.value = next));
  await until(() => !state.value.loading);

  const node = { __typename: 'Product', id: 'product-1', title: 'Renamed' };
  cache.write(api.getProduct, { id: 'product-1' }, hold({ node }));
  await until(() => state.value.data.node.title === 'Renamed');

  id.value = 'product-2';
  await observer.refetch();
  assert.notEqual(observer.state.data.node.title, 'Renamed');
  assert.equal(cache.read(api.getProduct, { id: 'product-2' }).data, null);
  stop();
}

async function subscribeAcrossRefresh() {
  const connections = computed(() => live.status.connections);
  assert.equal(connections.value, 0);
  login.tokens = await api.logIn();
  live.signalReady();
  await live.connect();
  const { events } = hold({ events: live.orders.iterate(hold({ after: '-1' })) });
  await api.placeOrder();
  assert.equal((await events.next()).value.orderFeed.cursor, '0');

  await (await fetch(url.replace('/graphql', '/expire-tokens'))).text();
  assert.equal((await api.getMe()).me.email, 'a@example.com');
  await api.placeOrder();
  assert.equal((await events.next()).value.orderFeed.cursor, '1');
  assert.deepEqual([login.refreshes, connections.value, live.state], [1, 2, 'connected']);
}

async function pageThroughHeldResults() {
  const builder = createBuilder(`
    type PageInfo { hasNextPage: Boolean!, endCursor: String }
    type Product { id: ID! }
    type ProductEdge { cursor: String!, node: Product! }
    type ProductConnection { edges: [ProductEdge!]!, pageInfo: PageInfo! }
    type Query { products(first: Int, after: String): ProductConnection! }
  `);
  const selection = hold({
    products: { $args: { first: variable('first'), after: variable('after') }, $nodes: { id: true } },
  });
  const { document } = hold({ document: builder.query(selection) });
  const { pages } = hold({ pages: paginate(document, hold({ first: 1 }), hold({ client: api, limit: 2 })) });
  const products = [];
  for await (const product of pages.items()) products.push(product);
  assert.equal(products.length, 2);

  const firstPage = hold(await api.request(document, { first: 1 }));
  assert.deepEqual(await relay(api).fetchNextPage(firstPage.products), [products[1]]);
}

async function keepPrivateFieldsWithMarkRaw() {
  class PrivateApi extends Api {
    #id = 'product-1';
    getOwn() {
      return this.request('query Own($id: ID!) { node(id: $id) { id } }', { id: this.#id });
    }
  }
  const store = hold({ api: markRaw(new PrivateApi(url, login)) });
  assert.deepEqual(await store.api.getOwn(), { node: { id: 'product-1' } });

  const pinia = createPinia();
  defineStore('setup', () => ({ api: store.api }))(pinia);
  assert.equal(JSON.stringify(pinia.state.value), '{"setup":{}}');
}

await queryWithReactiveInput();
await watchThroughCache();
await subscribeAcrossRefresh();
await pageThroughHeldResults();
await keepPrivateFieldsWithMarkRaw();

session.reset();
assert.deepEqual([live.state, cache.read(api.getMe).data], ['disconnected', null]);
assert.deepEqual(logged, []);
