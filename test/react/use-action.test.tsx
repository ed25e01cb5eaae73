// @vitest-environment jsdom
import { fireEvent, render } from '@testing-library/react';
import { NormalizedCache } from 'graphql-keel/cache';
import { useManualQuery, useMutation, useQuery } from 'graphql-keel/react';
import { graphQLError, LocalGraphQLClient } from 'graphql-keel/testing';
import { useEffect, useRef } from 'react';
import { describe, expect, it, vi } from 'vitest';
import { controlledClient } from '../support/client.js';
import { mount, settle } from './support.js';

describe('useMutation', () => {
  it('merges options from its definition and its call, and calls the newest callback', async () => {
    const { api, requests } = controlledClient();
    const onSuccess = vi.fn();
    const hook = await mount(
      (n) => useMutation(api.write, { variables: { n, a: 1 }, onSuccess: (...args) => onSuccess(n, ...args) }),
      0,
    );
    const [run] = hook.current;
    await hook.rerender(1);
    let outcome;
    await settle(() => void (outcome = run({ variables: { a: 2 }, headers: { 'x-a': 'b' } })));
    expect([hook.current[0], hook.current[1].loading, requests[0].init.headers['x-a']]).toEqual([run, true, 'b']);
    await settle(requests[0].succeed);
    expect([hook.current[1], await outcome]).toMatchObject(Array(2).fill({ data: { value: 1 }, loading: false }));
    expect(onSuccess.mock.calls).toEqual([[1, { value: 1 }, { n: 1, a: 2 }]]);
    await settle(hook.current[2]);
    expect(hook.current[1]).toEqual({ loading: false, cacheHit: false });
  });

  it('keeps the null that a converter makes of partial data', async () => {
    const api = new LocalGraphQLClient({ Pay: { pay: graphQLError('DECLINED') } });
    const pay = api.createMutation('mutation Pay { pay }');
    const hook = await mount(() => useMutation(pay));
    await settle(() => hook.current[0]());
    expect(hook.current[1]).toMatchObject({ data: null, error: { code: 'DECLINED' } });
  });

  it('works as an event handler, with a failure in its state and no rejection', async () => {
    const api = new LocalGraphQLClient({ Pay: { pay: graphQLError('DECLINED'), partial: 1 } });
    const onError = vi.fn();
    function Pay() {
      const [pay, { error, data }] = useMutation('mutation Pay { pay partial }', { client: api, onError });
      return <button onClick={pay}>{error ? `${error.code} ${data.partial}` : 'Pay'}</button>;
    }
    const { container } = render(<Pay />);
    await settle(() => fireEvent.click(container.firstChild));
    expect([container.textContent, api.mock.calls[0].variables, onError.mock.calls.length]).toEqual([
      'DECLINED 1',
      {},
      1,
    ]);
  });

  it('shows the latest run, and lets every run finish, also after unmounting', async () => {
    const { api, requests } = controlledClient();
    const onSuccess = vi.fn();
    const hook = await mount(() => useMutation(api.write, { onSuccess }));
    for (const n of [1, 2, 3]) await settle(() => void hook.current[0]({ variables: { n } }));
    await settle(requests[2].succeed);
    await settle(requests[0].succeed);
    expect(hook.current[1].data).toEqual({ value: 3 });
    await hook.unmount();
    await requests[1].succeed();
    expect(onSuccess).toHaveBeenCalledTimes(3);
  });

  it('shows a run from a mount effect under StrictMode, and forgets it on a reset', async () => {
    const api = new LocalGraphQLClient({ Upload: ({ file }) => ({ size: file.size }) });
    const hook = await mount(() => {
      const [run, state] = useMutation('mutation Upload($file: Upload) { size(file: $file) }', { client: api });
      const started = useRef();
      useEffect(() => void (started.current ??= run({ variables: { file: new Blob(['abc']) } })), []);
      return state.data;
    });
    expect(hook.current).toEqual({ size: 3 });
    await settle(api.session.reset);
    expect(hook.current).toBeUndefined();
  });

  it('shows optimistic data in a query until it fails', async () => {
    const cache = new NormalizedCache();
    const { api, requests } = controlledClient({ cache });
    const me = (name) => ({ me: { __typename: 'User', id: 1, name } });
    cache.setQueryData('{ me { id name } }', {}, me('old'));
    const hook = await mount(() => [
      useQuery('{ me { name } }', { client: api }).data.me.name,
      useMutation('mutation { me { id name } }', { client: api })[0],
    ]);
    await settle(() => void hook.current[1]({ optimisticData: me('guess') }));
    expect(hook.current[0]).toBe('guess');
    await settle(requests[0].fail);
    expect(hook.current[0]).toBe('old');
  });
});

it('useMutation changes a list through update, and a refusal brings the row back', async () => {
  const cache = new NormalizedCache();
  const { api, requests } = controlledClient({ cache });
  cache.setQueryData('{ rows }', {}, { rows: ['a', 'b'] });
  const update = (store, { remove }) =>
    store.setQueryData('{ rows }', {}, ({ rows }) => ({ rows: rows.filter((row) => row !== remove) }));
  const hook = await mount(() => [
    useQuery('{ rows }', { client: api }).data.rows,
    useMutation('mutation { remove }', { client: api, update })[0],
  ]);
  await settle(() => void hook.current[1]({ optimisticData: { remove: 'a' } }));
  expect(hook.current[0]).toEqual(['b']);
  await settle(requests[0].fail);
  expect(hook.current[0]).toEqual(['a', 'b']);
});

