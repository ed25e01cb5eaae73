import { describe } from '../operation/document.js';
import type { Operation } from '../operation/operation.js';
import { createHeaders } from './create-headers.js';
import type { HttpReply } from './decode-response.js';

/** The status and headers of what `fetch` gave, which a polyfill or a test's stand-in may give only in part. */
export function toReply({ document }: Operation, response: Partial<Response> | undefined, method: string): HttpReply {
  if (!response || !hasBody(response)) {
    throw new TypeError(`For the ${describe(document)}, fetch resolved with no Response. Have it return one.`);
  }
  // Reading a stream locks it, and that is much cheaper to ask than `bodyUsed`.
  const hasBeenRead = response.body?.locked ?? response.bodyUsed;
  if (hasBeenRead) {
    throw new TypeError(
      `For the ${describe(document)}, fetch resolved with a Response that had been read. Read a clone() of it instead.`,
    );
  }
  const redirected = method === 'POST' && response.redirected === true;
  const { headers, status = response.ok === false ? 500 : 200 } = response;
  return { status, redirected, headers: isHeaders(headers) ? headers : createHeaders(headers) };
}

function hasBody(response: Partial<Response>): boolean {
  return Boolean(response.text ?? response.arrayBuffer ?? response.json ?? response.body);
}

function isHeaders(headers: Partial<Headers> | undefined): headers is Headers {
  return typeof headers?.get === 'function';
}
