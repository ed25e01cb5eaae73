/**
 * The two base classes, {@link GraphQLClient} and {@link SubscriptionClient}, with the session that they share and the
 * errors that they throw.
 *
 * @module graphql-keel
 */

// The entry point for browsers, React Native and edge runtimes, and the list of what the package exports.
export { AuthSession } from './auth/auth-session.js';
export type { AuthSessionOptions } from './auth/auth-session-options.js';
export type { Authentication, CookieAuthentication, ExpiryCheck, HeaderAuthentication } from './auth/authentication.js';
export { jwtExpiresAt } from './auth/jwt-expires-at.js';
export { onSessionReset } from './auth/on-session-reset.js';
export type { RefreshLock, RefusedCredentials } from './auth/refresh-lock.js';
export { shareReset } from './auth/share-reset.js';
export { webLock } from './auth/web-lock.js';
export type { Cache, CacheCall, GraphQLClientOptions } from './client/client-options.js';
export type { CallOptions, FetchPolicy, MethodOptions, RequestOptions } from './client/request-options.js';
export { GraphQLClient } from './client/graphql-client.js';
export type { InParts, Method, RawResponse, RootValueOf } from './client/method.js';
export type { UpdatableCache } from './client/updatable-cache.js';
export { BufferOverflowError } from './errors/buffer-overflow-error.js';
export { ClientError } from './errors/client-error.js';
export type { GraphQLErrorJson } from './errors/graphql-error-json.js';
export { GraphQLResponseError } from './errors/graphql-response-error.js';
export { HttpError } from './errors/http-error.js';
export type { ErrorMap } from './errors/map-error.js';
export { MissingTokenError } from './errors/missing-token-error.js';
export { NetworkError } from './errors/network-error.js';
export type { ResponseDetails } from './errors/response-details.js';
export { SessionResetError } from './errors/session-reset-error.js';
export { TimeoutError } from './errors/timeout-error.js';
export { TokenRefreshError } from './errors/token-refresh-error.js';
export type { FetchTransportOptions } from './http/fetch-transport.js';
export type { HeaderMap } from './http/headers.js';
export type {
  DataOf,
  DocumentInput,
  DocumentNodeLike,
  DocumentTypes,
  OperationKind,
  PreparedDocument,
  Variables,
  VariablesAnd,
  VariablesOf,
} from './operation/document.js';
export { gql } from './operation/gql.js';
export type {
  FetchOptions,
  LaterParts,
  Middleware,
  Operation,
  OperationResponse,
  Transport,
} from './operation/operation.js';
export { prepareDocument } from './operation/prepare-document.js';
export type { Files } from './operation/variables.js';
export type { JsonCodec } from './runtime/json-codec.js';
export { withLazyMembers } from './runtime/lazy-members.js';
export type { MaybePromise } from './runtime/maybe-promise.js';
export { perClient } from './runtime/per-client.js';
export type { DisconnectOptions, SubscriptionClientOptions } from './subscriptions/options.js';
export type { SubscriptionProtocol } from './subscriptions/protocol.js';
export type { ConnectionState, SocketCloseEvent, WebSocketClass } from './subscriptions/socket-types.js';
export { SubscriptionClient, SubscriptionClient as SubscriptionService } from './subscriptions/subscription-client.js';
export type {
  IterateOptions,
  ListenOptions,
  ResultDetails,
  Sharing,
  Subscription,
  SubscriptionDefinition,
  SubscriptionEnd,
  SubscriptionSource,
} from './subscriptions/subscription.js';