describe('useManualQuery', () => {
  it('waits to be run, aborts a run that is overtaken or unmounted, and tells a cache hit', async () => {
    const { api, requests } = controlledClient({ cache: new NormalizedCache() });
    const onError = vi.fn();
    const hook = await mount(() => useManualQuery(api.read, { onError }));
    const run = (n) => settle(() => void hook.current[0]({ variables: { n } }));
    expect(requests).toEqual([]);
    await run(1);
    await run(2);
    await settle(requests[1].succeed);
    expect(hook.current[1]).toMatchObject({ data: { value: 2 }, cacheHit: false });
    await run(2);
    expect(hook.current[1]).toMatchObject({ data: { value: 2 }, cacheHit: true });
    await run(3);
    await hook.unmount();
    expect([requests.map(({ init }) => init.signal.aborted), onError.mock.calls]).toEqual([[true, false, true], []]);
  });
});

describe('run', () => {
  const BOTH = 'mutation Erase { erase } mutation Keep { keep }';
  const eraser = () => new LocalGraphQLClient({ Erase: { erase: 1 }, Keep: { keep: 1 } });
  const namesSent = (api) => api.mock.calls.map(({ name }) => name);

  it('takes an operationName and a client for that run alone', async () => {
    const [usual, other] = [eraser(), eraser()];
    const hook = await mount(() => useMutation(BOTH, { client: usual, operationName: 'Erase' })[0]);
    for (const options of [{ operationName: 'Keep' }, { client: other }, {}]) await settle(() => hook.current(options));
    expect([namesSent(usual), namesSent(other)]).toEqual([['Keep', 'Erase'], ['Erase']]);
  });

  it('has to pick the operation if the hook has not', async () => {
    const api = eraser();
    const hook = await mount(() => useMutation(BOTH, { client: api }));
    await settle(() => hook.current[0]());
    expect(hook.current[1].error.message).toMatch(/^This document has several operations/);
    await settle(() => hook.current[0]({ operationName: 'Keep' }));
    expect([hook.current[1].data, namesSent(api)]).toEqual([{ keep: 1 }, ['Keep']]);
  });

  it.each([
    [{ operationName: 'Keep' }, 'cannot take the operationName Keep'],
    [{ client: eraser() }, 'cannot be sent by another client'],
  ])('sends nothing if an SDK method is asked to be something else', async (options, message) => {
    const api = eraser();
    const erase = api.makeMutation(BOTH, { operationName: 'Erase' });
    const onError = vi.fn();
    const hook = await mount(() => useMutation(erase, { onError }));
    await settle(() => hook.current[0](options));
    expect(hook.current[1].error.message).toContain(message);
    expect([namesSent(api), onError.mock.calls.length]).toEqual([[], 1]);
  });

  it('does not send an SDK method through its own client when asked for another of the same session', async () => {
    const api = eraser();
    const erase = api.makeMutation(BOTH, { operationName: 'Erase' });
    const hook = await mount(() => useMutation(erase)[0]);
    await settle(() => hook.current({ client: new LocalGraphQLClient({}, { session: api.session }) }));
    expect(namesSent(api)).toEqual([]);
    await settle(() => hook.current({ client: api }));
    expect(namesSent(api)).toEqual(['Erase']);
  });

  it.each([true, 'text', 3, null, [['a']]])('takes %o from a widget for no options', async (value) => {
    const api = eraser();
    const hook = await mount(() => useMutation('mutation Keep { keep }', { client: api }));
    await settle(() => hook.current[0](value));
    expect(hook.current[1].data).toEqual({ keep: 1 });
  });

  it('joins a manual query’s results through updateData, and keeps them while loading and after a failure', async () => {
    const { api, requests } = controlledClient();
    const updateData = (previous, next) => ({ value: `${previous.value},${next.value}` });
    const hook = await mount(() => useManualQuery(api.read, { updateData }));
    const shown = [];
    for (const [n, end] of ['succeed', 'fail', 'succeed'].entries()) {
      await settle(() => void hook.current[0]({ variables: { n } }));
      shown.push(hook.current[1].data?.value);
      await settle(requests[n][end]);
      shown.push(hook.current[1].data?.value);
    }
    expect(shown).toEqual([undefined, 0, 0, 0, 0, '0,2']);
  });
});

it('reset goes to the state that it is given, and takes an event for none', async () => {
  const { api, requests } = controlledClient();
  const hook = await mount(() => useManualQuery(api.read));
  await settle(() => void hook.current[0]());
  await settle(() => hook.current[2]({ data: { value: 'given' } }));
  expect(requests[0].init.signal.aborted).toBe(true);
  expect(hook.current[1]).toEqual({ data: { value: 'given' }, loading: false, cacheHit: false });
  await settle(() => hook.current[2](new InputEvent('input', { data: 'typed' })));
  expect(hook.current[1]).toEqual({ loading: false, cacheHit: false });
});
