import { AuthSession, prepareDocument } from 'graphql-keel';
import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { dedupe } from 'graphql-keel/middleware';
import { describe, expect, it } from 'vitest';
import { flush, track } from '../support/async.js';
import { LIST, RENAME, task, taskApp, tasks } from './task-app.js';

const EVENT = prepareDocument('subscription { changed { id title } }');

describe('a query that left before something else was written', () => {
  it('keeps a mutation’s title, takes the rest of the reply, and is fetched again', async () => {
    const { api, watchList, answer, names, titles } = taskApp();
    const watcher = await watchList(tasks('a', 'b'));
    void watcher.refetch();
    await flush();
    track(api.request(RENAME));
    await answer('Rename', { rename: task('a', 'new') });
    await answer('List', { tasks: [task('a'), task('b', 'also new')] });
    expect([titles(watcher), names()]).toEqual([
      ['new', 'also new'],
      ['List', 'List', 'Rename', 'List'],
    ]);
  });

  it('is not fetched again if it agrees', async () => {
    const { api, watchList, answer, names } = taskApp();
    await watchList();
    track(api.request(RENAME));
    await answer('Rename', { rename: task('a', 'new') });
    await answer('List', { tasks: [task('a', 'new')] });
    expect(names()).toEqual(['List', 'Rename']);
  });

  it('is fetched again only once while events outrun every reply', async () => {
    const { cache, watchList, answer, names, titles } = taskApp();
    const watcher = await watchList();
    const { decode } = cache.adaptSubscription(EVENT, new AuthSession());
    for (const title of ['first', 'second']) {
      decode({ changed: task('a', title) });
      await answer('List', tasks('a'));
    }
    expect([titles(watcher), watcher.state.loading, names()]).toEqual([['second'], false, ['List', 'List']]);
  });

  it('loses to a different query that left after it, whichever comes first', async () => {
    for (const order of [
      ['List', 'One'],
      ['One', 'List'],
    ]) {
      const { api, list, answer, cachedTitles } = taskApp();
      track(list());
      track(api.request('query One { task { id title } }'));
      for (const name of order) await answer(name, name === 'List' ? tasks('a') : { task: task('a', 'newer') });
      expect(cachedTitles()).toEqual(['newer']);
    }
  });

  it.each([
    ['an entity', (cache) => cache.evict('Task:a'), [{ ...task('b') }]],
    ['a field', (cache) => cache.evict('Task:a', 'title'), [{ __typename: 'Task', id: 'a' }, task('b')]],
    ['a root field', (cache) => cache.evict('Query', 'tasks'), undefined],
  ])('does not bring back %s that was evicted', async (_what, evict, left) => {
    const { cache, list, answer } = taskApp();
    track(list());
    evict(cache);
    await answer('List', tasks('a', 'b'));
    expect(cache.read('{ tasks { __typename id title } }').data?.tasks).toEqual(left);
  });

  it.each([
    ['entity', (cache) => cache.invalidate('Task:a')],
    ['type', (cache) => cache.invalidateType('Task')],
    ['evicted type', (cache) => cache.evictType('Task')],
  ])('cannot answer the next query for an invalidated %s that was not cached yet', async (_what, invalidate) => {
    const { cache, list, answer, names } = taskApp();
    track(list());
    invalidate(cache);
    await answer('List', tasks('a'));
    track(list());
    await flush();
    expect(names()).toEqual(['List', 'List']);
  });

  it('is not joined by a later one under dedupe', async () => {
    const { cache, list, names } = taskApp(new NormalizedCache(), { middleware: [dedupe()] });
    track(list());
    await flush();
    cache.evict('Task:a');
    track(list());
    await flush();
    expect(names()).toEqual(['List', 'List']);
  });
});

