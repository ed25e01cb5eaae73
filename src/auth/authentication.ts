import type { MaybePromise } from '../runtime/maybe-promise.js';

/** What every kind of authentication has. */
export interface ExpiryCheck {
  /**
   * Whether an error of an authenticated call means that the token has expired. It sees the converted
   * errors, `HttpError` and `MissingTokenError` included. A throw is reported and counts as `false`.
   */
  isTokenExpired(error: Error): boolean;
}

export interface HeaderAuthentication extends ExpiryCheck {
  type: 'headers';
  /** Asked each time an authenticated call is sent. No token is `MissingTokenError`; a throw rejects the call. */
  getAccessToken(): MaybePromise<string | null | undefined>;
  /** Default: `authorization`. */
  headerName?: string;
  /** What stands before the token; `''` sends the token alone. Default: `Bearer`. */
  scheme?: string;
}

/** Every request is sent with `credentials: 'include'`, since logging in and refreshing need cookies too. */
export interface CookieAuthentication extends ExpiryCheck {
  type: 'cookies';
}

export type Authentication = HeaderAuthentication | CookieAuthentication;

/** For callers whom the compiler does not check. */
export function checkAuthentication(authentication: Authentication): void {
  const given: { type?: unknown; isTokenExpired?: unknown; getAccessToken?: unknown } = authentication;
  if (given.type !== 'headers' && given.type !== 'cookies') {
    throw new TypeError("The authentication option has no known type. Set its type to 'headers' or 'cookies'.");
  }
  if (given.type === 'headers' && !given.getAccessToken) {
    throw new TypeError(
      "The authentication option has the type 'headers' but no getAccessToken. Add a function that gives the token.",
    );
  }
  if (!given.isTokenExpired) {
    throw new TypeError(
      'The authentication option has no isTokenExpired. Add a function that says whether an error means an expiry.',
    );
  }
}
