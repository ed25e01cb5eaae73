export type { HttpProtocolOptions } from './http-protocol.js';
export { legacyWebSocket } from './legacy-web-socket.js';
export { multipart } from './multipart.js';
export { sse } from './sse.js';
