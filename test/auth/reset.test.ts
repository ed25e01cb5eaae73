import { AuthSession, onSessionReset, SessionResetError, shareReset } from 'graphql-keel';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { deferred, flush, rejection, silence, track, until } from '../support/async.js';
import { controlledClient } from '../support/client.js';

describe('session.reset()', () => {
  it('rejects and cancels authenticated calls in flight, and spares the others', async () => {
    const { api, requests } = controlledClient();
    const converter = vi.fn();
    const [open, mine] = [api.open(), api.makeQuery('{ a }', { authenticated: true, converter })(), api.write()].map(
      track,
    );
    await flush();
    api.session.reset();
    for (const request of requests) await request.succeed();
    expect(open.state).toBe('resolved');
    expect(mine.value).toBeInstanceOf(SessionResetError);
    expect(requests.map(({ init }) => init.signal?.aborted)).toEqual([undefined, undefined, true]);
    expect(converter).not.toHaveBeenCalled();
  });

  it('keeps the old user’s late expiry from starting a refresh', async () => {
    const { api, requests } = controlledClient();
    track(api.read());
    await flush();
    api.session.reset();
    await requests[0].expire();
    expect(api.onTokenExpired).not.toHaveBeenCalled();
    expect(requests).toHaveLength(1);
  });

  it.each(['resolve', 'reject'])(
    'mid-refresh: A’s mutation never goes out, and B is unaffected when A’s hook is to %s',
    async (settle) => {
      const { api, requests, store, startRefresh, finishRefresh } = controlledClient();
      const hook = deferred();
      api.onTokenExpired.mockReturnValueOnce(hook.promise);
      await startRefresh();
      const queued = rejection(api.write({ n: 1 }));
      api.session.reset();
      store.token = 'B';
      expect(await queued).toBeInstanceOf(SessionResetError);
      expect(api.onTokenExpired.mock.calls[0][0].aborted).toBe(true);

      const ofB = track((await startRefresh()).call);
      hook[settle](new Error('late'));
      await flush();
      expect(ofB.state).toBe('pending');
      await finishRefresh('B2');
      expect(requests.map(({ n, token }) => [n, token])).toEqual([
        [0, 'old'],
        [0, 'B'],
        [0, 'B2'],
      ]);
    },
  );

  it('cancels the refresh request, so that A’s new token cannot overwrite B’s', async () => {
    const { api, requests, store, startRefresh } = controlledClient();
    api.onTokenExpired = async () => {
      store.token = (await api.open()).value;
    };
    await startRefresh();
    api.session.reset();
    store.token = 'B';
    await requests[1].reply({ data: { value: 'A2' } });
    expect(store.token).toBe('B');
  });

  it('tells each listener until it is removed, whatever another throws', () => {
    const log = silence();
    const session = new AuthSession();
    const listener = vi.fn();
    onSessionReset(session, () => JSON.parse('{'));
    const stop = onSessionReset(session, listener);
    session.reset();
    stop();
    session.reset();
    expect([listener.mock.calls.length, log.mock.calls.length]).toEqual([1, 2]);
  });
});

describe('shareReset', () => {
  it('resets the sessions that share a name, without an echo', async () => {
    const [first, second, other] = ['shop', 'shop', 'bank'].map((name) => {
      const session = new AuthSession();
      const resets = vi.fn();
      onSessionReset(session, resets);
      onTestFinished(shareReset(session, name));
      return { session, resets };
    });
    const posted = vi.spyOn(BroadcastChannel.prototype, 'postMessage');
    first.session.reset();
    await until(() => expect(second.resets).toHaveBeenCalledOnce());
    expect(posted).toHaveBeenCalledOnce();
    expect(other.resets).not.toHaveBeenCalled();
  });

  it('does nothing without BroadcastChannel', () => {
    vi.stubGlobal('BroadcastChannel', undefined);
    expect(() => shareReset(new AuthSession(), 'shop')()).not.toThrow();
  });
});
