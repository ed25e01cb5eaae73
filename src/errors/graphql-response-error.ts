import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { ClientError } from './client-error.js';

/** The server reported errors, and none has a code in `errorMap`. The message is the server's. */
export class GraphQLResponseError extends ClientError {
  /** Tells this error from others, as `instanceof` does. */
  override readonly name = 'GraphQLResponseError';
}

matchAcrossCopies(GraphQLResponseError, 'GraphQLResponseError');
