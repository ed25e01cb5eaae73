// What every protocol has to read, in whichever dialect a server writes it.
import { toErrorList, type GraphQLErrorJson } from '../errors/graphql-error-json.js';
import { decodeUtf8 } from '../http/charsets.js';
import type { Variables } from '../operation/document.js';
import type { JsonCodec } from '../runtime/json-codec.js';
import { showJson } from '../runtime/json.js';
import type { Result } from './protocol.js';

export interface Frame {
  readonly type?: unknown;
  readonly id?: unknown;
  readonly payload?: unknown;
}

const UNEXPLAINED_REJECTION = [{ message: 'The server refused the operation, and gave no reason.' }];

/** Throws if it is no JSON. Some proxies relay text as binary frames. */
export function parseFrame(data: string | ArrayBuffer, json: JsonCodec): Frame {
  return Object(json.parse(typeof data === 'string' ? data : decodeUtf8(new Uint8Array(data)))) as Frame;
}

export function isRecord(value: unknown): value is Variables {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function toResult(payload: Variables): Result {
  return payload.errors ? { ...payload, errors: toErrorList(payload.errors) } : payload;
}

/** The payload of a rejection should be the list itself. Some servers send a whole result that holds it. */
export function errorsIn(payload: unknown): GraphQLErrorJson[] {
  const wrapped = isRecord(payload) ? toErrorList(payload.errors) : undefined;
  return wrapped ?? toErrorList(payload) ?? UNEXPLAINED_REJECTION;
}

export function messageIn(payload: unknown): string {
  const message = isRecord(payload) ? payload.message : payload;
  return typeof message === 'string' ? message : showJson(payload ?? {});
}

/** The rejection of an operation that `stringify` threw on. */
export function notWritten({ message }: Error): Result {
  return { errors: [{ message: `The operation could not be written as JSON, so it was not sent: ${message}` }] };
}
