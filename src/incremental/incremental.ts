import { asksForParts } from '../operation/asks-for-parts.js';
import type { Middleware } from '../operation/operation.js';
import { partReader } from './part-reader.js';

/** Apollo Server refuses a request that names no format. */
const FORMATS = 'multipart/mixed;incrementalSpec=v0.2,multipart/mixed;deferSpec=20220824';

/** With no spaces, the usual header has the 128 bytes that a browser sends without asking the server's CORS list. */
function withFormats(accept: string | undefined): string {
  if (!accept) return FORMATS;
  return /multipart\/mixed/i.test(accept) ? accept : `${FORMATS},${accept.replace(/,\s+/g, ',')}`;
}

/**
 * Makes the middleware that turns on `@defer` and `@stream`, over HTTP and over the socket. An awaited method gives the
 * whole result, while {@link stream}, `watchQuery` and `useQuery` show each part. Other operations pass unchanged.
 *
 * @example
 * ```ts
 * import { incremental } from 'graphql-keel/incremental';
 *
 * const api = new Api(url, { middleware: [incremental()] });
 * ```
 */
export function incremental(): Middleware {
  return (operation, next) => {
    const { document, headers } = operation;
    // Of a document that is only an id, there is no telling.
    const mayComeInParts = Boolean(document.textOmitted) || asksForParts(document);
    if (!mayComeInParts) return next(operation);
    return next({ ...operation, headers: { ...headers, accept: withFormats(headers.accept) }, partReader });
  };
}
