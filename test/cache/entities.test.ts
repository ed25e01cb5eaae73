import { gql } from 'graphql-keel';
import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { describe, expect, it, vi } from 'vitest';
import { flush, track } from '../support/async.js';
import { LIST, task, taskApp, tasks } from './task-app.js';

const fragment = 'fragment Title on Task { title }';
const DETAIL = 'query Detail($id: ID, $lang: String) { task(id: $id, lang: $lang) { id title } }';

function withTasks(options?) {
  const cache = new NormalizedCache(options);
  cache.setQueryData(LIST, {}, tasks('a', 'b'));
  return cache;
}

describe('a fragment', () => {
  it('is read by key or by object, and only whole', () => {
    const cache = withTasks();
    expect([
      cache.readFragment({ fragment, entity: 'Task:a' }),
      cache.readFragment({ fragment, entity: task('b') }),
      cache.readFragment({ fragment, entity: 'Task:z' }),
      cache.readFragment({ fragment: 'fragment More on Task { title done }', entity: 'Task:a' }),
    ]).toEqual([{ __typename: 'Task', title: 'a' }, { __typename: 'Task', title: 'b' }, undefined, undefined]);
  });

  it('is written as a value or by an updater, and every query shows it', async () => {
    const { cache, watchList, titles } = taskApp();
    const watcher = await watchList(tasks('a', 'b'));
    cache.writeFragment({ fragment, entity: 'Task:a' }, { title: 'set' });
    cache.writeFragment({ fragment, entity: task('b') }, ({ title }) => ({ title: `${title}!` }));
    expect(titles(watcher)).toEqual(['set', 'b!']);
  });

  it('may spread others, take variables, be on an interface, and hold other entities', () => {
    const cache = new NormalizedCache();
    const inner = 'fragment Owner on User { id pic(size: $size) }';
    const source = { fragment: gql('fragment Card on Owned { owner { ...Owner } }', inner), entity: 'Task:a' };
    const owner = { __typename: 'User', id: 'u', pic: 'small' };
    cache.writeFragment({ ...source, variables: { size: 1 } }, { owner });
    expect([
      cache.readFragment({ ...source, variables: { size: 1 } }),
      cache.readFragment({ ...source, variables: { size: 2 } }),
      cache.readFragment({ ...source, variables: { size: 1 }, fragmentName: 'Owner', entity: 'User:u' }),
    ]).toEqual([{ __typename: 'Task', owner }, undefined, owner]);
  });

  it('is watched from before its entity comes until after it has gone, and only for its own fields', () => {
    const cache = new NormalizedCache();
    const observer = cache.watchFragment({ fragment, entity: 'Task:a' });
    const shown = [];
    const stop = observer.subscribe(({ data }) => shown.push(data?.title));
    cache.setQueryData(LIST, {}, tasks('a'));
    cache.writeFragment({ fragment: 'fragment Done on Task { done }', entity: 'Task:a' }, { done: true });
    cache.clear();
    stop();
    cache.setQueryData(LIST, {}, { tasks: [task('a', 'unheard')] });
    expect([shown, observer.state.data.title]).toEqual([['a', undefined], 'unheard']);
  });

  it.each([
    [{ fragment: LIST }, 'This document has no fragment.'],
    [
      { fragment: `${fragment} fragment Id on Task { id }` },
      'several fragments: Title, Id. Pick one with fragmentName.',
    ],
    [{ fragmentName: 'Nope' }, 'has no fragment named Nope. Set fragmentName to one that it has: Title.'],
    [{ entity: { id: 'a' } }, 'writeFragment cannot tell which entity to write.'],
    [{ entity: 'Task:b' }, 'writeFragment was told to write Task:b, and given the data of Task:a.'],
  ])('is refused with %j', (mistake, message) => {
    expect(() => withTasks().writeFragment({ fragment, entity: 'Task:a', ...mistake }, task('a'))).toThrow(message);
  });
});

