import { useMutation } from 'graphql-keel/react';
import { useState, type ReactNode } from 'react';
import type { CartFieldsFragment } from '../../shop/sdk/generated/sdk.js';
import type { ShopApi } from '../../shop/sdk/shop-sdk.js';
import { price } from './price.js';

export function CartItems({ api, items }: { api: ShopApi; items: CartFieldsFragment['items'] }): ReactNode {
  // Not the hook's own error, which is only that of the latest removal.
  const [refusal, setRefusal] = useState<Error>();
  const [removeFromCart] = useMutation(api.removeFromCart, {
    // Runs at once with `optimisticData`, and again with the reply. A refusal undoes the first run.
    update: (cache, { removeFromCart: removedId }) =>
      cache.setQueryData(api.getAccount, {}, (account) => {
        if (!account) return undefined;
        const { me } = account;
        return { me: { ...me, cart: { ...me.cart, items: me.cart.items.filter(({ id }) => id !== removedId) } } };
      }),
    onError: setRefusal,
  });

  function remove(productId: string): void {
    setRefusal(undefined);
    void removeFromCart({ variables: { productId }, optimisticData: { removeFromCart: productId } });
  }

  return (
    <>
      {items.length === 0 && <p className="empty">Your cart is empty.</p>}
      <ul className="lines">
        {items.map((item) => (
          <li key={item.id}>
            {item.title} <span className="amount">{price(item.price)}</span>
            <button aria-label={`Remove ${item.title} from the cart`} onClick={() => remove(item.id)}>
              Remove
            </button>
          </li>
        ))}
      </ul>
      {refusal && <p role="alert">{refusal.message}</p>}
    </>
  );
}
