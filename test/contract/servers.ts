import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import { ApolloServer } from '@apollo/server';
import { expressMiddleware } from '@as-integrations/express5';
import { useAPQ } from '@graphql-yoga/plugin-apq';
import { useCSRFPrevention } from '@graphql-yoga/plugin-csrf-prevention';
import { usePersistedOperations } from '@graphql-yoga/plugin-persisted-operations';
import websocket from '@fastify/websocket';
import express from 'express';
import Fastify from 'fastify';
import GraphQLUpload from 'graphql-upload/GraphQLUpload.mjs';
import graphqlUploadExpress from 'graphql-upload/graphqlUploadExpress.mjs';
import { useServer } from 'graphql-ws/use/ws';
import { createYoga } from 'graphql-yoga';
import { GraphQLUpload as MinimalUpload } from 'graphql-upload-minimal';
import mercurius from 'mercurius';
import mercuriusUpload from 'mercurius-upload';
import { onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import { listen } from '../support/http-server.js';
import { createBackend, TRUSTED } from './backend.js';

const manifest = { [createHash('sha256').update(TRUSTED).digest('hex')]: TRUSTED };

function watch(backend, server, sockets) {
  server.prependListener('request', ({ method, url, headers }) => backend.requests.push({ method, url, headers }));
  const cutSockets = () => sockets.clients.forEach((socket) => socket.terminate());
  onTestFinished(cutSockets);
  return Object.assign(backend, { cutSockets });
}

async function serveWithGraphqlWs(backend, listener) {
  const server = createServer(listener);
  const sockets = new WebSocketServer({ server });
  const onConnect = ({ connectionParams }) => backend.accepts(connectionParams.authorization);
  useServer({ schema: backend.schema, context: ({ connectionParams }) => connectionParams, onConnect }, sockets);
  return Object.assign(watch(backend, server, sockets), { url: `${await listen(server)}/graphql` });
}

async function startApollo({ trusted } = {}) {
  const backend = createBackend({ Upload: GraphQLUpload });
  // Apollo Server has no list of trusted documents of its own: its store of persisted queries stands in.
  const cache = { get: async (key) => manifest[key.replace('apq:', '')], set: async () => undefined };
  const apollo = new ApolloServer({
    schema: backend.schema,
    csrfPrevention: true,
    allowBatchedHttpRequests: true,
    persistedQueries: trusted ? { cache } : undefined,
    stopOnTerminationSignals: false,
  });
  await apollo.start();
  onTestFinished(() => apollo.stop());
  const context = async ({ req }) => ({ authorization: req.headers.authorization });
  return serveWithGraphqlWs(
    backend,
    express().use(express.json(), graphqlUploadExpress(), expressMiddleware(apollo, { context })),
  );
}

function startYoga({ trusted } = {}) {
  const backend = createBackend();
  const yoga = createYoga({
    schema: backend.schema,
    context: ({ request }) => ({ authorization: request.headers.get('authorization') }),
    batching: true,
    logging: false,
    plugins: [
      useCSRFPrevention(),
      trusted ? usePersistedOperations({ getPersistedOperation: (id) => manifest[id] }) : useAPQ(),
    ],
  });
  return serveWithGraphqlWs(backend, yoga);
}

async function startMercurius({ trusted } = {}) {
  const backend = createBackend({ Upload: MinimalUpload });
  const app = Fastify({ forceCloseConnections: true });
  onTestFinished(() => app.close());
  await app.register(websocket);
  await app.register(mercuriusUpload);
  await app.register(mercurius, {
    schema: backend.schema,
    context: ({ headers }) => ({ authorization: headers.authorization }),
    // With `true`, Mercurius also refuses every WebSocket handshake.
    csrfPrevention: { requiredHeaders: ['mercurius-require-preflight', 'sec-websocket-protocol'] },
    allowBatchedQueries: true,
    persistedQueryProvider: trusted
      ? mercurius.persistedQueryDefaults.preparedOnly(manifest)
      : mercurius.persistedQueryDefaults.automatic(),
    subscription: { onConnect: ({ payload }) => backend.accepts(payload.authorization) && payload },
  });
  watch(backend, app.server, app.websocketServer);
  return Object.assign(backend, { url: `${await app.listen({ host: '127.0.0.1', port: 0 })}/graphql` });
}

export const servers = [
  { name: 'Apollo Server 5', start: startApollo },
  { name: 'GraphQL Yoga 5', start: startYoga },
  { name: 'Mercurius 16', start: startMercurius, trustedParameters: (id) => ({ query: id, persisted: true }) },
];
