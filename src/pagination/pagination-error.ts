import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/** The server's cursors do not lead on, or a result cannot be fetched again. */
export class PaginationError extends Error {
  override readonly name = 'PaginationError';
}

matchAcrossCopies(PaginationError, 'PaginationError');
