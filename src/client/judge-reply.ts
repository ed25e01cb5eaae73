import type { Authentication } from '../auth/authentication.js';
import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import { guard } from '../runtime/guard.js';
import { HttpError } from '../errors/http-error.js';
import { nothingRan } from '../operation/nothing-ran.js';
import type { Operation, OperationResponse, Transport } from '../operation/operation.js';

/** What came of sending a call once. */
export interface Outcome {
  /** Absent if no GraphQL response came. */
  readonly response?: OperationResponse;
  /** The converted error, if the call failed. */
  readonly error?: unknown;
  readonly expired?: boolean;
  /** Whether it expired, and sending it again is sure not to run anything twice. */
  readonly replayable?: boolean;
}

export interface Sender {
  /** The transport inside its middleware. */
  readonly transport: Transport;
  readonly convert: (errors: readonly GraphQLErrorJson[], response: OperationResponse) => Error;
  readonly authentication?: Authentication;
}

/** Sends once, converts what went wrong, and decides whether that is an expiry and may be replayed. */
export async function judgeReply(
  operation: Operation,
  { transport, convert, authentication }: Sender,
): Promise<Outcome> {
  const isExpiry = (error: unknown): boolean | undefined =>
    operation.authenticated && guard('isTokenExpired', () => authentication?.isTokenExpired(error as Error));
  let response: OperationResponse | undefined;
  let error: unknown;
  let expired: boolean | undefined;
  let refused: boolean;
  try {
    const reply = (response = await transport(operation));
    const { errors } = reply;
    if (!errors?.length) return { response };
    error = convert(errors, reply);
    // The expiry may stand behind another error, which is the one that would be thrown.
    expired = errors.some((one) => isExpiry(errors[1] ? convert([one], reply) : error));
    refused = nothingRan(operation.document, reply);
  } catch (thrown) {
    expired = isExpiry((error = thrown));
    // A gateway's error (502 and up), a broken success or no reply at all says nothing of what ran.
    refused = error instanceof HttpError && error.status >= 400 && error.status < 502;
  }
  return { response, error, expired, replayable: expired && (refused || operation.document.kind === 'query') };
}
