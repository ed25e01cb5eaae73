import * as react from '@tanstack/react-query';
import * as vue from '@tanstack/vue-query';
import { clearOnReset, infiniteQueryOptions, mutationOptions, queryOptions } from 'graphql-keel/tanstack';
import { expectTypeOf, it } from 'vitest';
import { createShopSdk } from '../../examples/shop/sdk/shop-sdk.js';

const { api } = createShopSdk('');
const order = queryOptions(api.getOrder, { id: 1 });
const products = infiniteQueryOptions(api.getProducts, { first: 2 }, { connection: (page) => page.edges[0] });
type Order = Awaited<ReturnType<typeof api.getOrder>>;
type Products = Awaited<ReturnType<typeof api.getProducts>>;
type Cart = Awaited<ReturnType<typeof api.addToCart>>;

it('React infers a method’s result and variables', () => {
  expectTypeOf(react.useQuery(order).data).toEqualTypeOf<Order | undefined>();
  expectTypeOf(react.useQuery(order).error).toEqualTypeOf<Error | null>();
  expectTypeOf(react.useSuspenseQuery({ ...queryOptions(api.getMe), select: (me) => me.email }).data).toBeString();
  expectTypeOf(react.useQueries({ queries: [order] })[0].data).toEqualTypeOf<Order | undefined>();
  expectTypeOf(react.useSuspenseInfiniteQuery(products).data.pages).toEqualTypeOf<Products[]>();
  expectTypeOf(new react.QueryClient().getQueryData(order.queryKey)).toEqualTypeOf<Order | undefined>();
  expectTypeOf(new react.QueryClient().fetchQuery(order)).resolves.toEqualTypeOf<Order>();
  const { mutate, data } = react.useMutation(mutationOptions(api.addToCart));
  expectTypeOf(data).toEqualTypeOf<Cart | undefined>();
  mutate({ productId: 'p1' });
  // @ts-expect-error -- productId is required
  mutate();
  react.useMutation(mutationOptions(api.refresh)).mutate();
  clearOnReset(new react.QueryClient(), api.session);
});

it('Vue infers them too', () => {
  expectTypeOf(vue.useQuery(order).data.value).toEqualTypeOf<Order | undefined>();
  expectTypeOf(vue.useQuery(() => order).data.value).toEqualTypeOf<Order | undefined>();
  expectTypeOf(vue.useInfiniteQuery(products).data.value?.pages).toEqualTypeOf<Products[] | undefined>();
  const { mutate, data } = vue.useMutation(mutationOptions(api.addToCart));
  expectTypeOf(data.value).toEqualTypeOf<Cart | undefined>();
  // @ts-expect-error -- there is no such variable
  mutate({ product: 'p1' });
  clearOnReset(new vue.QueryClient(), api.session);
});

it('a query needs its variables, or skipToken', () => {
  // @ts-expect-error -- id is required
  queryOptions(api.getOrder);
  // @ts-expect-error -- an ID is no boolean
  queryOptions(api.getOrder, { id: true });
  const skippable = queryOptions(api.getOrder, Date.now() ? { id: 1 } : react.skipToken);
  expectTypeOf(react.useQuery(skippable).data).toEqualTypeOf<Order | undefined>();
  // @ts-expect-error -- a suspending query cannot be skipped
  react.useSuspenseQuery(skippable);
});
