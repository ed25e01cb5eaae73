import type { IsFile } from '../operation/file-kinds.js';
import type { Transport } from '../operation/operation.js';
import { decodeResponse, requestFailed, tooLarge } from './decode-response.js';
import { createDecodeText } from './decode-text.js';
import { encodeRequest } from './encode-request.js';
import { toFormData } from './fetch-form.js';
import { fetchEachHop, fetchWouldGarble } from './fetch-redirected-form.js';
import { readBody, type Body } from './read-body.js';

export interface FetchTransportOptions {
  /** Used instead of the global `fetch`, and always called without a `this`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Used for uploads instead of the global `FormData`, for a `fetch` that needs its own. */
  FormData?: new () => FormData;
}

export function fetchTransport(options: FetchTransportOptions & { isFile?: IsFile }): Transport {
  const { fetch: customFetch, FormData: Form, isFile } = options;
  const decodeText = createDecodeText();

  return async (operation) => {
    const { url, method, headers, body: payload } = encodeRequest(operation, (parts) => parts);
    const body = typeof payload === 'object' ? await toFormData(payload, { FormData: Form, isFile }) : payload;
    let response: Response;
    let contentType: string | null;
    let content: Body | undefined;
    try {
      const send = customFetch ?? fetch;
      const init = Object.assign({}, operation.fetchOptions, { method, headers, body, signal: operation.signal });
      response = await (fetchWouldGarble(init) ? fetchEachHop(send, url, init) : send(url, init));
      contentType = (response.headers as Partial<Headers> | undefined)?.get?.('content-type') ?? null;
      content = await readBody(response, operation.maxResponseBytes, contentType);
    } catch (cause) {
      throw requestFailed(operation, cause);
    }
    if (content === undefined) throw tooLarge(operation, response);
    const text = typeof content === 'string' ? content : decodeText(operation, content, contentType);
    return decodeResponse(operation, response, text);
  };
}
