/** `session.reset()` ended the session that this call or subscription belonged to. */
export class SessionResetError extends Error {
  override readonly name = 'SessionResetError';
}
