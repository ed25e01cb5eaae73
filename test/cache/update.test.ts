import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { describe, expect, it, vi } from 'vitest';
import { flush, silence, track } from '../support/async.js';
import { LIST, task, taskApp, tasks } from './task-app.js';

const ADD = 'mutation Add { add { id title } }';
const REMOVE = 'mutation Remove { remove }';
const REFUSED = [{ message: 'No', path: ['remove'] }];

const append = (cache, { add }) => cache.setQueryData(LIST, {}, (cached) => ({ tasks: [...cached.tasks, add] }));
const drop = (cache, { remove }) =>
  cache.setQueryData(LIST, {}, (cached) => ({ tasks: cached.tasks.filter(({ id }) => id !== remove) }));

describe.each([NormalizedCache, ResultCache])('update on %o', (Cache) => {
  it('shows a guessed row, then the real one, and nothing in between', async () => {
    const { api, cache, watchList, answer, titles } = taskApp(new Cache());
    const watcher = await watchList(tasks('a'));
    const shown = [];
    watcher.subscribe(() => shown.push(titles(watcher).join()));
    track(api.request(ADD, {}, { optimisticData: { add: task('guess') }, update: append }));
    expect(JSON.stringify(cache.flush())).not.toContain('guess');
    await answer('Add', { add: task('real') });
    expect(shown).toEqual(['a,guess', 'a,real']);
  });

  it('rolls back one of two removals, over a list that has changed meanwhile', async () => {
    const { api, watchList, requests, answer, titles } = taskApp(new Cache());
    const watcher = await watchList(tasks('a', 'b', 'c'));
    for (const remove of ['a', 'b']) track(api.request(REMOVE, {}, { optimisticData: { remove }, update: drop }));
    void watcher.refetch();
    await answer('List', tasks('a', 'b', 'c', 'd'));
    expect(titles(watcher)).toEqual(['c', 'd']);
    await requests[1].reply({ data: { remove: null }, errors: REFUSED });
    expect(titles(watcher)).toEqual(['a', 'c', 'd']);
  });

  it('keeps both rows when two replies cross, and has the server put them in order', async () => {
    const { api, watchList, requests, answer, titles } = taskApp(new Cache());
    const watcher = await watchList(tasks('a'));
    for (let times = 0; times < 2; times++) track(api.request(ADD, {}, { update: append }));
    await flush();
    await requests[2].reply({ data: { add: task('c') } });
    await requests[1].reply({ data: { add: task('b') } });
    await answer('List', tasks('a', 'b', 'c'));
    expect(titles(watcher)).toEqual(['a', 'b', 'c']);
  });

  it('invalidates only once the reply has come', async () => {
    const { api, watchList, answer, names } = taskApp(new Cache());
    await watchList(tasks('a'));
    track(api.request(REMOVE, {}, { optimisticData: { remove: 'a' }, update: (cache) => cache.invalidateQuery(LIST) }));
    await flush();
    expect(names()).toEqual(['List', 'Remove']);
    await answer('Remove', { remove: 'a' });
    expect(names()).toEqual(['List', 'Remove', 'List']);
  });

  it('is not run for a reply with errors, or after a reset', async () => {
    const { api, answer } = taskApp(new Cache());
    const update = vi.fn();
    track(api.request(REMOVE, {}, { update }));
    await answer('Remove', { remove: null }, REFUSED);
    track(api.request(REMOVE, {}, { update }));
    api.session.reset();
    await answer('Remove', { remove: 'a' });
    expect(update).not.toHaveBeenCalled();
  });

  it('has a throw reported once for the guess and once for the reply, and the call succeeds', async () => {
    const log = silence();
    const { api, cache, answer } = taskApp(new Cache());
    const call = api.request(REMOVE, {}, { optimisticData: { remove: 'a' }, update: drop });
    cache.setQueryData('{ other }', {}, { other: 1 });
    await answer('Remove', { remove: 'a' });
    expect([await call, log.mock.calls.map(([message]) => message)]).toEqual([
      { remove: 'a' },
      ['graphql-keel: update failed:', 'graphql-keel: update failed:'],
    ]);
  });
});

it('an optimistic eviction hides a row in every list, until the call fails', async () => {
  const { api, watchList, requests, titles } = taskApp();
  const watcher = await watchList(tasks('a', 'b'));
  const update = (cache, { remove }) => cache.evict({ __typename: 'Task', id: remove });
  track(api.request(REMOVE, {}, { optimisticData: { remove: 'a' }, update }));
  await flush();
  expect(titles(watcher)).toEqual(['b']);
  await requests[1].fail();
  expect([titles(watcher), requests.length]).toEqual([['a', 'b'], 2]);
});

it('an update that cannot run is warned of', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  const { api, list } = taskApp();
  track(list({}, { update: drop }));
  track(api.request(REMOVE, {}, { update: drop, fetchPolicy: 'no-cache' }));
  expect(warn.mock.calls.flat()).toEqual([
    'graphql-keel: The update of the query List is ignored, because only a mutation has one.',
    'graphql-keel: The update of the mutation Remove is ignored, because its fetchPolicy is no-cache.',
  ]);
});

it('an update on a client with no cache is warned of once, and the calls succeed', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  const { api, answer } = taskApp(undefined, { cache: undefined });
  const update = vi.fn();
  for (const id of ['a', 'b']) {
    const call = api.request(REMOVE, {}, { update });
    await answer('Remove', { remove: id });
    expect(await call).toEqual({ remove: id });
  }
  expect(update).not.toHaveBeenCalled();
  expect(warn.mock.calls.flat()).toEqual([
    'graphql-keel: The update of the mutation Remove is ignored, because the client has no cache. Give it one from graphql-keel/cache.',
  ]);
});

it('an update is not warned of when the client has a cache', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  const { api, answer } = taskApp();
  const update = vi.fn();
  track(api.request(REMOVE, {}, { update }));
  await answer('Remove', { remove: 'a' });
  expect([update.mock.calls.length, warn.mock.calls]).toEqual([1, []]);
});
