import { toErrorList } from '../errors/graphql-error-json.js';
import { HttpError } from '../errors/http-error.js';
import { LOST_BODY_HINT } from '../errors/lost-body.js';
import { describe, type Variables } from '../operation/document.js';
import type { Operation, OperationResponse } from '../operation/operation.js';

export interface HttpReply {
  readonly status: number;
  readonly headers: Headers;
  /** The request was a POST, and this reply came after a redirect. */
  readonly redirected?: boolean;
}

/** Reads a body as a GraphQL response, whatever its status and media type, or throws `HttpError`. */
export function decodeResponse(operation: Operation, reply: HttpReply, text: string): OperationResponse {
  const { data, errors, extensions } = decodeBody(operation, reply, text);
  const response = { data, errors, extensions, status: reply.status, headers: reply.headers };
  return reply.redirected ? { ...response, redirected: true } : response;
}

/** The same without the status and headers. It reads `reply.headers` only to throw. */
export function decodeBody(
  operation: Operation,
  reply: HttpReply,
  text: string,
): Pick<OperationResponse, 'data' | 'errors' | 'extensions'> {
  const json = parseOrIgnore(operation, reply, text);
  const answersBatch = Array.isArray(operation.body) && Array.isArray(json);
  if (answersBatch) return { data: json };

  const body = Object(json) as Variables & Pick<OperationResponse, 'extensions'>;
  const { data, extensions, message } = body;
  const errors = toErrorList(body.errors);
  const isSuccess = reply.status < 300 && typeof data === 'object' && data !== null;
  if (errors || isSuccess) return { data, errors, extensions };

  const problem = typeof message === 'string' ? message.slice(0, 500) : 'not a GraphQL response';
  const hint = reply.redirected ? `. ${LOST_BODY_HINT}` : '';
  const { status, headers } = reply;
  throw new HttpError(describeReply(operation, reply, problem + hint), { status, headers, extensions }, text);
}

/** Text that is no JSON is reported with its status and an excerpt, which say more than the parser does. */
function parseOrIgnore(operation: Operation, reply: HttpReply, text: string): unknown {
  try {
    return (operation.json ?? JSON).parse(text);
  } catch (cause) {
    if (!isJson(text)) return undefined;
    const problem = 'JSON that the parse function of the json option threw on. See the cause.';
    throw Object.assign(new HttpError(describeReply(operation, reply, problem), reply, text), { cause });
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function describeReply({ document }: Operation, { status }: HttpReply, problem: string): string {
  return `The ${describe(document)} got HTTP ${status}: ${problem}`;
}

export function tooLarge(operation: Operation, reply: HttpReply): HttpError {
  const problem = `larger than maxResponseBytes (${operation.maxResponseBytes}). Ask for less, or raise that limit.`;
  return new HttpError(describeReply(operation, reply, problem), reply);
}
