/** Headers in any usual form. `null` removes what an earlier layer set; `undefined` changes nothing. */
export type HeaderMap = Readonly<Record<string, string | null | undefined>> | Iterable<readonly [string, string]>;

/** Checked headers with lower-case names. */
export type HeaderLayer = Record<string, string | null>;

const HEADER_NAME = /^[\w!#-'*+.^`|~-]+$/;
const FORBIDDEN_IN_VALUE = /[^\t -~\x80-\xff]/;

/** An error names the header but never its value. */
export function toLayer(headers: HeaderMap | undefined): HeaderLayer | undefined {
  if (headers === undefined) return undefined;
  const layer: HeaderLayer = {};
  for (const [name, value] of Symbol.iterator in headers ? headers : Object.entries(headers)) {
    if (!HEADER_NAME.test(name)) {
      throw new TypeError(`The header ${name} has a name that HTTP forbids. Use letters, digits and hyphens.`);
    }
    if (FORBIDDEN_IN_VALUE.test(value ?? '')) {
      throw new TypeError(
        `The value of the header ${name} has a line break, or another character that HTTP forbids. Trim or encode it.`,
      );
    }
    if (value !== undefined) layer[name.toLowerCase()] = value;
  }
  return layer;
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
  'content-type': 'application/json',
};

/** A form post needs no preflight, so Apollo Server, Yoga and Mercurius each ask for a header that forces one. */
export const UPLOAD_HEADERS = {
  'apollo-require-preflight': 'true',
  'x-graphql-yoga-csrf': 'true',
  'mercurius-require-preflight': 'true',
};
