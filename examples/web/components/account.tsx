import { useMutation, useQuery } from 'graphql-keel/react';
import type { ReactNode } from 'react';
import type { ShopApi } from '../../shop/sdk/shop-sdk.js';
import { CartItems } from './cart-items.js';

export function Account({ api, onLogOut }: { api: ShopApi; onLogOut: () => void }): ReactNode {
  const { data: me, error, refetch } = useQuery(api.getAccount);
  const [upload, uploaded] = useMutation(api.uploadAvatar);

  return (
    <section className="card" aria-labelledby="cart">
      <div className="row">
        <h2 id="cart">Cart</h2>
        <button onClick={onLogOut}>Log out</button>
      </div>
      {error && (
        <p role="alert" className="row">
          Your account could not be loaded. <button onClick={() => void refetch()}>Try again</button>
        </p>
      )}
      {!me && !error && <p className="empty">Loading your account…</p>}
      {me && <CartItems api={api} items={me.cart.items} />}
      {me && (
        <label>
          Picture for {me.email}
          <input
            type="file"
            onChange={({ target: { files } }) => void (files?.[0] && upload({ variables: { file: files[0] } }))}
          />
        </label>
      )}
      <p className="quiet" role="status">
        {uploaded.loading ? 'Uploading…' : me?.avatar && `Uploaded ${me.avatar.name}, ${me.avatar.size} bytes`}
      </p>
      {uploaded.error && <p role="alert">{uploaded.error.message}</p>}
    </section>
  );
}
