import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import type { GraphQLErrorJson } from './graphql-error-json.js';
import type { ResponseDetails } from './response-details.js';

/**
 * An error that the server reported in a reply's `errors`. Extend it for the classes of your `errorMap`.
 *
 * @typeParam Details - The type of the error's `extensions.details`.
 * @example
 * ```ts
 * import { ClientError } from 'graphql-keel';
 *
 * class NotFoundError extends ClientError<{ id: string }> {
 *   override readonly name = 'NotFoundError';
 * }
 *
 * const errorMap = { NOT_FOUND: NotFoundError };
 * ```
 */
export class ClientError<Details = unknown> extends Error {
  /** The name that logs show. Override it in a subclass. */
  override name = 'ClientError';
  /** The error code, as `getErrorCode` read it. */
  declare code?: string;
  /** The error's `extensions.details`. */
  declare details?: Details;
  /** Every error in the reply, as the server sent them. */
  graphQLErrors: readonly GraphQLErrorJson[] = [];
  /** The partial data that came with the errors, as the server sent it. */
  declare data?: unknown;
  /** The reply's HTTP status. */
  declare status?: number;
  /** The reply's status, headers and `extensions`. Logs do not show it. A subscription's error has none. */
  declare response?: ResponseDetails;

  /** The client calls this with the server's message and `extensions.details`, and then fills in the other fields. */
  constructor(message?: string, details?: Details) {
    super(message);
    this.details = details;
  }
}

matchAcrossCopies(ClientError, 'ClientError');
