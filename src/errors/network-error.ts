import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/** The request failed without a GraphQL response. `cause` holds the underlying error, if any. */
export class NetworkError extends Error {
  override name = 'NetworkError';
}

matchAcrossCopies(NetworkError, 'NetworkError');
