export { nodeTransport, type NodeDispatcher, type NodeTransport, type NodeTransportOptions } from './node-transport.js';
