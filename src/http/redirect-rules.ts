import { UPLOAD_HEADERS } from './headers.js';

export const MAX_REDIRECTS = 20;

export function isRedirectStatus(status: number): boolean {
  return status === 301 || status === 302 || status === 303 || keepsBody(status);
}

export function keepsBody(status: number): boolean {
  return status === 307 || status === 308;
}

/** A header's value has one character for each byte, and servers that do not escape a `Location` write UTF-8. */
export function redirectTarget(location: string, from: string): URL {
  const bytes = Uint8Array.from(location, (character) => character.charCodeAt(0));
  const target = new URL(new TextDecoder().decode(bytes), from);
  if (!/^https?:$/.test(target.protocol)) throw new TypeError('The server redirected to something other than HTTP.');
  return target;
}

/** A token can be in a header of any name, so only these go to another origin. */
function isHarmless(name: string): boolean {
  return (
    /^(accept(-encoding|-language)?|content-type|user-agent|graphql-preflight)$/.test(name) || name in UPLOAD_HEADERS
  );
}

export function headersAfterRedirect(
  headers: Readonly<Record<string, string>>,
  from: string,
  target: URL,
): Record<string, string> {
  const sameOrigin = target.origin === new URL(from).origin;
  return Object.fromEntries(Object.entries(headers).filter(([name]) => sameOrigin || isHarmless(name)));
}
