import type { Transport } from '../operation/operation.js';
import { decodeResponse, requestFailed, tooLarge } from './decode-response.js';
import { encodeRequest } from './encode-request.js';

export interface FetchTransportOptions {
  /** Used instead of the global `fetch`, and always called without a `this`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Used for uploads instead of the global `FormData`, for a `fetch` that needs its own. */
  FormData?: new () => FormData;
}

/** Resolves with `undefined` as soon as the body proves larger than `limit`. */
async function readText(response: Response, limit: number): Promise<string | undefined> {
  // React Native and node-fetch have no web stream here, so they can only be measured afterwards.
  const reader = (response.body as Partial<ReadableStream<Uint8Array>> | null)?.getReader?.();
  if (!reader) {
    const text = await response.text();
    return text.length > limit ? undefined : text;
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let chunk; (chunk = (await reader.read()).value); chunks.push(chunk)) {
    if ((size += chunk.length) > limit) {
      reader.cancel().catch(() => undefined);
      return undefined;
    }
  }
  // On Node, decoding once is several times faster than decoding a stream of chunks.
  const bytes = chunks[1] ? new Uint8Array(size) : chunks.pop();
  for (const chunk of chunks.reverse()) bytes?.set(chunk, (size -= chunk.length));
  return new TextDecoder().decode(bytes);
}

export function fetchTransport({ fetch: customFetch, FormData: Form }: FetchTransportOptions): Transport {
  return async (operation) => {
    const { url, method, headers, body } = encodeRequest(operation, Form);
    let response: Response;
    let text: string | undefined;
    try {
      response = await (customFetch ?? fetch)(
        url,
        Object.assign({}, operation.fetchOptions, { method, headers, body, signal: operation.signal }),
      );
      text = await readText(response, operation.maxResponseBytes);
    } catch (cause) {
      throw requestFailed(operation, cause);
    }
    if (text === undefined) throw tooLarge(operation, response);
    return decodeResponse(operation, response, text);
  };
}
