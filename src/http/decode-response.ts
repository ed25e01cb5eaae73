import { toErrorList } from '../errors/graphql-error-json.js';
import { HttpError } from '../errors/http-error.js';
import { NetworkError } from '../errors/network-error.js';
import { describe, type Variables } from '../operation/document.js';
import type { Operation, OperationResponse } from '../operation/operation.js';

export interface HttpReply {
  readonly status: number;
  readonly headers: Headers;
}

/** Reads a body as a GraphQL response, whatever its status and media type, or throws `HttpError`. */
export function decodeResponse(operation: Operation, reply: HttpReply, text: string): OperationResponse {
  const { status, headers } = reply;
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    // Reported below, with the status and an excerpt.
  }
  const { data, errors, extensions, message } = Object(json) as Variables & Pick<OperationResponse, 'extensions'>;
  const list = toErrorList(errors);
  if (Array.isArray(operation.body) && Array.isArray(json)) return { data: json, status, headers };
  if (list ?? (data && typeof data === 'object' && status < 300))
    return { data, errors: list, extensions, status, headers };
  throw httpError(
    operation,
    reply,
    typeof message === 'string' ? message.slice(0, 500) : 'not a GraphQL response',
    text,
  );
}

function httpError({ document }: Operation, reply: HttpReply, problem: string, text?: string): HttpError {
  return new HttpError(`The ${describe(document)} got HTTP ${reply.status}: ${problem}`, reply, text);
}

export function tooLarge(operation: Operation, reply: HttpReply): HttpError {
  return httpError(operation, reply, `larger than maxResponseBytes (${operation.maxResponseBytes})`);
}

/** The cause's message stays out of ours: some name the URL, which may hold variables. */
export function requestFailed({ document }: Operation, cause: unknown): NetworkError {
  return new NetworkError(`The ${describe(document)} failed on the network.`, { cause });
}
