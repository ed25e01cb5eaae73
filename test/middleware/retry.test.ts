import { HttpError, NetworkError, SessionResetError, TimeoutError } from 'graphql-keel';
import { retry } from 'graphql-keel/middleware';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { flush, rejection, track } from '../support/async.js';
import { controlledClient, EXPIRED, TestClient } from '../support/client.js';
import { closedAddress, scriptedServer } from '../support/http-server.js';
import { advance } from '../support/live-client.js';
import { transports } from '../support/transports.js';

const NOW = Date.UTC(2030, 0, 1);
const SHOPIFY = {
  errors: [{ message: 'Throttled', extensions: { code: 'THROTTLED' } }],
  extensions: {
    cost: {
      requestedQueryCost: 200,
      throttleStatus: { maximumAvailable: 1000, currentlyAvailable: 50, restoreRate: 50 },
    },
  },
};
const GITHUB = { errors: [{ type: 'RATE_LIMITED', message: 'API rate limit exceeded' }] };
const SECONDARY = { message: 'You have exceeded a secondary rate limit. Please wait a few minutes.' };

const budget = (remaining, resetInSeconds) => ({
  'x-ratelimit-remaining': String(remaining),
  'x-ratelimit-reset': String(NOW / 1000 + resetInSeconds),
});

function retrying(options) {
  vi.useFakeTimers({ now: NOW });
  vi.spyOn(Math, 'random').mockReturnValue(1);
  return controlledClient({ middleware: [retry(options)] });
}

/** How long after this reply the call is sent again, or `undefined` if it ends instead. */
async function delayAfter(reply, method = 'read', callOptions) {
  const { api, requests } = retrying();
  const call = track(api[method]({}, callOptions));
  await flush();
  await requests[0].reply(...reply);
  if (call.state !== 'pending') return undefined;
  await vi.advanceTimersToNextTimerAsync();
  expect(requests).toHaveLength(2);
  return Date.now() - NOW;
}

