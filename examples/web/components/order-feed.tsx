import { useSubscription } from 'graphql-keel/react';
import { useState, type ReactNode } from 'react';
import type { OrderFieldsFragment } from '../../shop/sdk/generated/sdk.js';
import type { ShopLive } from '../../shop/sdk/shop-sdk.js';

export function OrderFeed({ live }: { live: ShopLive }): ReactNode {
  const [orders, setOrders] = useState<OrderFieldsFragment[]>([]);
  const { error } = useSubscription(live.orderFeed, {
    // From the first order on. After a reconnect the SDK resumes from the last one seen.
    variables: { after: '-1' },
    onData: ({ orderFeed }) => setOrders((earlier) => [orderFeed.node, ...earlier].slice(0, 6)),
  });

  return (
    <section className="card" aria-labelledby="orders">
      <h2 id="orders">Live orders</h2>
      {error && <p role="alert">{error.message}</p>}
      {!orders.length && <p className="empty">No orders yet. Place one and it appears here.</p>}
      <ul className="lines" aria-live="polite">
        {orders.map(({ id, product, placedAt }) => (
          <li key={id}>
            {product.title} <time>{placedAt.toLocaleTimeString()}</time>
          </li>
        ))}
      </ul>
    </section>
  );
}
