import { useEffect, useState, type ReactNode } from 'react';
import { Account } from './components/account.js';
import { Connection } from './components/connection.js';
import { History } from './components/history.js';
import { LogIn } from './components/log-in.js';
import { OrderFeed } from './components/order-feed.js';
import { Products } from './components/products.js';
import type { Sdk } from './sdk.js';

export function App({ sdk }: { sdk: Sdk }): ReactNode {
  const [loggedIn, setLoggedIn] = useState(false);
  const [interactive, setInteractive] = useState(false);
  useEffect(() => setInteractive(true), []);

  async function logIn(email: string, password: string): Promise<void> {
    await sdk.api.signIn(email, password);
    setLoggedIn(true);
    await sdk.live.connect();
  }

  function logOut(): void {
    setLoggedIn(false);
    sdk.api.signOut();
  }

  return (
    <>
      <header>
        <h1>The Chandlery</h1>
        <p>A shop on graphql-keel. Log in, then break things and watch it recover.</p>
      </header>
      <main>
        <Products api={sdk.api} loggedIn={loggedIn} />
        <aside>
          {loggedIn ? (
            <>
              <Connection sdk={sdk} />
              <Account api={sdk.api} onLogOut={logOut} />
              <OrderFeed live={sdk.live} />
              <History api={sdk.api} />
            </>
          ) : (
            <LogIn onSubmit={logIn} disabled={!interactive} />
          )}
        </aside>
      </main>
    </>
  );
}
