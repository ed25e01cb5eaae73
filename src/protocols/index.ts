/**
 * Values for a `SubscriptionClient`'s `protocol` option, for servers that do not speak graphql-ws.
 *
 * @module graphql-keel/protocols
 */

export type { HttpProtocolOptions } from './http-protocol.js';
export { legacyWebSocket } from './legacy-web-socket.js';
export { multipart } from './multipart.js';
export { sse } from './sse.js';
