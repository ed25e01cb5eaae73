import { HttpError } from '../errors/http-error.js';
import { keepsCookies, setCookiesOf } from '../http/cookie-keeping.js';
import { describe } from '../operation/document.js';
import type { Middleware, Operation, OperationResponse, Transport } from '../operation/operation.js';
import { report } from '../runtime/guard.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import { followRedirects } from './follow-redirects.js';

/** A `CookieJar` from tough-cookie, described by shape so that it does not have to be installed. */
export interface CookieJarLike {
  /** Gives the `cookie` header for a URL, before each request. A throw rejects the call, and nothing is sent. */
  getCookieString(url: string): MaybePromise<string>;
  /** Stores one `set-cookie` header of a reply. A throw is only logged. */
  setCookie(
    cookie: string,
    url: string,
    options: {
      /** Always `true`: as in a browser, a cookie that is malformed or for another domain is dropped. */
      ignoreError: boolean;
    },
  ): unknown;
}

function pairsOf(header: string): string[] {
  return header
    .split(';')
    .map((pair) => pair.trim())
    .filter(Boolean);
}

function nameOf(pair: string): string {
  return pair.replace(/\s*=.*/, '');
}

/** Where both have a cookie of one name, the caller's stands. */
function withCookies(headers: Operation['headers'], fromJar: string): Operation['headers'] {
  const own = pairsOf(headers.cookie ?? '');
  const ownNames = new Set(own.map(nameOf));
  const added = pairsOf(fromJar).filter((pair) => !ownNames.has(nameOf(pair)));
  return added.length > 0 ? { ...headers, cookie: [...own, ...added].join('; ') } : headers;
}

async function store(jar: CookieJarLike, headers: Headers, url: string): Promise<void> {
  for (const cookie of setCookiesOf(headers)) {
    try {
      // As in a browser, a cookie that is malformed or for another domain is dropped.
      await jar.setCookie(cookie, url, { ignoreError: true });
    } catch (error) {
      // The server has answered, and a mutation that ran must not look as if it had failed.
      report('Storing a cookie', error);
    }
  }
}

async function sendWithJar(jar: CookieJarLike, operation: Operation, next: Transport): Promise<OperationResponse> {
  const { url = '' } = operation;
  const headers = withCookies(operation.headers, await jar.getCookieString(url));
  try {
    const response = await next({ ...operation, headers });
    await store(jar, response.headers, url);
    return response;
  } catch (error) {
    if (error instanceof HttpError) await store(jar, error.headers, url);
    throw error;
  }
}

/**
 * Keeps cookies outside a browser: stores those of every reply in `jar`, and sends each request with those that belong
 * to its URL. Put it last, so that every retry and every batch passes through it. A jar is one user's login, and
 * `session.reset()` does not empty it.
 *
 * @example
 * ```ts
 * import { cookies, retry } from 'graphql-keel/middleware';
 * import { CookieJar } from 'tough-cookie';
 *
 * const api = new Api(url, { middleware: [retry(), cookies(new CookieJar())] });
 * ```
 */
export function cookies(jar: CookieJarLike): Middleware {
  const given = jar as Partial<CookieJarLike> | undefined;
  if (typeof given?.getCookieString !== 'function' || typeof given.setCookie !== 'function') {
    throw new TypeError('cookies() was given no cookie jar. Install tough-cookie, and pass a new CookieJar().');
  }

  const middleware: Middleware = async (operation, next) => {
    const { url, document, fetchOptions } = operation;
    if (url === undefined || fetchOptions?.credentials === 'omit') return next(operation);
    if (!url.includes('://')) {
      throw new TypeError(
        `The ${describe(document)} was not sent, because cookies() needs an absolute URL. Give the client one, such as https://api.example.com/graphql.`,
      );
    }
    // A transport that followed redirects itself would hide their cookies, and which host set the last reply's.
    return followRedirects(operation, (hop) => sendWithJar(jar, hop, next));
  };
  keepsCookies.set(middleware, true);
  return middleware;
}
