import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { NetworkError } from './network-error.js';
import { defineUnlisted, type ResponseDetails } from './response-details.js';

/** The server, or something in front of it, answered with a reply that is no GraphQL response. */
export class HttpError extends NetworkError {
  override readonly name = 'HttpError';
  declare readonly status: number;
  declare readonly headers: Headers;
  /** The status and headers again, where every error from a reply has them. Logs show neither this nor `headers`. */
  declare readonly response: ResponseDetails;
  /** The first 500 characters of the reply. Kept out of the message, as a page may echo the request. */
  declare readonly body: string;

  constructor(message: string, { status, headers, extensions }: ResponseDetails, body = '') {
    super(message);
    this.status = status;
    defineUnlisted(this, 'headers', headers);
    defineUnlisted(this, 'response', { status, headers, extensions });
    this.body = body.slice(0, 500);
  }
}

matchAcrossCopies(HttpError, 'HttpError');
