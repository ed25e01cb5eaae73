import { createServer } from 'node:http';
import { propagation, SpanStatusCode } from '@opentelemetry/api';
import { W3CTraceContextPropagator } from '@opentelemetry/core';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { expect, it, onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import { rejection } from '../support/async.js';
import { TestClient } from '../support/client.js';
import { listen, scriptedServer } from '../support/http-server.js';
import { expectLogged } from '../support/warnings.js';
import { importSample } from './samples.js';

const OK = { body: { data: { a: 1 } } };
const replying = (...replies) => scriptedServer((_request, _response, count) => replies[count - 1] ?? OK);
const JWT_EXPIRED = 'Could not verify JWT: JWTExpired';
const FORBIDDEN = '"4403: Forbidden"';

function createLogin() {
  const login = { token: 'old', renew: async () => void (login.token = 'new') };
  return login;
}

it('Hasura: refreshes for an expired JWT, and not for a malformed one', async () => {
  const { createHasura } = await importSample('docs/servers.md', 'createHasura');
  const invalid = (message) => ({ body: { errors: [{ extensions: { code: 'invalid-jwt', path: '$' }, message }] } });
  const { url, requests } = await replying(
    invalid('Could not verify JWT: JWSError JWSInvalidSignature'),
    invalid(JWT_EXPIRED),
  );
  const { api } = createHasura(url, createLogin());
  await expect(api.request('{ a }')).rejects.toThrow('JWSInvalidSignature');
  expect(await api.request('{ a }')).toEqual({ a: 1 });
  expect(requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer old', 'Bearer old', 'Bearer new']);
});

it.each([
  [
    'a connection_error frame',
    (socket) => socket.send(JSON.stringify({ type: 'connection_error', payload: JWT_EXPIRED })),
  ],
  ['a close with 4403 and no word of the JWT', (socket) => socket.close(4403, FORBIDDEN)],
  ['a close that names the expiry', (socket) => socket.close(4400, JWT_EXPIRED)],
])('Hasura: refreshes when the socket is refused with %s', async (_case, refuse) => {
  const { createHasura } = await importSample('docs/servers.md', 'createHasura');
  const server = createServer();
  new WebSocketServer({ server }).on('connection', (socket) =>
    socket.once('message', (text) => {
      if (JSON.parse(text).payload.headers.Authorization === 'Bearer new') socket.send('{"type":"connection_ack"}');
      else refuse(socket);
    }),
  );
  const { live } = createHasura(await listen(server), createLogin());
  onTestFinished(() => live.disconnect());
  live.signalReady();
  await live.connect();
  await live.whenConnected();
  expect(live.state).toBe('connected');
});

it('Hasura: a subscription outlives its token', async () => {
  expectLogged('The socket (1006) failed');
  const { createHasura } = await importSample('docs/servers.md', 'createHasura');
  const server = createServer();
  const tokens = [];
  new WebSocketServer({ server }).on('connection', (socket) =>
    socket.on('message', (text) => {
      const { type, id, payload } = JSON.parse(text);
      if (type === 'connection_init') {
        tokens.push(payload.headers.Authorization);
        const hasExpired = tokens.length > 1 && tokens.at(-1) === 'Bearer old';
        if (hasExpired) socket.close(4403, FORBIDDEN);
        else socket.send('{"type":"connection_ack"}');
      } else if (type === 'subscribe') {
        if (tokens.length === 1) socket.terminate();
        else socket.send(JSON.stringify({ type: 'next', id, payload: { data: { a: 1 } } }));
      }
    }),
  );
  const { live } = createHasura(await listen(server), createLogin());
  onTestFinished(() => live.disconnect());
  const event = new Promise((resolve) => {
    live.dispatch = resolve;
  });
  live.signalReady();
  await live.connect();
  live.makeSubscription({ name: 'a', subscription: 'subscription A { a }', eventCreator: (data) => data }).subscribe();
  expect([await event, tokens.at(-1)]).toEqual([{ a: 1 }, 'Bearer new']);
});

it('GitHub: refreshes on a 401, waits out both rate limits, and maps an error’s type', async () => {
  const { createGitHub, NotFoundError } = await importSample('docs/servers.md', 'createGitHub');
  const { url, requests } = await replying(
    { status: 401, body: { message: 'Bad credentials', status: '401' } },
    {
      body: {
        errors: [{ type: 'RATE_LIMIT', code: 'graphql_rate_limit', message: 'API rate limit already exceeded' }],
      },
      headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(Math.floor(Date.now() / 1000)) },
    },
    { body: { errors: [{ message: 'You have exceeded a secondary rate limit.' }] }, headers: { 'retry-after': '0' } },
    {
      body: {
        data: { repository: null },
        errors: [{ type: 'NOT_FOUND', path: ['repository'], message: 'Could not resolve to a Repository' }],
      },
    },
  );
  await expect(createGitHub(createLogin(), url).request('{ repository }')).rejects.toThrow(NotFoundError);
  expect(requests.map(({ headers }) => headers.authorization)).toEqual([
    'Bearer old',
    'Bearer new',
    'Bearer new',
    'Bearer new',
  ]);
});

it('Shopify: refreshes on a 401, and retries a throttled mutation', async () => {
  const { createShopify } = await importSample('docs/servers.md', 'createShopify');
  const cost = {
    requestedQueryCost: 10,
    actualQueryCost: null,
    throttleStatus: { maximumAvailable: 1000, currentlyAvailable: 9, restoreRate: 100 },
  };
  const { url, requests } = await replying(
    { status: 401, body: { errors: '[API] Invalid API key or access token' } },
    { body: { errors: [{ message: 'Throttled', extensions: { code: 'THROTTLED' } }], extensions: { cost } } },
  );
  expect(await createShopify(url, createLogin()).request('mutation { a }')).toEqual({ a: 1 });
  expect(requests.map(({ headers }) => headers['x-shopify-access-token'])).toEqual(['old', 'new', 'new']);
});

it('OpenTelemetry: records a span for each request, and passes its context to the server', async () => {
  const { tracing } = await importSample('docs/middleware.md', 'function tracing');
  const exporter = new InMemorySpanExporter();
  const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  propagation.setGlobalPropagator(new W3CTraceContextPropagator());
  const { url, requests } = await replying(OK, { body: { errors: [{ message: 'No' }] } }, { status: 502 });
  const api = new TestClient(url, { middleware: [tracing(provider.getTracer('test'))] });
  await api.open();
  await rejection(api.open());
  await rejection(api.open());
  await provider.forceFlush();

  const spans = exporter.getFinishedSpans();
  expect(spans.map(({ name, status }) => [name, status.code])).toEqual(
    [SpanStatusCode.UNSET, SpanStatusCode.ERROR, SpanStatusCode.ERROR].map((code) => ['query Open', code]),
  );
  expect(requests[0].headers.traceparent).toContain(spans[0].spanContext().spanId);
});
