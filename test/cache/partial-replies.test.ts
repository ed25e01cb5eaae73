import { AuthSession, prepareDocument } from 'graphql-keel';
import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { describe, expect, it, vi } from 'vitest';
import { track } from '../support/async.js';
import { RENAME, task, taskApp, tasks } from './task-app.js';

const BADGES = 'query Badges { tasks { id title badge } }';
const failedAt = (...path) => [{ message: 'Down', path }];
const badged = (id, badge) => ({ ...task(id), badge });

describe('a reply in which a field failed', () => {
  it('is stored but for that field, so it answers only the queries that do without', async () => {
    const { api, cache, answer, cachedTitles } = taskApp();
    track(api.request(BADGES));
    await answer('Badges', { tasks: [badged('a', null), badged('b', null)] }, failedAt('tasks', 1, 'badge'));
    expect([cachedTitles(), cache.read(BADGES)]).toMatchObject([['a', 'b'], { partial: true }]);
    expect(cache.read('{ tasks { badge } }').data).toEqual({ tasks: [{ badge: null }, {}] });
  });

  it.each([
    ['a field', badged('b', null), ['new', 'b']],
    ['a whole row', null, ['new', undefined]],
  ])('follows mutations and keeps its error, having lost %s', async (_what, row, expected) => {
    const { api, watch, answer, titles, names } = taskApp();
    const watcher = await watch(BADGES);
    await answer('Badges', { tasks: [badged('a', 'gold'), row] }, failedAt('tasks', 1, 'badge'));
    track(api.request(RENAME));
    await answer('Rename', { rename: task('a', 'new') });
    expect([titles(watcher), watcher.state.error.message, names()]).toEqual([expected, 'Down', ['Badges', 'Rename']]);
  });

  it('is fetched again if its list gains a row that lacks a field', async () => {
    const { cache, watch, answer, titles } = taskApp();
    const watcher = await watch(BADGES);
    await answer('Badges', { tasks: [badged('a', null)] }, failedAt('tasks', 0, 'badge'));
    cache.setQueryData('{ tasks { id } }', {}, (cached) => ({ tasks: [...cached.tasks, task('b')] }));
    await answer('Badges', { tasks: [badged('a', null), badged('b', 'gold')] }, failedAt('tasks', 0, 'badge'));
    expect(titles(watcher)).toEqual(['a', 'b']);
  });

  it('leaves what was cached at that path', async () => {
    const { list, cache, answer, cachedTitles } = taskApp();
    cache.setQueryData(list, {}, tasks('a', 'b'));
    track(list({}, { fetchPolicy: 'network-only' }));
    await answer('List', { tasks: [task('a', 'new'), null] }, failedAt('tasks', 1, 'title'));
    expect(cachedTitles()).toEqual(['new', 'b']);
  });

  it('can be edited, without its null becoming a fact', async () => {
    const { cache, watch, answer, titles } = taskApp();
    const watcher = await watch(BADGES);
    await answer('Badges', { tasks: [badged('a', 'gold'), badged('b', null)] }, failedAt('tasks', 1, 'badge'));
    cache.setQueryData(BADGES, {}, (cached) => ({ tasks: cached.tasks.slice(1) }));
    expect([titles(watcher), cache.read(BADGES).partial]).toEqual([['b'], true]);
  });

  it('stores no list of scalars that has a hole', async () => {
    const { api, cache, answer } = taskApp();
    track(api.request('query Tags { tags count }'));
    await answer('Tags', { tags: ['a', null], count: 2 }, failedAt('tags', 1));
    expect(cache.read('{ tags count }').data).toEqual({ count: 2 });
  });

  it('updates entities from a mutation or an event too', async () => {
    const { api, cache, list, answer, cachedTitles } = taskApp();
    cache.setQueryData(list, {}, tasks('a', 'b'));
    track(api.request('mutation Rename { rename { id title badge } }'));
    await answer('Rename', { rename: { ...task('a', 'renamed'), badge: null } }, failedAt('rename', 'badge'));
    const { decode } = cache.adaptSubscription(
      prepareDocument('subscription { changed { id title badge } }'),
      api.session,
    );
    decode({ changed: { ...task('b', 'changed'), badge: null } }, {}, failedAt('changed', 'badge'));
    expect([cachedTitles(), JSON.stringify(cache.flush()).includes('badge')]).toEqual([['renamed', 'changed'], false]);
  });

  it.each([
    ['keeps an older result that it agrees with', 'a', ['a', 'b']],
    ['drops one that it contradicts', 'new', 'CacheMissError'],
  ])('in a ResultCache %s', async (_case, title, expected) => {
    const { list, cache, answer } = taskApp(new ResultCache());
    cache.setQueryData(list, {}, tasks('a', 'b'));
    track(list({}, { fetchPolicy: 'network-only' }));
    await answer('List', { tasks: [task('a', title), null] }, failedAt('tasks', 1, 'title'));
    const cached = list({}, { fetchPolicy: 'cache-only' }).then((data) => data.tasks.map((row) => row.title));
    expect(await cached.catch(({ name }) => name)).toEqual(expected);
  });
});

it.each([NormalizedCache, ResultCache])('%o passes an event’s errors on to the document’s own decode', (Cache) => {
  const decode = vi.fn();
  const errors = failedAt('tick');
  const document = { ...prepareDocument('subscription { tick }'), decode };
  new Cache().adaptSubscription(document, new AuthSession()).decode({ tick: null }, { n: 1 }, errors);
  expect(decode.mock.calls).toEqual([[{ tick: null }, { n: 1 }, errors]]);
});
