import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { useDeferStream } from '@graphql-yoga/plugin-defer-stream';
import { useServer } from 'graphql-ws/use/ws';
import { createYoga } from 'graphql-yoga';
import { WebSocketServer } from 'ws';
import { Logins } from './logins.js';
import { createShopSchema, type Caller } from './schema.js';
import { Store } from './store.js';

export interface ShopOptions {
  port?: number;
  tokenLifetimeMs?: number;
  /** Makes a user's `orders` slow, so that deferring them shows. */
  historyDelayMs?: number;
  /** Answers every path but `/graphql`, for serving a web app from the same origin. */
  fallback?: RequestListener;
}

export interface Shop {
  readonly url: string;
  readonly wsUrl: string;
  readonly logins: Logins;
  readonly store: Store;
  /** Makes every access token expire now. Open sockets are closed with 4403, as at a natural expiry. */
  expireTokens(): void;
  /** Destroys every open socket without a word, as a failing network does. */
  cutSockets(): void;
  close(): Promise<void>;
}

function callerOf(request: IncomingMessage, authorization: unknown, response?: ServerResponse): Caller {
  const cookie = (name: string): string | undefined =>
    new RegExp(`(?:^|; )${name}=([^;]*)`).exec(request.headers.cookie ?? '')?.[1];
  return {
    accessToken: typeof authorization === 'string' ? authorization.replace(/^Bearer /, '') : cookie('access'),
    refreshCookie: cookie('refresh'),
    setCookies({ accessToken, refreshToken }) {
      const attributes = 'Path=/; HttpOnly; SameSite=Strict';
      response?.setHeader('set-cookie', [
        `access=${accessToken}; ${attributes}`,
        `refresh=${refreshToken}; ${attributes}`,
      ]);
    },
  };
}

/** Starts the shop's API on loopback: queries and mutations over HTTP, and everything over graphql-ws. */
export async function startShop({
  port = 0,
  tokenLifetimeMs = 300_000,
  historyDelayMs,
  fallback,
}: ShopOptions = {}): Promise<Shop> {
  const logins = new Logins(tokenLifetimeMs);
  const store = new Store();
  const schema = createShopSchema(logins, store, historyDelayMs);
  const yoga = createYoga<{ req: IncomingMessage; res: ServerResponse }>({
    schema,
    context: ({ req, res }) => callerOf(req, req.headers.authorization, res),
    plugins: [useDeferStream()],
    logging: false,
  });
  const server = createServer((request, response) => {
    if (fallback && !request.url?.startsWith('/graphql')) fallback(request, response);
    else void yoga(request, response);
  });

  const sockets = new WebSocketServer({ server, path: '/graphql' });
  const live = useServer(
    {
      schema,
      context: ({ extra, connectionParams }) => callerOf(extra.request, connectionParams?.authorization),
      onConnect({ extra: { request, socket }, connectionParams }) {
        try {
          const { exp } = logins.verify(callerOf(request, connectionParams?.authorization).accessToken);
          const expiry = setTimeout(() => socket.close(4403, 'Token expired'), exp * 1000 - Date.now());
          socket.once('close', () => clearTimeout(expiry));
          return true;
        } catch {
          return false;
        }
      },
    },
    sockets,
  );

  await once(server.listen(port, '127.0.0.1'), 'listening');
  const address = `127.0.0.1:${(server.address() as AddressInfo).port}/graphql`;
  const cutSockets = (): void => {
    for (const socket of sockets.clients) socket.terminate();
  };
  return {
    url: `http://${address}`,
    wsUrl: `ws://${address}`,
    logins,
    store,
    cutSockets,
    expireTokens() {
      logins.expireAll();
      for (const socket of sockets.clients) socket.close(4403, 'Token expired');
    },
    async close() {
      cutSockets();
      await live.dispose();
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
