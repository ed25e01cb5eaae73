import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/** The refresh that a call depended on failed or timed out. `cause` says why it failed. */
export class TokenRefreshError extends Error {
  override readonly name = 'TokenRefreshError';
}

matchAcrossCopies(TokenRefreshError, 'TokenRefreshError');
