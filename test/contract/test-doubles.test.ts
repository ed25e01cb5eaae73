import {
  expiredToken,
  graphQLError,
  mockSubscriptionServer,
  mockTransport,
  schemaTransport,
} from 'graphql-keel/testing';
import { describe } from 'vitest';
import { createBackend } from './backend.js';
import { callContract, clientFor, subscriptionContract } from './behaviour.js';

/** The contract's API, written as a team would mock it. */
function mockedBackend(onPaid) {
  const backend = { url: 'http://mock.test', token: 'first', payments: 0 };
  const guarded =
    (handler) =>
    (variables, { headers }) =>
      headers.authorization === `Bearer ${backend.token}` ? handler(variables) : expiredToken();
  const transport = mockTransport({
    Echo: ({ text }) => ({ echo: text }),
    B: { echo: 'b' },
    '{ echo(text: "a") missing }': { echo: 'a', missing: graphQLError('NOT_FOUND', 'No such thing', { id: 7 }) },
    '{ nonsense }': new Error('Cannot query field "nonsense".'),
    '{ me }': guarded(() => ({ me: 'me' })),
    'mutation { pay }': guarded(() => (backend.payments++, onPaid?.(backend.payments), { pay: backend.payments })),
    Upload: guarded(async ({ files }) => ({
      upload: await Promise.all(files.map(async (file) => `${file.name}=${await file.text()}`)),
    })),
  });
  return { backend, api: clientFor(backend, { transport }) };
}

describe('schemaTransport', () => {
  callContract(() => {
    const backend = createBackend();
    return {
      backend,
      api: clientFor(backend, { transport: schemaTransport(backend.schema, { context: ({ headers }) => headers }) }),
    };
  });
});

describe('mockTransport', () => {
  callContract(() => mockedBackend());
});

describe('mockSubscriptionServer', () => {
  subscriptionContract(() => {
    const accepted = [];
    const server = mockSubscriptionServer({
      accept: (params) => params.authorization === `Bearer ${backend.token}` && !!accepted.push(params),
    });
    const { backend, api } = mockedBackend((paid) => server.emit('subscription { paid }', { paid }));
    Object.assign(backend, { cutSockets: server.drop, listeners: () => server.subscriptions.length });
    Object.defineProperty(backend, 'subscribes', { get: () => accepted.length });
    return { backend, api, wsImpl: server.wsImpl };
  });
});
