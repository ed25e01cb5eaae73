import { checkOption } from '../errors/check-options.js';

/** Headers in any usual form. `null` removes what an earlier layer set; `undefined` changes nothing. */
export type HeaderMap = Readonly<Record<string, string | null | undefined>> | Iterable<readonly [string, string]>;

/** Merges layers without regard to case; the later wins. An error names the header but never its value. */
export function mergeHeaders(...layers: (HeaderMap | undefined)[]): Record<string, string> {
  const headers: Record<string, string> = {};
  for (const layer of layers) {
    for (const [name, value] of layer ? (Symbol.iterator in layer ? layer : Object.entries(layer)) : []) {
      checkOption(
        /^[\w!#-'*+.^`|~-]+$/.test(name) && !/[^\t -~\x80-\xff]/.test(value ?? ''),
        `The header ${JSON.stringify(name)}`,
        'valid HTTP, with no line break',
      );
      if (value === null) Reflect.deleteProperty(headers, name.toLowerCase());
      else if (value !== undefined) headers[name.toLowerCase()] = value;
    }
  }
  return headers;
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
