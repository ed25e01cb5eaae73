import type { HttpRequest } from '../http/encode-request.js';
import { headersAfterRedirect, isRedirectStatus, keepsBody } from '../http/redirect-rules.js';
import type { RawReply } from './exchange.js';
import type { Multipart } from './multipart.js';

export type NodeRequest = Readonly<HttpRequest<Multipart>>;

export function isRedirect({ status, headers }: RawReply): boolean {
  return isRedirectStatus(status) && typeof headers.location === 'string';
}

/** The request that a redirect asks for, by the rules of `fetch`. */
export function followRedirect(request: NodeRequest, { status, headers: { location } }: RawReply): NodeRequest {
  const target = new URL(location as string, request.url);
  const headers = headersAfterRedirect(request.headers, request.url, target);
  return keepsBody(status) ? { ...request, url: target.href, headers } : { url: target.href, method: 'GET', headers };
}
