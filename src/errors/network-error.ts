import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/**
 * The request failed without a GraphQL response, and `cause` holds the underlying error, if any. A mutation that fails
 * this way may still have run.
 */
export class NetworkError extends Error {
  /** Tells this error from others. The subclasses {@link HttpError} and {@link TimeoutError} have their own. */
  override name = 'NetworkError';
}

matchAcrossCopies(NetworkError, 'NetworkError');
