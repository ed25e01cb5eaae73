import { UPLOAD_HEADERS } from '../http/headers.js';
import type { RawReply } from './exchange.js';
import type { Multipart } from './multipart.js';

export interface NodeRequest {
  readonly url: string;
  readonly method: 'GET' | 'POST';
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string | Multipart;
}

/** A token can be in a header of any name, so only these go to another origin. */
function isHarmless(name: string): boolean {
  return /^(accept(-encoding|-language)?|content-type|user-agent)$/.test(name) || name in UPLOAD_HEADERS;
}

export function isRedirect({ status, headers }: RawReply): boolean {
  return status > 300 && [301, 302, 303, 307, 308].includes(status) && typeof headers.location === 'string';
}

/** The request that a redirect asks for, by the rules of `fetch`. */
export function followRedirect(request: NodeRequest, { status, headers: { location } }: RawReply): NodeRequest {
  const target = new URL(location as string, request.url);
  const sameOrigin = target.origin === new URL(request.url).origin;
  const headers = Object.fromEntries(
    Object.entries(request.headers).filter(([name]) => sameOrigin || isHarmless(name)),
  );
  return status >= 307 ? { ...request, url: target.href, headers } : { url: target.href, method: 'GET', headers };
}
