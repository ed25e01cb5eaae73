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
  if (status === 429) return true;
  // GitHub also answers 403 for a rate limit, which only the headers tell from a refusal.
  if (status === 403 && (headers.has('retry-after') || headers.get('x-ratelimit-remaining') === '0')) return true;
  return errors?.some(isThrottle) ?? false;
}

/** Points in time are by the server's clock, which may not agree with ours. */
function serverTime(headers: Headers): number {
  return Date.parse(headers.get('date') ?? '') || Date.now();
}

function waitByRetryAfter({ headers }: Reply): number | undefined {
  const retryAfter = headers.get('retry-after') ?? '';
  const isSeconds = /^\d+(\.\d+)?s?$/.test(retryAfter);
  if (isSeconds) return parseFloat(retryAfter) * 1000;
  // `Date.parse` finds a date in almost any text with a number in it.
  const isDate = /\d\d:\d\d:\d\d/.test(retryAfter) && !Number.isNaN(Date.parse(retryAfter));
  return isDate ? Date.parse(retryAfter) - serverTime(headers) : undefined;
}

function waitByResetHeader({ headers }: Reply): number | undefined {
  const seconds = Number(headers.get('x-ratelimit-reset'));
  // GitHub gives a time, in seconds since 1970. Some others give a number of seconds.
  const isPointInTime = seconds > 1e9;
  if (isPointInTime) return seconds * 1000 - serverTime(headers);
  return seconds > 0 ? seconds * 1000 : undefined;
}

function waitByQueryCost({ extensions }: Reply): number | undefined {
  const { requestedQueryCost, throttleStatus } = (extensions?.cost ?? {}) as QueryCost;
  const shortfall = Number(requestedQueryCost) - Number(throttleStatus?.currentlyAvailable);
  const seconds = shortfall / Number(throttleStatus?.restoreRate);
  return Number.isNaN(seconds) ? undefined : seconds * 1000;
}

/** How long the server has asked us to wait, in milliseconds, if it has said. */
export function requestedWait(reply: Reply): number | undefined {
  let wait = waitByRetryAfter(reply);
  // These two come with every reply, and matter only when the limit is what refused this one.
  if (isRateLimited(reply)) wait ??= waitByResetHeader(reply) ?? waitByQueryCost(reply);
  return wait === undefined ? undefined : Math.max(wait, 0);
}
