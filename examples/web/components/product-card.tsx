import { useMutation, useQuery } from 'graphql-keel/react';
import type { ReactNode } from 'react';
import type { GetProductsQuery } from '../../shop/sdk/generated/sdk.js';
import type { ShopApi } from '../../shop/sdk/shop-sdk.js';
import { price } from './price.js';

interface Props {
  api: ShopApi;
  product: GetProductsQuery['products']['edges'][number]['node'];
  loggedIn: boolean;
}

const PICTURES: Record<string, string> = {
  anchor: 'M24 14v28M24 14a4 4 0 1 1 .1 0M16 21h16M8 29c1 8 8 13 16 13s15-5 16-13M5 33l3-4 5 2M43 33l-3-4-5 2',
  bucket: 'M10 18h28l-4 24H14zM11 18c0-16 26-16 26 0M12 26h24',
  cleat: 'M4 20c8 4 32 4 40 0M4 20c0-5 40-5 40 0M17 23l-2 11M31 23l2 11M9 34h30',
  compass: 'M24 6a18 18 0 1 0 .1 0M32 16l-5 11-11 5 5-11zM21 21l6 6',
  lantern: 'M19 11a5 5 0 0 1 10 0M15 17l3-6h12l3 6zM17 17v19M31 17v19M13 42l2-6h18l2 6zM24 22c-4 5-3 9 0 9s4-4 0-9',
  oar: 'M41 7L22 26M38 5l5 5M22 26c-3-3-6-3-8-1L5 36l7 7 11-9c2-2 2-5-1-8',
};

export function ProductCard({ api, product, loggedIn }: Props): ReactNode {
  // The account panel fetches this. Here it is only read.
  const cart = useQuery(api.getAccount, { skip: !loggedIn, fetchPolicy: 'cache-only' }).data?.cart;
  const inCart = cart?.items.some(({ id }) => id === product.id);
  const [add, added] = useMutation(api.addToCart, {
    variables: { productId: product.id },
    optimisticData: cart && { addToCart: { ...cart, items: [...cart.items, product] } },
  });
  const [order, ordered] = useMutation(api.placeOrder, { variables: { input: { productId: product.id } } });
  const error = added.error ?? ordered.error;
  const [material = '', ware = ''] = product.title.toLowerCase().split(' ');

  return (
    <li className="card">
      <svg className={material} viewBox="0 0 48 48" aria-hidden="true">
        <path d={PICTURES[ware]} />
      </svg>
      <div className="row">
        <h3>{product.title}</h3>
        <span>{price(product.price)}</span>
      </div>
      <div className="row">
        <button
          disabled={!cart}
          aria-disabled={inCart}
          aria-label={`Add ${product.title} to the cart`}
          onClick={() => void (inCart || add())}
        >
          {inCart ? 'In the cart' : 'Add to cart'}
        </button>
        <button
          className="primary"
          disabled={!loggedIn}
          aria-label={`Order ${product.title}`}
          onClick={() => void order()}
        >
          Order
        </button>
      </div>
      {error && <p role="alert">{error.message}</p>}
    </li>
  );
}