describe('lookups', () => {
  it.each([['Task'], [({ id }) => `Task:${id}`], [({ id }) => ({ __typename: 'Task', id })]])(
    'answer a detail query from a list: %s',
    async (lookup) => {
      const { api, cache, watch, names } = taskApp(withTasks({ lookups: { 'Query.task': lookup } }));
      const watcher = await watch(DETAIL, { variables: { id: 'a' } });
      cache.writeFragment({ fragment, entity: 'Task:a' }, { title: 'new' });
      expect([watcher.state.data, await api.request(DETAIL, { id: 'b' }), names()]).toEqual([
        { task: task('a', 'new') },
        { task: task('b') },
        [],
      ]);
    },
  );

  it('do not answer for a missing entity or field, another argument, or against the server', () => {
    const cache = withTasks({ lookups: { 'Query.task': 'Task' } });
    cache.write(DETAIL, { id: 'b' }, { task: null });
    expect([
      cache.read(DETAIL, { id: 'z' }).partial,
      cache.read('{ task(id: "a") { done } }').partial,
      cache.read(DETAIL, { id: 'a', lang: 'fr' }).partial,
      cache.read(DETAIL, { id: 'b' }).data,
    ]).toEqual([true, true, true, { task: null }]);
  });

  it('do not undo invalidateQuery', async () => {
    const { cache, watch, names } = taskApp(withTasks({ lookups: { 'Query.task': 'Task' } }));
    await watch(DETAIL, { variables: { id: 'a' } });
    cache.invalidateQuery(DETAIL, { id: 'a' });
    await flush();
    expect([names(), cache.read(DETAIL, { id: 'a' }).partial]).toEqual([['Detail'], true]);
  });

  it('are refused unless they name a type and a field', () => {
    expect(() => new NormalizedCache({ lookups: { task: 'Task' } })).toThrow('cannot use the entry task of lookups');
  });
});

describe.each([
  ['an entity', (cache) => cache.invalidate(task('a'))],
  ['a field', (cache) => cache.invalidate('Task:a', 'title')],
  ['a type', (cache) => cache.invalidateType('Task')],
  ['a root field', (cache) => cache.invalidate('Query', 'tasks')],
])('invalidating %s', (_what, invalidate) => {
  it('leaves a list on show while it is fetched again, once', async () => {
    const { cache, list, watchList, answer, titles, names } = taskApp();
    const watcher = await watchList(tasks('a', 'b'));
    invalidate(cache);
    expect([titles(watcher), watcher.state.loading]).toEqual([['a', 'b'], true]);
    await answer('List', tasks('a', 'b'));
    expect([await list(), names()]).toEqual([tasks('a', 'b'), ['List', 'List']]);
  });

  it('makes a query that nobody watches a miss, also through a snapshot', () => {
    const cache = withTasks();
    invalidate(cache);
    const restored = new NormalizedCache({ initialState: cache.flush() });
    expect([cache.read(LIST).partial, restored.read(LIST).partial]).toEqual([true, true]);
  });
});

it('invalidating a field spares the watchers of the others', async () => {
  const { cache, watch, names } = taskApp(withTasks());
  await watch('query Ids { tasks { id } }');
  cache.invalidate('Task:a', 'title');
  await flush();
  expect(names()).toEqual([]);
});

describe('gc', () => {
  const SEARCH = 'query Search($text: String) { me { id search(text: $text) { id title } } }';
  const found = (id) => ({ me: { __typename: 'User', id: 'u', search: [task(id)] } });
  const expire = () => vi.setSystemTime(Date.now() + 101);

  it.each([NormalizedCache, ResultCache])('on %o frees what has expired, unless it is watched', async (Cache) => {
    const { cache, watch } = taskApp(new Cache({ ttlMs: 100 }));
    vi.setSystemTime(0);
    cache.setQueryData(LIST, {}, tasks('listed'));
    for (const text of ['watched', 'old']) cache.setQueryData(SEARCH, { text }, found(text));
    const watcher = await watch(SEARCH, { variables: { text: 'watched' } });
    expire();
    cache.setQueryData(SEARCH, { text: 'fresh' }, found('fresh'));
    cache.gc();
    const kept = JSON.stringify(cache.flush());
    expect(['listed', 'old', 'watched', 'fresh'].filter((word) => kept.includes(word))).toEqual(['watched', 'fresh']);
    expect(watcher.state).toMatchObject({ data: found('watched'), loading: false });
  });

  it('keeps the entity of a watched fragment', () => {
    const cache = withTasks();
    cache.watchFragment({ fragment, entity: 'Task:a' }).subscribe(() => undefined);
    cache.evict('Query', 'tasks');
    expect(cache.gc()).toEqual(['Task:b']);
  });

  it('is no eviction to a reply that is on its way', async () => {
    const { cache, list, answer, cachedTitles } = taskApp(withTasks());
    cache.evict('Query', 'tasks');
    track(list());
    cache.gc();
    await answer('List', tasks('a', 'b'));
    expect(cachedTitles()).toEqual(['a', 'b']);
  });
});
