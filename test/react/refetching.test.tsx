// @vitest-environment jsdom
import { cacheOf, NormalizedCache, ResultCache, watchQuery } from 'graphql-keel/cache';
import { useMutation, useQuery } from 'graphql-keel/react';
import { LocalGraphQLClient } from 'graphql-keel/testing';
import { describe, expect, it, vi } from 'vitest';
import { mount, settle } from './support.js';

function shop(cache?) {
  let count = 0;
  const api = new LocalGraphQLClient(
    { Count: () => ({ count }), Add: () => ({ add: ++count }), Page: ({ n, size }) => ({ page: [`${n}/${size}`] }) },
    { cache },
  );
  return {
    api,
    count: api.createQuery('query Count { count }'),
    add: api.createMutation('mutation Add($list: Int) { add(list: $list) }'),
    page: api.createQuery('query Page($n: Int, $size: Int) { page(n: $n, size: $size) }'),
    sent: (name) => api.mock.calls.filter((call) => call.name === name).length,
  };
}

describe.each([NormalizedCache, ResultCache])('refetchAfterMutations on %o', (Cache) => {
  async function visit(app, refetchAfterMutations) {
    const list = await mount(() => useQuery(app.count, { refetchAfterMutations }).data);
    const shown = list.current;
    await list.unmount();
    return shown;
  }

  it('takes one mutation that is not in a list', async () => {
    const app = shop(new Cache());
    const hook = await mount(() => [
      useQuery(app.count, { refetchAfterMutations: app.add }).data,
      useMutation(app.add)[0],
    ]);
    await settle(() => hook.current[1]());
    expect(hook.current[0]).toBe(1);
  });

  it('fetches once on mounting if the mutation ran meanwhile', async () => {
    const app = shop(new Cache());
    const form = await mount(() => useMutation(app.add)[0]);
    expect(await visit(app, [app.add])).toBe(0);
    await settle(() => form.current());
    expect([await visit(app, [app.add]), await visit(app, [app.add]), app.sent('Count')]).toEqual([1, 1, 2]);
  });

  it('asks the filter about what it missed, and misses nothing among many', async () => {
    const app = shop(new Cache());
    const trigger = { mutation: app.add, filter: ({ list }) => list === 1 };
    const form = await mount(() => useMutation(app.add)[0]);
    await visit(app, trigger);
    await settle(() => form.current({ variables: { list: 2 } }));
    expect(await visit(app, trigger)).toBe(0);
    await settle(async () => {
      for (const list of [1, ...Array(60).fill(2)]) await form.current({ variables: { list } });
    });
    expect(await visit(app, trigger)).toBe(62);
  });
});

describe('refetch with variables', () => {
  it('lays them over the hook’s, until those change', async () => {
    const { page } = shop();
    const hook = await mount((size) => useQuery(page, { variables: { n: 1, size } }), 10);
    await settle(() => hook.current.refetch({ variables: { n: 2 } }));
    await hook.rerender(10);
    await settle(() => hook.current.refetch());
    expect(hook.current.data).toEqual(['2/10']);
    await hook.rerender(20);
    expect(hook.current.data).toEqual(['1/20']);
  });

  it('follows the cache for the new ones alone', async () => {
    const { api, page } = shop(new ResultCache());
    const hook = await mount(() => useQuery(page, { variables: { n: 1 } }));
    await settle(() => hook.current.refetch({ variables: { n: 2 } }));
    await settle(() => [2, 1].forEach((n) => cacheOf(api).setQueryData(page, { n }, { page: [`set ${n}`] })));
    expect(hook.current.data).toEqual(['set 2']);
  });

  it('joins pages through updateData', async () => {
    const { page } = shop();
    const hook = await mount(() => useQuery(page, { variables: { n: 1, size: 5 } }));
    const updateData = (previous, next) => [...previous, ...next];
    for (const n of [2, 3]) await settle(() => hook.current.refetch({ variables: { n }, updateData }));
    expect(hook.current.data).toEqual(['1/5', '2/5', '3/5']);
  });

  it('resolves with an error if they cannot be sent, and warns if they are not under variables', async () => {
    const warned = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const observer = watchQuery(shop().page);
    expect((await observer.refetch({ variables: { n: NaN } })).error.message).toMatch(/variables\.n is NaN/);
    await observer.refetch(new Event('click'));
    expect(warned).not.toHaveBeenCalled();
    await observer.refetch({ n: 2 });
    expect(warned.mock.calls).toEqual([[expect.stringContaining('refetch ignored part of its argument.')]]);
  });
});

it('a hook sends the variables that it was rendered with, whatever becomes of them', async () => {
  const { api, page } = shop();
  const variables = { n: 1, size: new Date(0) };
  const hook = await mount(() => useQuery(page, { variables }).refetch);
  variables.n = 2;
  variables.size.setTime(1000);
  await settle(() => void hook.current());
  expect(api.mock.calls[1].variables).toEqual({ n: 1, size: '1970-01-01T00:00:00.000Z' });
});

describe('as the page comes and goes', () => {
  const fire = (type) => window.dispatchEvent(new Event(type));
  function setVisibility(state) {
    vi.spyOn(document, 'visibilityState', 'get').mockReturnValue(state);
    document.dispatchEvent(new Event('visibilitychange'));
  }

  it.each([
    [{}, [1, 1, 1, 1]],
    [{ refetchOnFocus: true }, [1, 2, 3, 3]],
    [{ refetchOnReconnect: true }, [1, 1, 1, 2]],
  ])(
    'a query with %o has made %o requests after hiding, showing, focus and reconnecting',
    async (options, expected) => {
      const { count, sent } = shop();
      const hook = await mount(() => useQuery(count, options));
      const events = [
        () => setVisibility('hidden'),
        () => (setVisibility('visible'), fire('focus')),
        () => fire('focus'),
        () => fire('online'),
      ];
      const counts = [];
      for (const event of events) counts.push((await settle(event), sent('Count')));
      await hook.unmount();
      for (const event of events) await settle(event);
      expect([counts, sent('Count')]).toEqual([expected, expected[3]]);
    },
  );

  it('an option that is turned on later takes effect', async () => {
    const { count, sent } = shop();
    const hook = await mount((refetchOnFocus) => useQuery(count, { refetchOnFocus }), false);
    await hook.rerender(true);
    await settle(() => fire('focus'));
    expect(sent('Count')).toBe(2);
  });

  it.each([
    [true, [1, 2, 3]],
    [false, [4, 4, 5]],
  ])('with pausePollingWhenHidden %s, polls are %o when hidden, shown and later', async (pause, expected) => {
    vi.useFakeTimers();
    const { count, sent } = shop();
    await mount(() => useQuery(count, { pollMs: 100, pausePollingWhenHidden: pause }));
    const steps = [
      () => (setVisibility('hidden'), vi.advanceTimersByTimeAsync(350)),
      () => setVisibility('visible'),
      () => vi.advanceTimersByTimeAsync(110),
    ];
    const counts = [];
    for (const step of steps) counts.push((await settle(step), sent('Count')));
    expect(counts).toEqual(expected);
  });
});
