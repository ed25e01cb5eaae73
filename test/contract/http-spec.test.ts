import { createServer } from 'node:http';
import { createHandler } from 'graphql-http/lib/use/http';
import { describe, expect, it } from 'vitest';
import { listen } from '../support/http-server.js';
import { transports } from '../support/transports.js';
import { createBackend } from './backend.js';
import { AWKWARD, clientFor, ECHO } from './behaviour.js';

// graphql-http is the reference implementation of the GraphQL-over-HTTP spec. It refuses a request that strays from it.
describe.each(transports)('the spec’s reference server, over %s', (_name, transport) => {
  async function start(options) {
    const backend = createBackend();
    const handler = createHandler({
      schema: backend.schema,
      context: ({ headers }) => ({ authorization: headers.authorization }),
    });
    backend.url = await listen(
      createServer((request, response) => (backend.requests.push(request.method), handler(request, response))),
    );
    return { backend, api: clientFor(backend, { ...transport(), ...options }) };
  }

  it.each([false, true])('accepts our requests and picks the new media type (GET: %s)', async (useGETForQueries) => {
    const { backend, api } = await start({ useGETForQueries });
    const { data, headers } = await api.makeQuery(ECHO).raw({ text: AWKWARD });
    expect([data, headers.get('content-type')]).toEqual([
      { echo: AWKWARD },
      'application/graphql-response+json; charset=utf-8',
    ]);
    expect(await api.request('{ me }')).toEqual({ me: 'me' });
    expect(await api.request('mutation { pay }')).toEqual({ pay: 1 });
    expect(backend.requests).toEqual(useGETForQueries ? ['GET', 'GET', 'POST'] : ['POST', 'POST', 'POST']);
  });

  it('has its 4xx for a request error read as GraphQL', async () => {
    const { status, errors } = await (await start()).api.makeQuery('{ nonsense }').raw();
    expect([Math.floor(status / 100), errors.length]).toEqual([4, 1]);
  });
});
