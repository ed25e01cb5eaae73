import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/** `session.reset()` ended the session that this call or subscription belonged to. */
export class SessionResetError extends Error {
  override readonly name = 'SessionResetError';
}

matchAcrossCopies(SessionResetError, 'SessionResetError');
