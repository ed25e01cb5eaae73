import type { HttpRequest } from '../http/encode-request.js';
import { UPLOAD_HEADERS } from '../http/headers.js';
import type { RawReply } from './exchange.js';
import type { Multipart } from './multipart.js';

export type NodeRequest = Readonly<HttpRequest<Multipart>>;

const REDIRECT_STATUSES = [301, 302, 303, 307, 308];

/** A token can be in a header of any name, so only these go to another origin. */
function isHarmless(name: string): boolean {
  return /^(accept(-encoding|-language)?|content-type|user-agent)$/.test(name) || name in UPLOAD_HEADERS;
}

export function isRedirect({ status, headers }: RawReply): boolean {
  return REDIRECT_STATUSES.includes(status) && typeof headers.location === 'string';
}

/** The request that a redirect asks for, by the rules of `fetch`. */
export function followRedirect(request: NodeRequest, { status, headers: { location } }: RawReply): NodeRequest {
  const target = new URL(location as string, request.url);
  const sameOrigin = target.origin === new URL(request.url).origin;
  const headers = Object.fromEntries(
    Object.entries(request.headers).filter(([name]) => sameOrigin || isHarmless(name)),
  );
  const keepsMethodAndBody = status === 307 || status === 308;
  return keepsMethodAndBody ? { ...request, url: target.href, headers } : { url: target.href, method: 'GET', headers };
}
