import type { MaybePromise } from '../runtime/maybe-promise.js';

/** What both kinds of {@link Authentication} have: a way to recognise an expired token. */
export interface ExpiryCheck {
  /**
   * Says whether an error of an authenticated call means that the token has expired, which starts a refresh. It is
   * asked about instances of your `errorMap` classes and the client's own, {@link HttpError} and
   * {@link MissingTokenError} included. A throw is logged and counts as `false`.
   */
  isTokenExpired(error: Error): boolean;
}

/** Authentication by a token in a header, which only authenticated calls carry. */
export interface HeaderAuthentication extends ExpiryCheck {
  /** Selects authentication by a header. */
  type: 'headers';
  /**
   * Gives the current token, each time an authenticated call is sent. If there is none, the call fails unsent with a
   * {@link MissingTokenError}. A throw rejects the call.
   */
  getAccessToken(): MaybePromise<string | null | undefined>;
  /**
   * The header that carries the token.
   *
   * @defaultValue `'authorization'`
   */
  headerName?: string;
  /**
   * The word that stands before the token. `''` sends the token alone.
   *
   * @defaultValue `'Bearer'`
   */
  scheme?: string;
}

/**
 * Authentication by cookies. Every request is sent with `credentials: 'include'`, since logging in and refreshing need
 * cookies too. Outside a browser or React Native, add the `cookies()` middleware to keep them.
 */
export interface CookieAuthentication extends ExpiryCheck {
  /** Selects authentication by cookies. */
  type: 'cookies';
}

/**
 * A client's `authentication` option: how calls carry credentials, and how an expired token is recognised.
 *
 * @example
 * ```ts
 * import { HttpError, type Authentication } from 'graphql-keel';
 *
 * const authentication: Authentication = {
 *   type: 'headers',
 *   getAccessToken: () => tokens.accessToken,
 *   isTokenExpired: (error) => error instanceof HttpError && error.status === 401,
 * };
 * ```
 */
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
