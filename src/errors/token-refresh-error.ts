import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/** The token refresh that a call was waiting for failed or timed out. `cause` says why it failed. */
export class TokenRefreshError extends Error {
  /** Tells this error from others, as `instanceof` does. */
  override readonly name = 'TokenRefreshError';
}

matchAcrossCopies(TokenRefreshError, 'TokenRefreshError');
