import { EventEmitter } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { execute, GraphQLError, parse, subscribe, validate } from 'graphql';
import { legacyWebSocket, multipart, sse } from 'graphql-keel/protocols';
import { createHandler } from 'graphql-sse/lib/use/http';
import { useServer } from 'graphql-ws/use/ws';
import { createSchema, createYoga, Repeater } from 'graphql-yoga';
import { SubscriptionServer } from 'subscriptions-transport-ws';
import { onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import { startFlakyProxy } from '../../bench/flaky-proxy.js';
import { listen } from '../support/http-server.js';
import { TestLive } from '../support/live-client.js';

/** A feed of numbers that replays from a cursor. The id `once` completes after one, and `audit` is always refused. */
function createBackend() {
  const published = new EventEmitter().setMaxListeners(0);
  const backend = { token: 'old', last: 0, running: 0, publish: () => published.emit('event', ++backend.last) };
  function changed(_root, { id, after = backend.last }) {
    if (id === 'audit') throw new GraphQLError('Not yours', { extensions: { code: 'TOKEN_EXPIRED' } });
    return new Repeater(async (push, stop) => {
      backend.running++;
      for (let event = after + 1; event <= backend.last && id !== 'once'; event++) push(event);
      if (id === 'once') await push(after + 1).then(() => stop());
      published.on('event', push);
      await stop;
      published.off('event', push);
      backend.running--;
    });
  }
  backend.schema = createSchema({
    typeDefs: 'type Query { value(n: Int): Int } type Subscription { changed(id: ID, after: Int): Int }',
    resolvers: {
      Query: { value: (_root, { n }) => n },
      Subscription: { changed: { subscribe: changed, resolve: (event) => event } },
    },
  });
  return backend;
}

const overHttp = (createListener) => (server, backend) => {
  const listener = createListener(backend.schema);
  server.on('request', (request, response) => {
    if (request.headers.token !== backend.token) return response.writeHead(401).end('Who are you?');
    // graphql-sse rejects when it writes to a connection that has been cut.
    Promise.resolve(listener(request, response)).catch(() => response.destroy());
  });
};

/** Answers as Apollo's published multipart protocol says. */
const answerInParts = (schema) => async (request, response) => {
  const { query, variables } = await json(request);
  const args = { schema, document: parse(query), variableValues: variables };
  const errors = validate(schema, args.document);
  const results = errors.length
    ? { errors }
    : await (query.startsWith('subscription') ? subscribe(args) : execute(args));
  if (!results.next)
    return response
      .writeHead(errors.length ? 400 : 200, { 'content-type': 'application/json' })
      .end(JSON.stringify(results));

  const send = (part) =>
    response.write(`\r\ncontent-type: application/json\r\n\r\n${JSON.stringify(part)}\r\n--graphql`);
  response
    .writeHead(200, { 'content-type': 'multipart/mixed;boundary="graphql";subscriptionSpec=1.0' })
    .write('\r\n--graphql');
  response.on('close', () => results.return());
  send({});
  for await (const payload of results) send({ payload });
  response.end('--\r\n');
};

export const SET_UPS = {
  'graphql-ws': {
    serve: (server, backend) =>
      useServer(
        { schema: backend.schema, onConnect: ({ connectionParams }) => connectionParams.token === backend.token },
        new WebSocketServer({ server }),
      ),
  },
  'legacyWebSocket() on subscriptions-transport-ws': {
    protocol: legacyWebSocket(),
    serve: (server, backend) =>
      SubscriptionServer.create(
        { schema: backend.schema, execute, subscribe, onConnect: ({ token }) => token === backend.token },
        { server },
      ),
  },
  'sse() on Yoga': { protocol: sse(), serve: overHttp((schema) => createYoga({ schema, logging: false })) },
  'sse() on graphql-sse': { protocol: sse(), serve: overHttp((schema) => createHandler({ schema })) },
  'multipart()': { protocol: multipart(), serve: overHttp(answerInParts) },
};

/** A connected client, with a proxy between it and its server. Its refresh gets the server's token. */
export async function liveOver(name, options) {
  const { protocol, serve } = SET_UPS[name];
  const backend = createBackend();
  const server = createServer();
  serve(server, backend);
  const proxy = await startFlakyProxy(Number(new URL(await listen(server)).port));
  const retryWait = () => new Promise((resolve) => setTimeout(resolve, 20));
  const live = new TestLive({ host: `http://127.0.0.1:${proxy.port}/graphql`, protocol, retryWait, ...options });
  live.isTokenExpired.mockImplementation(
    ({ code, errors }) => [4401, 4403].includes(code) || errors?.[0].message === 'Not yours',
  );
  live.onTokenExpired.mockImplementation(async () => (live.store.token = backend.token));
  onTestFinished(async () => {
    await live.disconnect();
    proxy.close();
  });
  live.signalReady();
  await live.connect();
  await live.whenConnected();
  return { live, backend, proxy };
}
