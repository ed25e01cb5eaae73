import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import type { GraphQLErrorJson } from './graphql-error-json.js';
import type { ResponseDetails } from './response-details.js';

/** An error that the server reported in GraphQL's terms, and the usual base for `errorMap` classes. */
export class ClientError<Details = unknown> extends Error {
  override name = 'ClientError';
  /** The error code, as `getErrorCode` read it. */
  declare code?: string;
  /** The error's `extensions.details`. */
  declare details?: Details;
  /** Every error in the reply. */
  graphQLErrors: readonly GraphQLErrorJson[] = [];
  /** Whatever data came with the errors, in wire form. */
  declare data?: unknown;
  /** The reply's HTTP status. */
  declare status?: number;
  /** The HTTP reply, which logs do not show. A subscription's error has none. */
  declare response?: ResponseDetails;

  constructor(message?: string, details?: Details) {
    super(message);
    this.details = details;
  }
}

matchAcrossCopies(ClientError, 'ClientError');
