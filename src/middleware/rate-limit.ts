import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import { readErrorCode } from '../errors/map-error.js';
import type { OperationResponse } from '../operation/operation.js';

export type Reply = Pick<OperationResponse, 'status' | 'headers' | 'errors' | 'extensions' | 'data'>;

/** Shopify's account of its leaky bucket. */
interface QueryCost {
  requestedQueryCost?: number;
  throttleStatus?: { currentlyAvailable?: number; restoreRate?: number };
}

function isThrottle(error: GraphQLErrorJson): boolean {
  return /^(THROTTLED|RATE_LIMITED)$/.test(readErrorCode(error) ?? '') || error.message === 'Throttled';
}

export function isRateLimited({ status, headers, errors }: Reply): boolean {
  return (
    status === 429 ||
    // GitHub also answers 403 for a rate limit, which only the headers tell from a refusal.
    (status === 403 && (headers.has('retry-after') || headers.get('x-ratelimit-remaining') === '0')) ||
    !!errors?.some(isThrottle)
  );
}

/** How long the server has asked us to wait, in milliseconds, if it has said. */
export function requestedWait(reply: Reply): number | undefined {
  const { headers } = reply;
  // Points in time are by the server's clock, which may not agree with ours.
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  const retryAfter = headers.get('retry-after') ?? '';
  const reset = Number(headers.get('x-ratelimit-reset'));
  const { requestedQueryCost = NaN, throttleStatus } = (reply.extensions?.cost ?? {}) as QueryCost;
  const { currentlyAvailable = NaN, restoreRate = NaN } = throttleStatus ?? {};

  const waits = [
    /^\d+(\.\d+)?s?$/.test(retryAfter) ? parseFloat(retryAfter) * 1000 : NaN,
    // `Date.parse` finds a date in almost any text with a number in it.
    /\d\d:\d\d:\d\d/.test(retryAfter) ? Date.parse(retryAfter) - now : NaN,
    // These two come with every reply, and matter only when the limit is what refused this one.
    ...(isRateLimited(reply)
      ? [
          // GitHub gives a time, in seconds since 1970. Some others give a number of seconds.
          reset > 0 ? reset * 1000 - (reset > 1e9 ? now : 0) : NaN,
          ((requestedQueryCost - currentlyAvailable) / restoreRate) * 1000,
        ]
      : []),
  ];
  const wait = waits.find((ms) => !Number.isNaN(ms));
  return wait && Math.max(wait, 0);
}
