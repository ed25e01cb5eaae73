// @vitest-environment jsdom
import { SubscriptionClientContext, useConnectionState, useSubscription } from 'graphql-keel/react';
import { graphQLError, mockSubscriptionServer } from 'graphql-keel/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { CHANGED, TestLive } from '../support/live-client.js';
import { mount, settle } from './support.js';

async function connected() {
  const server = mockSubscriptionServer();
  const sent = vi.spyOn(server.wsImpl.prototype, 'send');
  const live = new TestLive({ host: 'ws://mock.test', wsImpl: server.wsImpl });
  onTestFinished(() => live.disconnect());
  live.signalReady();
  await live.connect();
  await live.whenConnected();
  const frames = () => sent.mock.calls.slice(1).map(([text]) => JSON.parse(text).type);
  return {
    server,
    live,
    frames,
    emit: (changed, id) => settle(() => server.emit('Changed', { changed }, id && { id })),
  };
}

describe('useSubscription', () => {
  it('holds one wire subscription under StrictMode and fresh options, and none after unmounting', async () => {
    const { live, frames, emit } = await connected();
    const hook = await mount(() => useSubscription(live.changed, { variables: { id: 'a' } }));
    await emit(1);
    await hook.rerender();
    expect([hook.current.data, frames()]).toEqual([1, ['subscribe']]);
    await hook.unmount();
    expect(frames()).toEqual(['subscribe', 'complete']);
  });

  it('ends the old subscription when variables change, and drops its late events', async () => {
    const { live, server, emit } = await connected();
    const hook = await mount((id) => [id, useSubscription(live.changed, { variables: { id }, skip: !id }).data], 'a');
    await emit('of a');
    const changing = hook.rerender('b');
    server.emit('Changed', { changed: 'late' }, { id: 'a' });
    await changing;
    expect([hook.current, server.subscriptions.length]).toEqual([['b', undefined], 1]);
    await emit('of b', 'b');
    expect(hook.current).toEqual(['b', 'of b']);
    await hook.rerender('');
    expect([server.subscriptions, hook.renders.filter(([id, data]) => data && data !== `of ${id}`)]).toEqual([[], []]);
  });

  it('gives every event to the newest onData, without rendering', async () => {
    const { live, emit } = await connected();
    const seen = [];
    const hook = await mount(
      (label) => useSubscription(live.changed, { onData: (event) => seen.push(label + event) }),
      'first ',
    );
    await hook.rerender('second ');
    const { length } = hook.renders;
    await emit(1);
    expect([seen, hook.renders.length]).toEqual([['second 1'], length]);
  });

  it('takes a document and the context’s client, shares it, and shows an error beside the last data', async () => {
    const { live, server, emit, frames } = await connected();
    const Provider = ({ children }) => (
      <SubscriptionClientContext.Provider value={live}>{children}</SubscriptionClientContext.Provider>
    );
    const hook = await mount(() => [useSubscription(CHANGED), useSubscription(CHANGED)], undefined, Provider);
    await emit(1);
    await settle(() => server.fail('Changed', graphQLError('FORBIDDEN')));
    expect([hook.current, frames()]).toMatchObject([
      Array(2).fill({ data: { changed: 1 }, error: { code: 'FORBIDDEN' } }),
      ['subscribe'],
    ]);
  });

  it('drops the old user’s event on a reset, and listens again for the next', async () => {
    const { live, emit } = await connected();
    const hook = await mount(() => [useSubscription(live.changed), useConnectionState(live)]);
    await emit('for A');
    await settle(live.session.reset);
    expect(hook.current).toEqual([{}, 'disconnected']);
    await settle(() => live.connect());
    await emit('for B');
    expect(hook.current).toEqual([{ data: 'for B' }, 'connected']);
  });
});

