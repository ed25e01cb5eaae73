import { GraphQLClient } from '../client/graphql-client.js';
import type { GraphQLClientOptions } from '../client/client-options.js';
import type { ErrorMap } from '../errors/map-error.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { mockTransport, type MockHandlers, type MockTransport } from './mock-transport.js';

export interface LocalGraphQLClientOptions extends Omit<GraphQLClientOptions, 'transport'> {
  errorMap?: ErrorMap;
}

/** A ready client over `mockTransport`. It is logged in, and answers `expiredToken()` with a refresh. */
export class LocalGraphQLClient extends GraphQLClient {
  readonly errorMap: ErrorMap;
  /** Its transport, with the recorded calls. */
  readonly mock: MockTransport;
  /** How many refreshes have run. */
  refreshes = 0;

  constructor(handlers?: MockHandlers, { errorMap = {}, ...options }: LocalGraphQLClientOptions = {}) {
    const transport = mockTransport(handlers);
    super(undefined, {
      authenticated: true,
      authentication: {
        type: 'headers',
        getAccessToken: () => `token-${this.refreshes}`,
        isTokenExpired: (error) => (error as { code?: unknown }).code === 'TOKEN_EXPIRED',
      },
      ...options,
      transport,
    });
    this.errorMap = errorMap;
    this.mock = transport;
  }

  onTokenExpired(): void {
    this.refreshes++;
    this.signalTokenRefreshed();
  }
}

matchAcrossCopies(LocalGraphQLClient, 'LocalGraphQLClient');