describe.each([NormalizedCache, ResultCache])('setQueryData on %o during a request', (Cache) => {
  const append = (cached) => cached && { tasks: [...cached.tasks, task('live')] };

  it('stays on show, and what the request found is fetched again', async () => {
    const { cache, list, watchList, answer, titles } = taskApp(new Cache());
    const watcher = await watchList(tasks('a'));
    void watcher.refetch();
    await flush();
    cache.setQueryData(list, {}, append);
    await answer('List', tasks('a', 'missed'));
    expect([titles(watcher), watcher.state.loading]).toEqual([['a', 'live'], true]);
    await answer('List', tasks('a', 'missed', 'live'));
    expect([titles(watcher), watcher.state.loading]).toEqual([['a', 'missed', 'live'], false]);
  });

  it('that found no list yet keeps the reply from answering the next query', async () => {
    const { cache, list, answer, names } = taskApp(new Cache());
    track(list());
    cache.setQueryData(list, {}, append);
    await answer('List', tasks('a'));
    track(list());
    await flush();
    expect(names()).toEqual(['List', 'List']);
  });

  it('is not lost for having found no list yet', async () => {
    const { cache, list, watchList, answer, titles } = taskApp(new Cache());
    const watcher = await watchList();
    cache.setQueryData(list, {}, append);
    await answer('List', tasks('a'));
    await answer('List', tasks('a', 'live'));
    expect(titles(watcher)).toEqual(['a', 'live']);
  });
});

describe('mutations', () => {
  it('count in the order in which they were sent', async () => {
    const { api, watchList, requests, titles } = taskApp();
    const watcher = await watchList(tasks('a'));
    track(api.request(RENAME, {}, { optimisticData: { rename: task('a', 'first?') } }));
    track(api.request(RENAME));
    await flush();
    await requests[2].reply({ data: { rename: task('a', 'second') } });
    expect(titles(watcher)).toEqual(['second']);
    await requests[1].reply({ data: { rename: task('a', 'first') } });
    expect([titles(watcher), requests.length]).toEqual([['second'], 3]);
  });

  it('win over a poll that left later and found nothing new', async () => {
    const { api, watchList, answer, titles, names } = taskApp();
    const watcher = await watchList(tasks('a'));
    track(api.request(RENAME));
    void watcher.refetch();
    await answer('List', tasks('a'));
    await answer('Rename', { rename: task('a', 'new') });
    expect([titles(watcher), names()]).toEqual([['new'], ['List', 'Rename', 'List']]);
  });

  it('let the server settle a difference with an event that came meanwhile', async () => {
    const { api, cache, watchList, answer, titles } = taskApp();
    const watcher = await watchList(tasks('a'));
    track(api.request(RENAME));
    cache.adaptSubscription(EVENT, api.session).decode({ changed: task('a', 'theirs') });
    await answer('Rename', { rename: task('a', 'mine') });
    await answer('List', { tasks: [task('a', 'theirs')] });
    expect(titles(watcher)).toEqual(['theirs']);
  });

  it('do not bring back an entity that a later one has evicted', async () => {
    const { api, watchList, answer, titles } = taskApp();
    const watcher = await watchList(tasks('a', 'b'));
    track(api.request(RENAME));
    track(api.request('mutation Remove { remove }', {}, { update: (cache) => cache.evict('Task:a') }));
    await answer('Remove', { remove: 'a' });
    await answer('Rename', { rename: task('a', 'new') });
    expect(titles(watcher)).toEqual(['b']);
  });

  it('that outlive clear() are not stored, and have what came since fetched again', async () => {
    const { api, cache, watchList, answer, titles } = taskApp();
    const watcher = await watchList(tasks('a'));
    track(api.request(RENAME));
    cache.clear();
    await answer('List', tasks('a'));
    await answer('Rename', { rename: task('a', 'new') });
    expect([titles(watcher), watcher.state.loading]).toEqual([['a'], true]);
  });
});

it('an invalidated query stays so when another fetches its root field, also through a snapshot', () => {
  const cache = new NormalizedCache();
  const HISTORY = 'query ($n: Int) { me { __typename id orders(first: $n) { __typename id } } }';
  const me = { __typename: 'User', id: 'u' };
  for (const variables of [{ n: 1 }, undefined]) {
    cache.write(HISTORY, { n: 1 }, { me: { ...me, orders: [] } });
    cache.write(LIST, {}, tasks('a'));
    cache.invalidateQuery(HISTORY, variables);
    cache.write('{ me { __typename id } }', {}, { me });
    for (const one of [cache, new NormalizedCache({ initialState: cache.flush() })]) {
      expect([one.read(HISTORY, { n: 1 }).partial, one.read(LIST).partial]).toEqual([true, false]);
    }
  }
});
