import {
  dehydrate,
  hydrate,
  keepPreviousData,
  MutationObserver,
  onlineManager,
  QueryClient,
  QueryObserver,
} from '@tanstack/query-core';
import { SessionResetError } from 'graphql-keel';
import { clearOnReset, mutationOptions, queryOptions } from 'graphql-keel/tanstack';
import { expect, it, onTestFinished, vi } from 'vitest';
import { deferred, flush, track } from '../support/async.js';
import { controlledClient } from '../support/client.js';

function setUp(options) {
  const client = controlledClient(options);
  const queryClient = new QueryClient();
  const stop = clearOnReset(queryClient, client.api.session);
  queryClient.mount();
  onTestFinished(() => (queryClient.unmount(), onlineManager.setOnline(true)));
  const mount = (Observer, observerOptions) => {
    const observer = new Observer(queryClient, observerOptions);
    observer.subscribe(() => undefined);
    return observer;
  };
  return { ...client, queryClient, stop, mount };
}

it('drops hydrated data and the app’s own, but not another session’s', async () => {
  const { api, queryClient, mount } = setUp();
  const other = controlledClient();
  hydrate(queryClient, { queries: [{ queryKey: ['a'], queryHash: '["a"]', state: { data: 1, status: 'success' } }] });
  await queryClient.fetchQuery({ queryKey: ['own'], queryFn: () => 2 });
  mount(QueryObserver, queryOptions(other.api.read, { n: 3 }));
  await flush();
  await other.requests[0].succeed();

  api.session.reset();
  await flush();
  expect(dehydrate(queryClient).queries.map(({ state }) => state.data)).toEqual([{ value: 3 }]);
  expect(other.requests).toHaveLength(1);
});

it('empties mounted queries at once, and fetches the enabled ones as the next user', async () => {
  const { api, requests, store, mount } = setUp();
  const enabled = mount(QueryObserver, { ...queryOptions(api.read, { n: 1 }), staleTime: Infinity });
  const disabled = mount(QueryObserver, { ...queryOptions(api.read, { n: 2 }), enabled: false, initialData: 'old' });
  await flush();
  await requests[0].succeed();

  api.session.reset();
  store.token = 'new';
  expect([enabled, disabled].map((observer) => observer.getCurrentResult().data)).toEqual([undefined, undefined]);
  await flush();
  expect(requests.map(({ n, token }) => `${n} ${token}`)).toEqual(['1 old', '1 new']);
  await requests[1].reply({ data: { value: 'next' } });
  expect(enabled.getCurrentResult().data).toEqual({ value: 'next' });
});

it('drops previous data that stands in as a placeholder, and a reply that was on its way', async () => {
  const { api, requests, mount } = setUp();
  const optionsFor = (n) => ({ ...queryOptions(api.open, { n }), placeholderData: keepPreviousData });
  const observer = mount(QueryObserver, optionsFor(1));
  await flush();
  await requests[0].succeed();
  observer.setOptions(optionsFor(2));
  await flush();
  expect(observer.getCurrentResult().data).toEqual({ value: 1 });

  api.session.reset();
  await requests[1].succeed();
  observer.setOptions(optionsFor(2));
  expect(observer.getCurrentResult().data).toBeUndefined();
});

it('never sends a paused mutation, and rejects its promise', async () => {
  const { api, requests, queryClient, mount } = setUp();
  onlineManager.setOnline(false);
  const observer = mount(MutationObserver, mutationOptions(api.write));
  const calls = [track(observer.mutate({ n: 1 })), track(observer.mutate({ n: 2 }))];
  await flush();

  api.session.reset();
  await flush();
  expect(calls.map(({ value }) => value)).toEqual([expect.any(SessionResetError), expect.any(SessionResetError)]);
  expect(observer.getCurrentResult()).toMatchObject({ status: 'idle', variables: undefined });
  expect(dehydrate(queryClient).mutations).toEqual([]);
  onlineManager.setOnline(true);
  await flush();
  expect(requests).toEqual([]);
});

it.each([
  ['a method', (api) => mutationOptions(api.write)],
  ['a function of the app’s', (api) => ({ mutationFn: (variables) => api.write(variables) })],
])('neither sends nor rolls back the running, queued and preparing mutations of %s', async (_name, optionsOf) => {
  const { api, requests, mount } = setUp();
  const prepared = deferred();
  const rollBack = vi.fn();
  const options = { ...optionsOf(api), onError: rollBack, onSettled: rollBack };
  const allOptions = [
    { ...options, scope: { id: 'cart' } },
    { ...options, scope: { id: 'cart' } },
    { ...options, onMutate: () => prepared.promise },
  ];
  const observers = allOptions.map((one) => mount(MutationObserver, one));
  const calls = observers.map((observer, n) => track(observer.mutate({ n })));
  await flush();

  api.session.reset();
  observers.forEach((observer, index) => observer.setOptions({ ...allOptions[index] }));
  prepared.resolve();
  await flush();
  expect(requests.map(({ n }) => n)).toEqual([0]);
  expect(calls.map(({ value }) => value?.name)).toEqual(Array(3).fill('SessionResetError'));
  expect(observers.map((observer) => observer.getCurrentResult().status)).toEqual(['idle', 'idle', 'idle']);
  expect(rollBack).not.toHaveBeenCalled();
});

it('forgets a finished mutation’s result, and lets the sign-in that caused the reset succeed', async () => {
  const { api, mount } = setUp();
  const finished = mount(MutationObserver, { mutationFn: async () => 'receipt' });
  await finished.mutate();
  const told = [];
  const signIn = mount(MutationObserver, {
    mutationFn: async () => (await flush(), api.session.reset(), 'bob'),
    onSuccess: (name) => told.push(name),
    onSettled: (name) => told.push(name),
  });
  await signIn.mutate(undefined, { onSuccess: (name) => told.push(name) });
  expect(told).toEqual(['bob', 'bob', 'bob']);
  expect(finished.getCurrentResult().data).toBeUndefined();
});

it('sends a stored mutation once after a reload', async () => {
  const before = setUp({ queryKeyPrefix: 'shop' });
  before.queryClient.unmount();
  onlineManager.setOnline(false);
  track(before.mount(MutationObserver, mutationOptions(before.api.write)).mutate({ n: 7 }));
  await flush();
  const stored = JSON.stringify(dehydrate(before.queryClient));

  const { api, queryClient, requests } = setUp({ queryKeyPrefix: 'shop' });
  const { mutationKey, ...defaults } = mutationOptions(api.write);
  queryClient.setMutationDefaults(mutationKey, defaults);
  hydrate(queryClient, JSON.parse(stored));
  onlineManager.setOnline(true);
  await flush();
  expect(requests.map(({ n }) => n)).toEqual([7]);
});

it('acts at every reset until it is undone', () => {
  const { api, queryClient, stop } = setUp();
  const keptThroughReset = () => {
    queryClient.setQueryData(['a'], 1);
    api.session.reset();
    return queryClient.getQueryData(['a']);
  };
  expect([keptThroughReset(), keptThroughReset()]).toEqual([undefined, undefined]);
  stop();
  expect(keptThroughReset()).toBe(1);
});
