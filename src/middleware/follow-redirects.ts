import { HttpError } from '../errors/http-error.js';
import { NetworkError } from '../errors/network-error.js';
import type { HttpReply } from '../http/decode-response.js';
import { encodeRequest } from '../http/encode-request.js';
import { requestFailed } from '../http/network-failure.js';
import {
  headersAfterRedirect,
  isRedirectStatus,
  keepsBody,
  MAX_REDIRECTS,
  redirectTarget,
} from '../http/redirect-rules.js';
import type { Operation, OperationResponse, Transport } from '../operation/operation.js';

/** Sends an operation and follows its redirects by the rules of `fetch`, so that `send` sees every hop. */
export async function followRedirects(operation: Operation, send: Transport): Promise<OperationResponse> {
  const { redirect = 'follow' } = operation.fetchOptions ?? {};
  if (redirect !== 'follow') return send(operation);

  let hop: Operation = { ...operation, fetchOptions: { ...operation.fetchOptions, redirect: 'manual' } };
  for (let followed = 0; followed <= MAX_REDIRECTS; followed++) {
    let reply: HttpReply;
    try {
      const response = await send(hop);
      if (!isRedirect(response)) return response;
      reply = response;
    } catch (error) {
      const isUnansweredHop = followed > 0 && error instanceof NetworkError && !(error instanceof HttpError);
      if (isUnansweredHop) throw redirectFailed(operation, error);
      if (!(error instanceof HttpError) || !isRedirect(error)) throw error;
      reply = error;
    }
    hop = nextHop(hop, reply);
  }
  throw redirectFailed(operation, new Error('The server redirected more often than allowed.'));
}

function isRedirect({ status, headers }: HttpReply): boolean {
  return isRedirectStatus(status) && headers.has('location');
}

function nextHop(hop: Operation, reply: HttpReply): Operation {
  const target = targetOf(hop, reply);
  // A GET has its parameters in the URL, which the server has now replaced.
  const wasGet = !hop.files && encodeRequest(hop, (form) => form).method === 'GET';
  const redirected = { ...hop, url: target.href, headers: headersAfterRedirect(hop.headers, hop.url ?? '', target) };
  return wasGet || !keepsBody(reply.status) ? { ...redirected, files: undefined, urlOnly: true } : redirected;
}

function targetOf(hop: Operation, { headers }: HttpReply): URL {
  try {
    return redirectTarget(headers.get('location') ?? '', hop.url ?? '');
  } catch (cause) {
    throw redirectFailed(hop, cause);
  }
}

/** Wrapped, so that `retry()` does not take a refusal after a redirect for a request that never left. */
function redirectFailed(operation: Operation, cause: unknown): NetworkError {
  return requestFailed(operation, new Error('Following a redirect failed.', { cause }));
}
