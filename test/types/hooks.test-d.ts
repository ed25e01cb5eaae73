import {
  useFragment,
  useMutation,
  useQuery,
  useSubscription,
  useSuspenseQuery,
  useTokenPagination,
} from 'graphql-keel/react';
import type { MouseEventHandler } from 'react';
import { expectTypeOf, it } from 'vitest';
import {
  CartFieldsFragmentDoc,
  GetOrderDocument,
  type CartFieldsFragment,
  type GetOrderQuery,
} from '../../examples/shop/sdk/generated/operations.js';
import { createShopSdk } from '../../examples/shop/sdk/shop-sdk.js';

const { api, live } = createShopSdk('');

it('hooks keep a method’s types and converter, or a document’s types', () => {
  expectTypeOf(useQuery(api.getOrder, { variables: { id: 1 } }).data?.placedAt).toEqualTypeOf<Date | undefined>();
  expectTypeOf(useQuery(GetOrderDocument, { variables: { id: 1 } }).data).toEqualTypeOf<GetOrderQuery | undefined>();
  expectTypeOf(useSuspenseQuery(api.getMe).data.email).toBeString();
  expectTypeOf(useSubscription(live.orderFeed).data?.orderFeed.cursor).toEqualTypeOf<string | undefined>();
  // @ts-expect-error -- id has the wrong type
  useQuery(api.getOrder, { variables: { id: true } });
});

it('run takes typed variables, or an event', () => {
  const [run, { data }] = useMutation(api.addToCart, { onSuccess: (cart) => cart.items });
  expectTypeOf(run).toExtend<MouseEventHandler>();
  expectTypeOf(data?.id).toEqualTypeOf<string | undefined>();
  // @ts-expect-error -- there is no such variable
  void run({ variables: { product: 1 } });
});

it('update is given the mutation’s data, and a fragment’s data has its type', () => {
  void api.removeFromCart(
    { productId: 1 },
    { update: (_cache, data) => expectTypeOf(data.removeFromCart).toBeString() },
  );
  const [run] = useMutation(api.removeFromCart, {
    update: (_cache, data) => expectTypeOf(data.removeFromCart).toBeString(),
  });
  void run({ update: (_cache, data) => expectTypeOf(data.removeFromCart).toBeString() });
  expectTypeOf(useFragment(CartFieldsFragmentDoc, 'Cart:1').data).toEqualTypeOf<CartFieldsFragment | undefined>();
});

it('only uncontrolled pagination has controls', () => {
  expectTypeOf(useTokenPagination({ defaultPageSize: 1 })).toHaveProperty('changePageNumber');
  expectTypeOf(useTokenPagination(1)).not.toHaveProperty('changePageNumber');
});
