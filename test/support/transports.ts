import { nodeTransport } from 'graphql-keel/node';

/** Each HTTP transport, as a function that gives the client options for it. */
export const transports = [
  ['fetch', () => ({})],
  ['nodeTransport', () => ({ transport: nodeTransport() })],
];
