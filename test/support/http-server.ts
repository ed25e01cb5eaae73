import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { startShop } from '../../examples/shop/server/start-shop.js';

/** Listens on loopback until the test ends, and returns the origin. */
export async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections?.();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** A real HTTP server. `answer` returns `{ status, headers, body }`, or nothing if it has used the response itself. */
export async function scriptedServer(answer = () => ({ body: { data: { value: 'ok' } } })) {
  const requests = [];
  const origin = await listen(
    createServer(async (incoming, response) => {
      const bytes = await buffer(incoming).catch(() => undefined);
      if (!bytes) return;
      const { method, url, headers } = incoming;
      const isJson = bytes.length && headers['content-type']?.includes('json');
      const request = {
        method,
        url,
        headers,
        rawHeaders: incoming.rawHeaders,
        port: incoming.socket.remotePort,
        body: isJson ? JSON.parse(bytes.toString()) : undefined,
        form: () => new Response(bytes, { headers }).formData(),
      };
      requests.push(request);
      const reply = await answer(request, response, requests.length);
      if (!reply) return;
      const { status = 200, body = '' } = reply;
      response.writeHead(status, { 'content-type': 'application/json', ...reply.headers });
      response.end(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
    }),
  );
  return { url: `${origin}/graphql`, requests };
}

/** The address of a loopback port that was ours a moment ago, and is now closed. */
export async function closedAddress() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return `127.0.0.1:${port}`;
}

export async function shopForTest(options) {
  const shop = await startShop(options);
  onTestFinished(() => shop.close());
  return shop;
}
