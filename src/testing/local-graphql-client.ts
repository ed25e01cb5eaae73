import { GraphQLClient } from '../client/graphql-client.js';
import type { GraphQLClientOptions } from '../client/client-options.js';
import type { ErrorMap } from '../errors/map-error.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { mockTransport, type MockHandlers, type MockTransport } from './mock-transport.js';

/** The options of {@link LocalGraphQLClient}: those of any client but `transport`, and an `errorMap`. */
export interface LocalGraphQLClientOptions extends Omit<GraphQLClientOptions, 'transport'> {
  /**
   * Your error classes by error code.
   *
   * @defaultValue None, so each error is a `GraphQLResponseError`.
   */
  errorMap?: ErrorMap;
}

/**
 * A ready client over {@link mockTransport}, for testing code that takes any client. It is logged in, and answers
 * {@link expiredToken} with a refresh.
 *
 * @example
 * ```ts
 * import { LocalGraphQLClient } from 'graphql-keel/testing';
 *
 * const client = new LocalGraphQLClient({ GetMe: { me: { email: 'shopper@example.com' } } });
 * await client.request('query GetMe { me { email } }');
 * console.log(client.mock.calls.length); // 1
 * ```
 */
export class LocalGraphQLClient extends GraphQLClient {
  /** The `errorMap` that was given in the options. */
  readonly errorMap: ErrorMap;
  /** Its transport, with the recorded calls. */
  readonly mock: MockTransport;
  /** How many refreshes have run. */
  refreshes = 0;

  /** Makes a client that answers from `handlers`, as {@link mockTransport} takes them. */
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

  /** Counts a refresh, which changes the token, and ends it at once. */
  onTokenExpired(): void {
    this.refreshes++;
    this.signalTokenRefreshed();
  }
}

matchAcrossCopies(LocalGraphQLClient, 'LocalGraphQLClient');
