import type { HttpRequest } from '../http/encode-request.js';
import { headersAfterRedirect, keepsBody, redirectTarget } from '../http/redirect-rules.js';
import type { RawReply } from './exchange.js';
import type { Multipart } from './multipart.js';

export type NodeRequest = Readonly<HttpRequest<Multipart>>;

const DESCRIBES_BODY = /^content-(type|length|encoding|language|location)$/;

/** The request that a redirect asks for, by the rules of `fetch`. */
export function followRedirect(request: NodeRequest, { status, headers: { location } }: RawReply): NodeRequest {
  const target = redirectTarget([location].flat().join(', '), request.url);
  const headers = headersAfterRedirect(request.headers, request.url, target);
  if (keepsBody(status) || request.method === 'GET') return { ...request, url: target.href, headers };
  const withoutBody = Object.entries(headers).filter(([name]) => !DESCRIBES_BODY.test(name));
  return { url: target.href, method: 'GET', headers: Object.fromEntries(withoutBody) };
}
