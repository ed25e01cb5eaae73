import { isThenable } from '../runtime/maybe-promise.js';
import type { WarnOnce } from '../runtime/warn-once.js';
import { mayBeForeign, withoutForeignHeaders, type HeaderLayer } from './forwarded-headers.js';

export type { HeaderLayer };

/**
 * Headers as an object, a `Headers` or a list of pairs. Those of an incoming request can be given whole. A value of
 * `null` removes a header that the defaults set, and `undefined` changes nothing.
 */
export type HeaderMap =
  | Readonly<Record<string, string | number | readonly string[] | null | undefined>>
  | Iterable<readonly [string, string]>;

/** With a colon in front, it is one of HTTP/2's own, which an incoming request has. */
const HEADER_NAME = /^:?[\w!#-'*+.^`|~-]+$/;
const FORBIDDEN_IN_VALUE = /[^\t -~\x80-\xff]/;

/** An error names the header but never its value. */
export function toLayer(headers: HeaderMap | null | undefined, warnOnce?: WarnOnce): HeaderLayer | undefined {
  if (headers === undefined || headers === null) return undefined;
  if (isUnreadable(headers)) {
    warnOnce?.(
      'Headers were given as a function, a promise or a flat list, which is not understood. Give an object with a key for each. Only defaultHeaders may be a function.',
    );
  }
  const layer: HeaderLayer = {};
  let needsSifting = false;
  for (const [name, value] of entriesOf(headers)) {
    checkName(name);
    if (value === undefined) continue;
    const lowerName = name.toLowerCase();
    layer[lowerName] = value === null ? null : toText(name, value, warnOnce);
    needsSifting ||= mayBeForeign(lowerName);
  }
  return needsSifting ? withoutForeignHeaders(layer, warnOnce) : layer;
}

function isUnreadable(headers: unknown): boolean {
  return (
    typeof headers === 'function' || isThenable(headers) || (Array.isArray(headers) && typeof headers[0] === 'string')
  );
}

function entriesOf(headers: HeaderMap): Iterable<readonly [string, unknown]> {
  if (Object(headers) !== headers) {
    throw new TypeError(`Headers were given as a ${typeof headers}. Give an object with a key for each.`);
  }
  if (Symbol.iterator in headers) return headers;
  // Some polyfills of `Headers` cannot be iterated.
  const polyfill = headers as Partial<Headers>;
  if (typeof polyfill.forEach !== 'function') return Object.entries(headers);
  const entries: [string, string][] = [];
  polyfill.forEach((value, name) => entries.push([name, value]));
  return entries;
}

function checkName(name: string): void {
  if (HEADER_NAME.test(name)) return;
  // A whole line such as "Authorization: Bearer …" may stand in the name's place.
  const shown = name.replace(/:[^]+/, ':…');
  throw new TypeError(`The header ${shown} has a name that HTTP forbids. Use letters, digits and hyphens.`);
}

function toText(name: string, value: unknown, warnOnce: WarnOnce | undefined): string {
  const text = Array.isArray(value) ? value.join(name.toLowerCase() === 'cookie' ? '; ' : ', ') : String(value);
  if (FORBIDDEN_IN_VALUE.test(text)) {
    throw new TypeError(
      `The value of the header ${name} has a line break, or another character that HTTP forbids. Trim or encode it.`,
    );
  }
  if (typeof value === 'function' || text.startsWith('[object ')) {
    warnOnce?.(
      `The value of the header ${name} is a function, a promise or an object, and is sent as its description. Give text, or make defaultHeaders itself a function.`,
    );
  }
  return text;
}

/** The later layer wins. */
export function mergeLayers(layers: readonly (HeaderLayer | undefined)[]): Record<string, string> {
  // Several spreads in one literal are several times slower than this on Node 20.
  const merged = Object.assign({}, ...layers) as HeaderLayer;
  for (const name in merged) {
    // eslint-disable-next-line @typescript-eslint/no-dynamic-delete -- a plain record, and rarely reached
    if (merged[name] === null) delete merged[name];
  }
  return merged as Record<string, string>;
}

export const JSON_HEADERS = {
  accept: 'application/graphql-response+json, application/json;q=0.9',
  // Also sent with GET, where it is what satisfies servers that prevent cross-site request forgery.
  // Set to `null`, it is left off GET, and `encodeRequest` puts it back on a JSON body.
  'content-type': 'application/json',
};

/** A form post needs no preflight, so Apollo Server, Yoga and Mercurius each ask for a header that forces one. */
export const UPLOAD_HEADERS = {
  'apollo-require-preflight': 'true',
  'x-graphql-yoga-csrf': 'true',
  'mercurius-require-preflight': 'true',
};
