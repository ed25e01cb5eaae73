import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/**
 * Paging cannot go on: the server repeats a cursor or leaves one out, or {@link relay} cannot fetch an object again.
 */
export class PaginationError extends Error {
  /** Tells this error from others, as `instanceof` does. */
  override readonly name = 'PaginationError';
}

matchAcrossCopies(PaginationError, 'PaginationError');
