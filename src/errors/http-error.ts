import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { NetworkError } from './network-error.js';

/** The server, or something in front of it, answered with a reply that is no GraphQL response. */
export class HttpError extends NetworkError {
  override readonly name = 'HttpError';
  declare readonly status: number;
  declare readonly headers: Headers;
  /** The first 500 characters of the reply. Kept out of the message, as a page may echo the request. */
  declare readonly body: string;

  constructor(message: string, reply: { status: number; headers: Headers }, body = '') {
    super(message);
    this.status = reply.status;
    this.headers = reply.headers;
    this.body = body.slice(0, 500);
  }
}

matchAcrossCopies(HttpError, 'HttpError');
