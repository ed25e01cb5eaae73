import { mergeOptions } from '../runtime/merge-options.js';
import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import { HttpError } from '../errors/http-error.js';
import { readErrorCode } from '../errors/map-error.js';
import { NetworkError } from '../errors/network-error.js';
import { nothingRan } from '../operation/nothing-ran.js';
import type { Middleware, Operation } from '../operation/operation.js';
import { hasSpentStream } from '../operation/upload.js';
import { sleep } from '../runtime/sleep.js';
import { warnOfUnknownOptions } from '../runtime/unknown-options.js';
import { isCount } from './is-count.js';
import { isRateLimited, requestedWait, type Reply } from './rate-limit.js';

/** The options of {@link retry}. */
export interface RetryOptions {
  /**
   * How many times an operation may be sent again, after the first.
   *
   * @defaultValue 3
   */
  retries?: number;
  /**
   * The first wait, unless the server names one. It doubles each time, and up to half is taken off at random.
   *
   * @defaultValue 500
   */
  baseDelayMs?: number;
  /**
   * The longest wait. If the server asks for a longer one, the call fails at once with its reply.
   *
   * @defaultValue 60,000 (60 s)
   */
  maxDelayMs?: number;
}

function isSafeToRepeat({ document, context }: Operation): boolean {
  return document.kind === 'query' || context?.idempotent === true;
}

function hasCodeOfItsOwn(error: GraphQLErrorJson): boolean {
  const code = readErrorCode(error);
  return code ? !/^INTERNAL/i.test(code) : false;
}

function isPassingFault({ status, errors }: Reply): boolean {
  // A 500 whose error has a code of its own, an expired token for one, is an answer and not a fault.
  if (status === 500) return !errors?.some(hasCodeOfItsOwn);
  return status === 408 || status > 501;
}

function isWorthRepeating(operation: Operation, reply: Reply): boolean {
  if (isRateLimited(reply)) return isSafeToRepeat(operation) || nothingRan(operation.document, reply);
  return isSafeToRepeat(operation) && isPassingFault(reply);
}

/** Only Node says this much: a browser's failed `fetch` looks the same before and after sending. */
function neverConnected({ cause }: NetworkError, { fetchOptions }: Operation): boolean {
  const { code, cause: inner } = Object(cause) as { code?: string; cause?: { code?: string } };
  // `fetch` puts the code a level down, and does not say if a redirect came first, after the request was delivered.
  const mayHaveRedirected = (fetchOptions?.redirect ?? 'follow') === 'follow';
  const ofFirstRequest = code ?? (mayHaveRedirected ? undefined : inner?.code);
  return /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT)$/.test(ofFirstRequest ?? '');
}

/**
 * Sends a query again after a network error, a 408, a passing 5xx or a rate limit, and waits as long as the server
 * asks. A mutation is sent again only if it was refused before it ran, or is marked with
 * `context: { idempotent: true }`.
 *
 * @example
 * ```ts
 * import { retry } from 'graphql-keel/middleware';
 *
 * const api = new Api(url, { middleware: [retry({ retries: 5 })], timeoutMs: 30_000 });
 * ```
 */
export function retry(options?: RetryOptions): Middleware {
  warnOfUnknownOptions('retry()', options, { retries: true, baseDelayMs: true, maxDelayMs: true });
  const { retries, baseDelayMs, maxDelayMs } = mergeOptions(
    { retries: 3, baseDelayMs: 500, maxDelayMs: 60_000 },
    options,
  );
  if (!isCount(retries)) {
    throw new TypeError(
      'retry() was given something other than a count as its retries option. Give a whole number, 0 or more, or leave it out for 3.',
    );
  }

  return async (operation, next) => {
    const isSafe = isSafeToRepeat(operation);
    const earlierReplies: Reply[] = [];
    for (let attempt = 0; attempt < retries; attempt++) {
      const backoff = Math.min(baseDelayMs * 2 ** attempt, maxDelayMs) * (0.5 + Math.random() / 2);
      const delayAfter = (reply: Reply): number | undefined => {
        if (!isWorthRepeating(operation, reply)) return undefined;
        const wait = requestedWait(reply, earlierReplies) ?? backoff;
        earlierReplies.push(reply);
        return wait <= maxDelayMs ? wait : undefined;
      };

      let delay: number | undefined;
      try {
        const response = await next(operation);
        delay = response.errors?.length ? delayAfter(response) : undefined;
        if (delay === undefined || hasSpentStream(operation)) return response;
        response.laterParts?.close();
      } catch (error) {
        if (error instanceof HttpError) delay = delayAfter(error);
        else if (error instanceof NetworkError && (isSafe || neverConnected(error, operation))) delay = backoff;
        if (delay === undefined || hasSpentStream(operation)) throw error;
      }
      await sleep(delay, operation.signal);
    }
    return next(operation);
  };
}
