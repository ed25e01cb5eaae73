import { describe } from '../operation/document.js';
import type { IsFile } from '../operation/file-kinds.js';
import type { Operation, Transport } from '../operation/operation.js';
import { createWarnOnce, type WarnOnce } from '../runtime/warn-once.js';
import { decodeResponse, tooLarge } from './decode-response.js';
import { createDecodeText } from './decode-text.js';
import { encodeRequest } from './encode-request.js';
import { toFormData } from './fetch-form.js';
import { fetchEachHop, fetchWouldGarble } from './fetch-redirected-form.js';
import { toReply } from './fetch-reply.js';
import { isNetworkFailure, requestFailed } from './network-failure.js';
import { readBody, type Body } from './read-body.js';

/** The options of a {@link GraphQLClient} that only its default transport reads. */
export interface FetchTransportOptions {
  /**
   * Sends each request, and is called without a `this`. A failure of the network that it throws becomes a
   * `NetworkError`. Anything else, such as a framework's redirect, rejects the call as it is.
   *
   * @defaultValue The global `fetch`, looked up for each request.
   */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /**
   * The class that an upload's body is made with, for a `fetch` that accepts only its own.
   *
   * @defaultValue The global `FormData`.
   */
  FormData?: new () => FormData;
}

export function fetchTransport(options: FetchTransportOptions & { isFile?: IsFile }): Transport {
  const { fetch: customFetch, FormData: Form, isFile } = options;
  const decodeText = createDecodeText();
  const warnOnce = createWarnOnce();

  return async (operation) => {
    const send = customFetch ?? globalFetch(operation);
    const { url, method, headers, body: payload } = encodeRequest(operation, (parts) => parts);
    const body = typeof payload === 'object' ? await toFormData(payload, { FormData: Form, isFile }) : payload;
    if (!customFetch && (operation.fetchOptions as { agent?: unknown } | undefined)?.agent) {
      warnOnce(
        "fetchOptions.agent is ignored by the built-in fetch. Use fetchOptions.dispatcher with one of undici's agents, or give the client a fetch that takes an agent.",
      );
    }
    const sendable = customFetch ? headers : withoutUnusable(headers, warnOnce);
    const init = { ...operation.fetchOptions, method, headers: sendable, body, signal: operation.signal };
    let response: Response;
    try {
      response = await (fetchWouldGarble(init) ? fetchEachHop(send, url, init) : send(url, init));
    } catch (cause) {
      if (!isNetworkFailure(cause)) throw cause;
      throw isRefusalOf(url, init, cause) ? requestRefused(operation, cause) : requestFailed(operation, cause);
    }

    const reply = toReply(operation, response, method);
    const firstPart = operation.partReader?.readFetched({ operation, ...reply }, response);
    if (firstPart) return firstPart;

    const contentType = reply.headers.get('content-type');
    let content: Body | undefined;
    try {
      content = await readBody(response, operation.maxResponseBytes, contentType);
    } catch (cause) {
      throw isNetworkFailure(cause) ? requestFailed(operation, cause) : cause;
    }
    if (content === undefined) throw tooLarge(operation, reply);
    const text = typeof content === 'string' ? content : decodeText(operation, content, contentType);
    return decodeResponse(operation, reply, text);
  };
}

/** The global `fetch` takes the host from the URL, compresses no body, and undoes only some encodings. */
function withoutUnusable(headers: Operation['headers'], warnOnce: WarnOnce): Operation['headers'] {
  const asksForUnreadable = /zstd|compress|dc[bz]|\*/i.test(headers['accept-encoding'] ?? '');
  if (!asksForUnreadable && !('host' in headers) && !('content-encoding' in headers)) return headers;
  const unusable = ['host', 'content-encoding', ...(asksForUnreadable ? ['accept-encoding'] : [])];
  for (const name of unusable.filter((one) => one in headers)) {
    warnOnce(
      `The header ${name} is not sent, because fetch decides it. Leave it out, or give the client a fetch that honours it.`,
    );
  }
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !unusable.includes(name)));
}

/** Looked up for each call, because frameworks and tests replace it. */
function globalFetch({ document }: Operation): typeof fetch {
  if (typeof fetch === 'function') return fetch;
  throw new TypeError(
    `The ${describe(document)} was not sent, because this runtime has no fetch. Give the client a fetch or a transport.`,
  );
}

/** `fetch` throws the same class for a bad option as for a dead network. `Request` makes only the first check. */
function isRefusalOf(url: string, init: RequestInit, thrown: unknown): boolean {
  try {
    new Request(url, { ...init, body: undefined, signal: undefined });
    return false;
  } catch (refusal) {
    return (refusal as Error).message === (thrown as Partial<Error> | undefined)?.message;
  }
}

function requestRefused({ document }: Operation, cause: unknown): TypeError {
  const problem = 'fetch refused its URL, a header or one of its fetchOptions. The cause says which.';
  return new TypeError(`The ${describe(document)} was not sent, because ${problem}`, { cause });
}
