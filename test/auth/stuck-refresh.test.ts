import { AuthSession } from 'graphql-keel';
import { describe, expect, it, vi } from 'vitest';
import { flush, silence, track } from '../support/async.js';
import { controlledClient, isTokenExpired } from '../support/client.js';
import { advance, connectedLive } from '../support/live-client.js';

const never = () => new Promise(() => {});

async function refreshing(hook, options) {
  vi.useFakeTimers();
  const log = silence('warn');
  const setup = controlledClient(options);
  setup.api.onTokenExpired.mockImplementation(() => hook(setup));
  const call = track((await setup.startRefresh()).call);
  return { ...setup, call, warnings: () => log.mock.calls.map(([text]) => text) };
}

const secondReadHangs = () => ({
  authentication: { type: 'headers', isTokenExpired, getAccessToken: vi.fn(never).mockReturnValueOnce('old') },
});

describe('a stuck refresh', () => {
  it.each([
    ['makes an authenticated call', ({ api }) => api.write(), 'onTokenExpired made the mutation Write, which waits'],
    ['makes one, and returns nothing', ({ api }) => void track(api.write()), 'onTokenExpired made the mutation Write'],
    [
      'makes one after an await',
      ({ api }) => Promise.resolve().then(() => api.write()),
      'If it made the mutation Write, that call waits for this very refresh.',
    ],
    [
      'returns nothing',
      () => undefined,
      'onTokenExpired returned no promise, and signalTokenRefreshed() has not been called.',
    ],
    ['resolves with the token unchanged', async () => undefined, 'what getAccessToken gives is still the same'],
    [
      'is behind a lock that is never free',
      never,
      "not been granted the session's lock",
      () => ({ session: new AuthSession({ lock: never }) }),
    ],
    ['is behind a token read that hangs', never, 'getAccessToken has not answered', secondReadHangs],
  ])('says after 2 s, and at its timeout, that the hook %s', async (_case, hook, cause, options) => {
    const { call, warnings } = await refreshing(hook, options?.());
    await advance(1999);
    expect(warnings()).toEqual([]);
    await advance(1);
    expect(warnings()).toEqual([expect.stringContaining(cause)]);
    await advance(28_000);
    expect(warnings()).toHaveLength(1);
    expect(call.value.message).toContain('The token refresh timed out after 30000 ms.');
    expect(call.value.message).toContain(cause);
  });

  it('is not reported again when the next one sticks in the same way', async () => {
    const { startRefresh, warnings, api } = await refreshing(() => undefined);
    await advance(30_000);
    await startRefresh();
    await advance(30_000);
    expect([api.onTokenExpired.mock.calls.length, warnings().length]).toEqual([2, 1]);
  });

  it('is reported when it sticks late', async () => {
    const { warnings } = await refreshing(() => new Promise((resolve) => setTimeout(resolve, 5000)));
    await advance(6999);
    expect(warnings()).toEqual([]);
    await advance(1);
    expect(warnings()).toEqual([expect.stringContaining('still the same')]);
  });

  it('names connectionParams when a socket started it', async () => {
    const log = silence('warn');
    const { live, server } = await connectedLive();
    live.onTokenExpired.mockResolvedValue();
    server.onInit = (socket) => socket.close(4403);
    server.last.close(4403);
    await advance(2100);
    expect(log.mock.calls).toEqual([[expect.stringContaining('what connectionParams gives is still the same')]]);
  });
});

describe('a slow refresh', () => {
  it('draws no warning, and its timeout blames the hook’s promise', async () => {
    const { call, warnings } = await refreshing(never);
    await advance(30_000);
    expect([warnings(), call.value.message]).toEqual([
      [],
      'The token refresh timed out after 30000 ms. The promise of onTokenExpired has not settled.',
    ]);
  });

  it('draws none while its own request is out, though calls queue up, and one once that is over', async () => {
    const { api, requests, warnings } = await refreshing(({ api }) => void api.open());
    track(api.read());
    await advance(10_000);
    expect(warnings()).toEqual([]);
    await requests[1].succeed();
    await flush();
    await advance(2000);
    expect(warnings()).toEqual([expect.stringContaining('returned no promise')]);
  });
});