describe('useSubscription’s onComplete', () => {
  it.each([
    ['an SDK’s subscription', (live) => live.changed, 1],
    ['a document', () => CHANGED, { changed: 1 }],
  ])('tells the newest one that the server has completed %s, and keeps the data', async (_kind, sourceOf, data) => {
    const { live, server, emit } = await connected();
    const warned = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const heard = [];
    const hook = await mount(
      (label) => useSubscription(sourceOf(live), { client: live, onComplete: () => heard.push(label) }),
      'first',
    );
    await hook.rerender('second');
    await emit(1);
    await settle(() => server.complete('Changed'));
    expect([heard, hook.current, warned.mock.calls]).toEqual([['second'], { data }, []]);
  });

  it('is called when disconnect() ends the subscription', async () => {
    const { live } = await connected();
    const onComplete = vi.fn();
    await mount(() => useSubscription(live.changed, { onComplete }));
    await settle(() => live.disconnect());
    expect(onComplete.mock.calls).toEqual([[]]);
  });

  it('is not called for new variables, a reset or unmounting', async () => {
    const { live } = await connected();
    const onComplete = vi.fn();
    const hook = await mount((id) => useSubscription(live.changed, { variables: { id }, onComplete }), 'a');
    await hook.rerender('b');
    await settle(live.session.reset);
    await hook.unmount();
    expect(onComplete.mock.calls).toEqual([]);
  });

  it('is named by the warning about a completion that nobody hears', async () => {
    const { live, server } = await connected();
    const warned = vi.spyOn(console, 'warn').mockImplementation(() => {});
    await mount(() => useSubscription(live.changed));
    await settle(() => server.complete('Changed'));
    expect(warned.mock.calls).toEqual([[expect.stringContaining('give onComplete to listen or useSubscription')]]);
  });
});

describe('useSubscription’s settings for a document', () => {
  it('sends its extensions, and shares only with hooks whose settings are equal', async () => {
    const { live, server } = await connected();
    const sent = server.wsImpl.prototype.send;
    const useTagged = (tag) => useSubscription(CHANGED, { client: live, extensions: { tag } });
    await mount(() => ['a', 'a', 'b'].map(useTagged));
    const extensions = sent.mock.calls.slice(1).map(([text]) => JSON.parse(text).payload.extensions);
    expect(extensions).toEqual([{ tag: 'a' }, { tag: 'b' }]);
  });

  it.each([
    ['latest', 'first', 1],
    ['live', undefined, 1],
    ['none', undefined, 2],
  ])('with sharing %s, a later hook starts with %s', async (sharing, expected, onTheWire) => {
    const { live, server, emit } = await connected();
    const useChanged = () => useSubscription(CHANGED, { client: live, sharing }).data?.changed;
    await mount(useChanged);
    await emit('first');
    const later = await mount(useChanged);
    expect([later.current, server.subscriptions.length]).toEqual([expected, onTheWire]);
  });

  it('asks the newest restart, and no other hook’s', async () => {
    const { live, server } = await connected();
    const asked = [];
    const restartOf = (label) => () => (asked.push(label), true);
    const hook = await mount(
      (label) => [
        useSubscription(CHANGED, { client: live, restart: restartOf(label) }).error?.code,
        useSubscription(CHANGED, { client: live }).error?.code,
      ],
      'first',
    );
    await hook.rerender('second');
    await settle(() => server.fail('Changed', graphQLError('DOWN')));
    expect([asked, hook.current[1]]).toEqual([['second'], 'DOWN']);
  });

  it('defines nothing more for each mount of a hook with an inline function', async () => {
    const { live } = await connected();
    const define = vi.spyOn(live, 'makeSubscription');
    for (let count = 0; count < 5; count++) {
      const hook = await mount(() => useSubscription(CHANGED, { client: live, restart: () => true }));
      await hook.unmount();
    }
    expect(define).toHaveBeenCalledTimes(1);
  });

  it('warns once that an SDK’s subscription does not take them', async () => {
    const { live } = await connected();
    const warned = vi.spyOn(console, 'warn').mockImplementation(() => {});
    await mount(() => useSubscription(live.changed, { sharing: 'latest' }));
    expect(warned.mock.calls).toEqual([
      [expect.stringContaining('useSubscription ignores sharing for the subscription')],
    ]);
  });
});
