import { decodeBody, tooLarge } from '../http/decode-response.js';
import type { Operation, OperationResponse } from '../operation/operation.js';
import type { RawHeaders, RawReply } from './exchange.js';

function toHeaders(raw: RawHeaders): Headers {
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(raw)) {
    for (const value of [values].flat()) headers.append(name, value);
  }
  return headers;
}

/** Building `Headers` costs more than decoding a small reply, and few callers look, so it waits until one does. */
export function toResponse(operation: Operation, { status, headers: raw, text }: RawReply): OperationResponse {
  let headers: Headers | undefined;
  const reply = {
    status,
    get headers(): Headers {
      headers ??= toHeaders(raw);
      return headers;
    },
  };
  if (text === undefined) throw tooLarge(operation, reply);
  return Object.assign(reply, decodeBody(operation, reply, text));
}
