/**
 * {@link nodeTransport}, a faster way than `fetch` to send requests from Node.
 *
 * @module graphql-keel/node
 */

export { nodeTransport, type NodeDispatcher, type NodeTransport, type NodeTransportOptions } from './node-transport.js';