describe('a query', () => {
  it('backs off, doubling, and ends with the last error', async () => {
    const { api, requests } = retrying();
    const call = rejection(api.open());
    await flush();
    for (const delay of [500, 1000, 2000]) {
      const sent = requests.length;
      await requests.at(-1).fail();
      await advance(delay - 1);
      expect(requests).toHaveLength(sent);
      await advance(1);
    }
    await requests[3].reply('', 503);
    expect([(await call).status, vi.getTimerCount()]).toEqual([503, 0]);
  });

  it('jitters its backoff down to half', async () => {
    const { api, requests } = retrying({ baseDelayMs: 100 });
    Math.random.mockReturnValue(0);
    void api.open();
    await flush();
    await requests[0].fail();
    await advance(49);
    expect(requests).toHaveLength(1);
    await advance(1);
    expect(requests).toHaveLength(2);
  });

  it.each([
    ['2', 2000],
    ['0', 0],
    ['1s', 1000],
    ['2, 2', 2000],
    [new Date(NOW + 7000).toUTCString(), 7000],
    [new Date(NOW - 7000).toUTCString(), 0],
    ['soon 5', 500],
    ['-1', 500],
    ['31536000', undefined],
  ])('with Retry-After %j waits %s ms', async (value, delay) => {
    expect(await delayAfter(['', 429, { 'retry-after': value }])).toBe(delay);
  });

  const inAnHour = new Date(NOW + 3_600_000).toUTCString();
  it.each([
    ['Shopify’s throttling', [SHOPIFY], 3000],
    ['GitHub’s rate limit', [GITHUB, 200, { 'x-ratelimit-reset': String(NOW / 1000 + 9) }], 9000],
    [
      'GitHub’s rate limit, by a clock an hour off',
      [GITHUB, 200, { 'x-ratelimit-reset': String(NOW / 1000 + 3609), date: inAnHour }],
      9000,
    ],
    ['GitHub’s secondary limit', [{ message: 'Slow down' }, 403, { 'retry-after': '60' }], 60_000],
    ['a 502 that also carries rate-limit headers', ['', 502, { 'x-ratelimit-reset': String(NOW / 1000 + 3000) }], 500],
    ['an internal error', [{ errors: [{ message: 'Oops', extensions: { code: 'INTERNAL_SERVER_ERROR' } }] }, 500], 500],
    ['a 403', ['', 403], undefined],
    ['a 501', ['', 501], undefined],
    ['a page on 200', ['<html>'], undefined],
    ['an error on 200', [{ errors: [{ message: 'No' }] }], undefined],
  ])('after %s', async (_case, reply, delay) => {
    expect(await delayAfter(reply)).toBe(delay);
  });

  it.each([
    ['Tue, 01 Jan 2030 00:00:07 GMT', undefined, 7000],
    ['Tuesday, 01-Jan-30 00:00:07 GMT', undefined, 7000],
    ['Tue Jan  1 00:00:07 2030', undefined, 7000],
    ['2030-01-01T00:00:07Z', undefined, 7000],
    ['Tue, 01 Jan 2030 00:00:60 GMT', undefined, 60_000],
    ['Wednesday, 01-Jan-70 00:00:00 GMT', undefined, undefined],
    ['Sunday, 06-Nov-94 08:49:37 GMT', undefined, 0],
    ['Sun Nov  6 08:49:37 1994', 'Sun, 06 Nov 1994 08:49:30 GMT', 7000],
    ['Sat, 15 Jun 2030 12:00:07 GMT', 'Sat Jun 15 12:00:00 2030', 7000],
  ])('in any time zone, with Retry-After %j and Date %j waits %s ms', async (value, date, delay) => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    onTestFinished(() => vi.unstubAllEnvs());
    expect(await delayAfter(['', 503, { 'retry-after': value, ...(date && { date }) }])).toBe(delay);
  });

  const notFound = { data: { value: null }, errors: [{ type: 'NOT_FOUND', path: ['value'], message: 'No' }] };
  it.each([
    ['a spent budget of the type RATE_LIMIT', [{ errors: [{ type: 'RATE_LIMIT' }] }, 200, budget(0, 9)], 9000],
    ['a spent budget whose error has no type', [{ errors: [{ message: 'No' }] }, 200, budget(0, 9)], 9000],
    ['an error of its own that took the last point', [notFound, 200, budget(0, 9)], undefined],
    ['a secondary limit on 403 that names no wait', [SECONDARY, 403, budget(4000, 3000)], 60_000],
    ['a secondary limit on 200 that names no wait', [{ errors: [SECONDARY] }, 200, budget(4000, 9)], 60_000],
    ['a secondary limit on 200 with Retry-After', [{ errors: [SECONDARY] }, 200, { 'retry-after': '5' }], 5000],
    ['a secondary limit and a spent budget', [SECONDARY, 403, { ...budget(0, 9), 'retry-after': '5' }], 9000],
    ['a 403 with budget left', [{ message: 'Resource not accessible' }, 403, budget(4000, 9)], undefined],
    ['a 413 that holds only for now', ['', 413, { 'retry-after': '5' }], 5000],
  ])('after %s', async (_case, reply, delay) => {
    expect(await delayAfter(reply)).toBe(delay);
  });

  it('waits twice as long after each further secondary limit', async () => {
    const { api, requests } = retrying({ maxDelayMs: 3_600_000 });
    track(api.open());
    await flush();
    const sentAt = [];
    for (const status of [502, 403, 403]) {
      await requests.at(-1).reply(status === 403 ? SECONDARY : '', status);
      await vi.advanceTimersToNextTimerAsync();
      sentAt.push(Date.now() - NOW);
    }
    expect(sentAt).toEqual([500, 60_500, 180_500]);
  });

  it('leaves an expiry on 500 to the refresh', async () => {
    const { api, requests } = retrying();
    track(api.read());
    await flush();
    await requests[0].reply({ errors: [EXPIRED] }, 500);
    expect(api.onTokenExpired).toHaveBeenCalledOnce();
  });
});

