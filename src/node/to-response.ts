import { HttpError } from '../errors/http-error.js';
import { decodeResponse, tooLarge, type HttpReply } from '../http/decode-response.js';
import type { Operation, OperationResponse } from '../operation/operation.js';
import type { RawHeaders, RawReply } from './exchange.js';

function toHeaders(raw: RawHeaders): Headers {
  const headers = new Headers();
  for (const name in raw) for (const value of [raw[name] ?? []].flat()) headers.append(name, value);
  return headers;
}

/** Building `Headers` costs more than decoding a small reply, and few callers look, so it waits until one does. */
export function toResponse(operation: Operation, { status, headers: raw, text }: RawReply): OperationResponse {
  // The decoder only passes the headers on.
  const head = { status } as HttpReply;
  let headers: Headers | undefined;
  try {
    if (text === undefined) throw tooLarge(operation, head);
    const { data, errors, extensions } = decodeResponse(operation, head, text);
    return {
      data,
      errors,
      extensions,
      status,
      get headers() {
        return (headers ??= toHeaders(raw));
      },
    };
  } catch (error) {
    throw error instanceof HttpError ? Object.assign(error, { headers: toHeaders(raw) }) : error;
  }
}
