import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import { readErrorCode } from '../errors/map-error.js';
import type { OperationResponse } from '../operation/operation.js';
import { parseHttpDate } from './http-date.js';

/** A GraphQL response, or an `HttpError`, which has the start of its text as `body`. */
export type Reply = Pick<OperationResponse, 'status' | 'headers' | 'errors' | 'extensions' | 'data'> & {
  readonly body?: string;
};

/** GitHub's least wait after a secondary limit that names none. */
const SECONDARY_LIMIT_WAIT_MS = 60_000;

/** Shopify's account of its leaky bucket. */
interface QueryCost {
  requestedQueryCost?: number;
  throttleStatus?: { currentlyAvailable?: number; restoreRate?: number };
}

function isThrottle(error: GraphQLErrorJson): boolean {
  return /^(THROTTLED|RATE_LIMIT(ED)?)$/.test(readErrorCode(error) ?? '') || error.message === 'Throttled';
}

function budgetIsSpent({ headers }: Reply): boolean {
  return headers.get('x-ratelimit-remaining') === '0';
}

/** The request that spends the last point also reports none left, and may have failed for a reason of its own. */
function isPrimaryLimit(reply: Reply): boolean {
  if (!budgetIsSpent(reply)) return false;
  const { status, data, errors = [] } = reply;
  const isUnexplained = (error: GraphQLErrorJson): boolean =>
    status === 200 && data === undefined && !error.path?.length && readErrorCode(error) === undefined;
  return status === 403 || errors.some((error) => /rate limit/i.test(error.message) || isUnexplained(error));
}

/** GitHub's limit on bursts. It may have no header and no code, so that only its message tells it from a refusal. */
function isSecondaryLimit({ errors = [], body = '' }: Reply): boolean {
  const texts = [body, ...errors.map(({ message }) => message)];
  return texts.some((text) => /secondary rate limit|abuse detection mechanism/i.test(text));
}

export function isRateLimited(reply: Reply): boolean {
  const { status, headers, errors = [] } = reply;
  // With `Retry-After`, these two refusals hold only for now.
  const isRefusedForNow = (status === 403 || status === 413) && headers.has('retry-after');
  if (status === 429 || isRefusedForNow) return true;
  return errors.some(isThrottle) || isPrimaryLimit(reply) || isSecondaryLimit(reply);
}

/** Points in time are by the server's clock, which may not agree with ours. */
function serverTime(headers: Headers): number {
  return parseHttpDate(headers.get('date') ?? '') ?? Date.now();
}

function waitByRetryAfter({ headers }: Reply): number | undefined {
  // Node's `fetch` keeps the space after a value, and a header that a proxy has repeated comes as a list.
  const retryAfter = (headers.get('retry-after') ?? '').trim().replace(/^(.+?)(, \1)+$/, '$1');
  const isSeconds = /^\d+(\.\d+)?s?$/.test(retryAfter);
  if (isSeconds) return parseFloat(retryAfter) * 1000;
  const date = parseHttpDate(retryAfter);
  return date === undefined ? undefined : date - serverTime(headers);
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

function waitAfterSecondaryLimit(reply: Reply, earlierSecondaryLimits: number): number {
  // The reset header is about the hourly budget, which a burst need not have spent.
  const untilReset = budgetIsSpent(reply) ? waitByResetHeader(reply) : undefined;
  const named = [waitByRetryAfter(reply), untilReset].filter((wait) => wait !== undefined);
  return named.length > 0 ? Math.max(...named, 0) : SECONDARY_LIMIT_WAIT_MS * 2 ** earlierSecondaryLimits;
}

/** How long the server has asked us to wait, in milliseconds, if it has said. `earlier` are the call's earlier replies. */
export function requestedWait(reply: Reply, earlier: readonly Reply[]): number | undefined {
  if (isSecondaryLimit(reply)) return waitAfterSecondaryLimit(reply, earlier.filter(isSecondaryLimit).length);
  let wait = waitByRetryAfter(reply);
  // These two come with every reply, and matter only when the limit is what refused this one.
  if (isRateLimited(reply)) wait ??= waitByResetHeader(reply) ?? waitByQueryCost(reply);
  return wait === undefined ? undefined : Math.max(wait, 0);
}
