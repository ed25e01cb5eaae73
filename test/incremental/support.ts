import { once } from 'node:events';
import { incremental } from 'graphql-keel/incremental';
import { TestClient } from '../support/client.js';
import { scriptedServer } from '../support/http-server.js';
import { CLOSING, encodeBody, encodePart, MULTIPART, OPENING } from './wire.js';

export * from './wire.js';

/** A client whose `fetch` answers every call with these parts. */
export function clientGetting(parts, options = {}) {
  const fetch = async () => new Response(encodeBody(parts), { headers: MULTIPART });
  return new TestClient('http://127.0.0.1/graphql', { fetch, middleware: [incremental()], ...options });
}

/** A real server whose replies stay open. `reply(n)` waits for the request with that index. */
export async function partsServer() {
  const slots = [];
  const slot = (index) => {
    if (!slots[index]) {
      slots[index] = {};
      slots[index].promise = new Promise((resolve) => (slots[index].resolve = resolve));
    }
    return slots[index];
  };
  const { url, requests } = await scriptedServer((_request, response, count) => {
    const send = (...parts) => {
      if (!response.headersSent) response.writeHead(200, MULTIPART).write(OPENING);
      response.write(parts.map(encodePart).join(''));
    };
    const end = (...parts) => {
      send(...parts);
      response.end(CLOSING);
    };
    slot(count - 1).resolve({ response, send, end, closed: once(response, 'close') });
  });
  return { url, requests, reply: (index = 0) => slot(index).promise };
}
