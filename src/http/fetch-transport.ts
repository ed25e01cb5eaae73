import type { Transport } from '../operation/operation.js';
import { decodeResponse, requestFailed, tooLarge } from './decode-response.js';
import { encodeRequest } from './encode-request.js';
import { readBody } from './read-body.js';

export interface FetchTransportOptions {
  /** Used instead of the global `fetch`, and always called without a `this`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Used for uploads instead of the global `FormData`, for a `fetch` that needs its own. */
  FormData?: new () => FormData;
}

export function fetchTransport({ fetch: customFetch, FormData: Form }: FetchTransportOptions): Transport {
  return async (operation) => {
    const { url, method, headers, body } = encodeRequest(operation, () => new (Form ?? FormData)());
    let response: Response;
    let text: string | undefined;
    try {
      response = await (customFetch ?? fetch)(
        url,
        Object.assign({}, operation.fetchOptions, { method, headers, body, signal: operation.signal }),
      );
      text = await readBody(response, operation.maxResponseBytes);
    } catch (cause) {
      throw requestFailed(operation, cause);
    }
    if (text === undefined) throw tooLarge(operation, response);
    return decodeResponse(operation, response, text);
  };
}
