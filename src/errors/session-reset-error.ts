import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/** `session.reset()` ended the session that this call or subscription belonged to. */
export class SessionResetError extends Error {
  /** Tells this error from others, as `instanceof` does. */
  override readonly name = 'SessionResetError';
}

matchAcrossCopies(SessionResetError, 'SessionResetError');