describe('a mutation', () => {
  it.each([
    ['a 429', ['', 429], 500],
    ['throttling before it ran', [SHOPIFY], 3000],
    [
      'throttling of a nested field',
      [{ data: null, errors: [{ ...GITHUB.errors[0], path: ['write', 'id'] }] }],
      undefined,
    ],
    ['a secondary limit', [SECONDARY, 403], 60_000],
    ['a 503', ['', 503, { 'retry-after': '1' }], undefined],
  ])('after %s', async (_case, reply, delay) => {
    expect(await delayAfter(reply, 'write')).toBe(delay);
  });

  it('is retried like a query when marked idempotent', async () => {
    expect(await delayAfter(['', 504], 'write', { context: { idempotent: true } })).toBe(500);
  });
});

describe.each(transports)('over %s', (_name, transport) => {
  it.each([
    ['answers 504', () => ({ status: 504 }), HttpError],
    ['drops the socket', (_request, response) => void response.destroy(), NetworkError],
  ])('when the gateway %s, a query is retried and a mutation is not', async (_case, answer, Class) => {
    const { url, requests } = await scriptedServer(answer);
    const api = new TestClient(url, { ...transport(), middleware: [retry({ retries: 2, baseDelayMs: 0 })] });
    await expect(api.request('mutation M { pay }')).rejects.toThrow(Class);
    await expect(api.request('query Q { balance }')).rejects.toThrow(Class);
    expect(requests.map(({ body }) => body.operationName)).toEqual(['M', 'Q', 'Q', 'Q']);
  });

  it('a mutation that was delivered, and redirected to a closed port, is not retried', async () => {
    const location = `http://${await closedAddress()}/`;
    const { url, requests } = await scriptedServer(() => ({ status: 303, headers: { location } }));
    const api = new TestClient(url, { ...transport(), middleware: [retry({ baseDelayMs: 0 })] });
    await expect(api.request('mutation { pay }')).rejects.toThrow(NetworkError);
    expect(requests).toHaveLength(1);
  });

  it('a mutation whose connection was refused is retried', async () => {
    const count = vi.fn((operation, next) => next(operation));
    const api = new TestClient(`http://${await closedAddress()}`, {
      ...transport(),
      fetchOptions: { redirect: 'error' },
      middleware: [retry({ retries: 1, baseDelayMs: 0 }), count],
    });
    await expect(api.request('mutation { pay }')).rejects.toThrow(NetworkError);
    expect(count).toHaveBeenCalledTimes(2);
  });
});

it.each([
  ['an abort', ({ controller }) => controller.abort(), DOMException],
  ['a timeout', () => advance(100), TimeoutError],
  ['a reset', ({ api }) => api.session.reset(), SessionResetError],
])('%s ends the wait', async (_case, end, Class) => {
  const { api, requests } = retrying();
  const controller = new AbortController();
  const call = rejection(api.read({}, { signal: controller.signal, timeoutMs: 100 }));
  await flush();
  await requests[0].fail();
  await end({ api, controller });
  expect(await call).toBeInstanceOf(Class);
  expect([vi.getTimerCount(), requests.length]).toEqual([0, 1]);
});

it('refuses bad options', () => {
  expect(() => retry({ retries: 1.5 })).toThrow('retries option. Give a whole number');
  expect(() => retry({ maxDelayMs: -1 })).toThrow('The option maxDelayMs is -1.');
});

it('heeds a Retry-After that has a space after it on the wire', async () => {
  vi.useRealTimers();
  const { url, requests } = await scriptedServer(() => ({ status: 503, headers: { 'retry-after': '3600 ' } }));
  await expect(new TestClient(url, { middleware: [retry({ baseDelayMs: 0 })] }).open()).rejects.toThrow('HTTP 503');
  expect(requests).toHaveLength(1);
});
