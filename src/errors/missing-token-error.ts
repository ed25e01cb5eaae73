import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/** An authenticated call had no token to carry, so it was not sent. */
export class MissingTokenError extends Error {
  override readonly name = 'MissingTokenError';
}

matchAcrossCopies(MissingTokenError, 'MissingTokenError');
