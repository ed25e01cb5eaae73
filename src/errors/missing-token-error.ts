import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/** An authenticated call was not sent, because `getAccessToken` gave no token. */
export class MissingTokenError extends Error {
  /** Tells this error from others, as `instanceof` does. */
  override readonly name = 'MissingTokenError';
}

matchAcrossCopies(MissingTokenError, 'MissingTokenError');
