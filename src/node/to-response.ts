import { decodeBody, tooLarge } from '../http/decode-response.js';
import type { DecodeText } from '../http/decode-text.js';
import type { Operation, OperationResponse } from '../operation/operation.js';
import type { RawReply } from './exchange.js';
import { toHeaders } from './raw-headers.js';

/** Building `Headers` costs more than decoding a small reply, and few callers look, so it waits until one does. */
export function toResponse(
  operation: Operation,
  { status, headers: raw, bytes, redirected }: RawReply,
  decodeText: DecodeText,
): OperationResponse {
  let headers: Headers | undefined;
  const reply = {
    status,
    get headers(): Headers {
      headers ??= toHeaders(raw);
      return headers;
    },
  };
  if (redirected) Object.assign(reply, { redirected });
  if (bytes === undefined) throw tooLarge(operation, reply);
  const text = decodeText(operation, bytes, raw['content-type']?.toString());
  return Object.assign(reply, decodeBody(operation, reply, text));
}
