import type { IncomingMessage, ServerResponse } from 'node:http';
import { fileURLToPath } from 'node:url';
import { createServer } from 'vite';
import { startShop, type Shop } from '../shop/server/start-shop.js';

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** The shop's API, the rendered page, its modules from Vite, and the two demo switches, all on one origin. */
export async function startWebApp(port = 0): Promise<{ origin: string; shop: Shop; close: () => Promise<void> }> {
  const vite = await createServer({
    root: path('.'),
    configFile: false,
    appType: 'custom',
    logLevel: 'warn',
    cacheDir: path('../../node_modules/.vite/web'),
    server: { middlewareMode: true, ws: false, watch: null },
    optimizeDeps: {
      include: ['react', 'react/jsx-dev-runtime', 'react-dom/client', 'graphql-ws/client'],
      noDiscovery: true,
    },
    // An app of your own needs none of this: it finds the package in node_modules.
    resolve: {
      alias: [
        { find: /^graphql-keel$/, replacement: path('../../src/portable.ts') },
        { find: /^graphql-keel\/(.+)$/, replacement: path('../../src/$1/index.ts') },
      ],
    },
  });

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const route = `${request.method ?? ''} ${request.url?.split('?')[0] ?? ''}`;
    if (route === 'GET /') {
      const { renderPage } = (await vite.ssrLoadModule('/render-page.tsx')) as typeof import('./render-page.js');
      response.setHeader('content-type', 'text/html; charset=utf-8').write(await renderPage(shop.url));
    } else if (route === 'POST /demo/expire') shop.expireTokens();
    else if (route === 'POST /demo/cut') shop.cutSockets();
    else response.statusCode = 404;
    response.end();
  }

  const shop = await startShop({
    port,
    historyDelayMs: 1000,
    fallback: (request, response) =>
      vite.middlewares(request, response, () => {
        answer(request, response).catch((error: unknown) => {
          console.error(error);
          response.writeHead(500).end();
        });
      }),
  });
  return { origin: new URL(shop.url).origin, shop, close: () => vite.close().then(() => shop.close()) };
}
