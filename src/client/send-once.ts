import { HttpError } from '../errors/http-error.js';
import { nothingRan } from '../operation/nothing-ran.js';
import type { Operation, OperationResponse } from '../operation/operation.js';
import { guard } from '../runtime/guard.js';
import type { Pipeline } from './pipeline.js';

/** What came of sending a call once. `error` is the converted one, and `response` is absent if none came. */
export type Outcome =
  | { readonly status: 'succeeded'; readonly response: OperationResponse; readonly error?: undefined }
  | { readonly status: 'failed'; readonly response?: OperationResponse; readonly error: unknown }
  | RefusedOutcome;

/** The server says that the credentials have expired. */
export interface RefusedOutcome {
  readonly status: 'refused';
  readonly response?: OperationResponse;
  readonly error: unknown;
  readonly resendIsSafe: boolean;
}

/** Middleware, transport and error mapping. It never rejects. */
export async function sendOnce(pipeline: Pipeline, operation: Operation): Promise<Outcome> {
  try {
    return judgeResponse(pipeline, operation, await pipeline.transport(operation));
  } catch (error) {
    if (!isExpiry(pipeline, operation, error)) return { status: 'failed', error };
    return { status: 'refused', error, resendIsSafe: operation.document.kind === 'query' || wasTurnedAway(error) };
  }
}

function judgeResponse(pipeline: Pipeline, operation: Operation, response: OperationResponse): Outcome {
  const { errors } = response;
  if (!errors?.length) return { status: 'succeeded', response };

  const error = pipeline.mapError(errors, response);
  // The expiry may stand behind another error, which is the one that would be thrown.
  const hasExpiry =
    errors.length === 1
      ? isExpiry(pipeline, operation, error)
      : errors.some((one) => isExpiry(pipeline, operation, pipeline.mapError([one], response)));
  if (!hasExpiry) return { status: 'failed', response, error };

  const { document } = operation;
  return {
    status: 'refused',
    response,
    error,
    resendIsSafe: document.kind === 'query' || nothingRan(document, response),
  };
}

function isExpiry(pipeline: Pipeline, operation: Operation, error: unknown): boolean {
  return operation.authenticated && meansExpiry(pipeline, error);
}

/** Asks `isTokenExpired`. */
export function meansExpiry({ authentication }: Pipeline, error: unknown): boolean {
  return Boolean(guard('isTokenExpired', () => authentication?.isTokenExpired(error as Error)));
}

/** A gateway's error (502 and up), a broken success or no reply at all says nothing of what ran. */
function wasTurnedAway(error: unknown): boolean {
  return error instanceof HttpError && error.status >= 400 && error.status < 502;
}
