import { once } from 'node:events';
import { incremental } from 'graphql-keel/incremental';
import { TestClient } from '../support/client.js';
import { scriptedServer } from '../support/http-server.js';

export const PRODUCT = 'query Product { product { id name ... @defer { stock } } }';

export const NAMED = { product: { id: '1', name: 'Tea' } };
export const WHOLE = { product: { id: '1', name: 'Tea', stock: 3 } };
export const FIRST = { data: NAMED, hasNext: true };
export const LAST = { incremental: [{ path: ['product'], data: { stock: 3 } }], hasNext: false };

export const MULTIPART = { 'content-type': 'multipart/mixed; boundary="-"' };
export const OPENING = '\r\n---';
export const CLOSING = '--\r\n';
export const encodePart = (part) =>
  `\r\ncontent-type: application/json\r\n\r\n${typeof part === 'string' ? part : JSON.stringify(part)}\r\n---`;
export const encodeBody = (parts) => OPENING + parts.map(encodePart).join('') + CLOSING;

export async function collect(results) {
  const all = [];
  for await (const result of results) all.push(result);
  return all;
}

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
