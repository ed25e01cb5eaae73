import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { NetworkError } from './network-error.js';
import { defineUnlisted, type ResponseDetails } from './response-details.js';

/**
 * The server, or something in front of it, sent a reply that is no GraphQL response, such as a proxy's error page, or
 * one that is larger than `maxResponseBytes`.
 */
export class HttpError extends NetworkError {
  /** Tells this error from others, as `instanceof` does. */
  override readonly name = 'HttpError';
  /** The reply's HTTP status. */
  declare readonly status: number;
  /** The reply's headers. Logs do not show them, since they may hold cookies. */
  declare readonly headers: Headers;
  /** The status and headers again, in the place where a {@link ClientError} has them. Logs do not show it. */
  declare readonly response: ResponseDetails;
  /** The first 500 characters of the reply. Kept out of the message, as a page may echo the request. */
  declare readonly body: string;

  /** Makes the error from a reply, as a transport of your own may need to. */
  constructor(message: string, { status, headers, extensions }: ResponseDetails, body = '') {
    super(message);
    this.status = status;
    defineUnlisted(this, 'headers', headers);
    defineUnlisted(this, 'response', { status, headers, extensions });
    this.body = body.slice(0, 500);
  }
}

matchAcrossCopies(HttpError, 'HttpError');
