/**
 * Test doubles that run a real SDK with no server. Start with {@link mockTransport} and {@link mockSubscriptionServer}.
 *
 * @module graphql-keel/testing
 */

export { LocalGraphQLClient, type LocalGraphQLClientOptions } from './local-graphql-client.js';
export {
  mockSubscriptionServer,
  type MockSubscription,
  type MockSubscriptionServer,
  type MockSubscriptionServerOptions,
} from './mock-subscription-server.js';
export { mockTransport, type MockCall, type MockHandlers, type MockTransport } from './mock-transport.js';
export type { OperationKey } from './operation-key.js';
export {
  delay,
  expiredToken,
  graphQLError,
  httpError,
  networkFailure,
  sequence,
  type MockHandler,
  type MockReply,
} from './replies.js';
export { schemaTransport, type SchemaTransportOptions } from './schema-transport.js';
