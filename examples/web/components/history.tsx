import { useQuery } from 'graphql-keel/react';
import { useState, type ReactNode } from 'react';
import type { ShopApi } from '../../shop/sdk/shop-sdk.js';

/** The address comes at once. The count is deferred, and follows in a later part of the same reply. */
function OrderCount({ api }: { api: ShopApi }): ReactNode {
  const { data: me, error } = useQuery(api.getHistory, { refetchAfterMutations: api.placeOrder });

  if (error) return <p role="alert">Your orders could not be counted.</p>;
  if (!me) return <p className="quiet">Loading…</p>;
  return (
    <p className="quiet">
      Orders by {me.email}: {me.orders ? me.orders.totalCount : 'counting…'}
    </p>
  );
}

export function History({ api }: { api: ShopApi }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <details className="card" onToggle={(event) => setIsOpen(event.currentTarget.open)}>
      <summary>History</summary>
      {isOpen && <OrderCount api={api} />}
    </details>
  );
}
