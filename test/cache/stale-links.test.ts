import { describe, expect, it } from 'vitest';
import { flush } from '../support/async.js';
import { LIST, task, taskApp, tasks } from './task-app.js';

const ADD = 'mutation Add { add { id title } }';
const ONE = 'query One { task { id title } }';
const append = (cache, row) => cache.setQueryData(LIST, {}, (cached) => cached && { tasks: [...cached.tasks, row] });
const update = (cache, { add }) => append(cache, add);

describe('a watcher whose list gains a stale row', () => {
  it.each([
    ['has no optimistic data', undefined],
    ['has shown the row already', { add: task('b') }],
  ])('fetches again if the row was invalidated under a mutation that %s', async (_, optimisticData) => {
    const { api, cache, watchList, answer, titles } = taskApp();
    const watcher = await watchList(tasks('a'));
    void api.makeMutation(ADD)({}, { update, optimisticData });
    await flush();
    cache.invalidate('Task:b');
    await answer('Add', { add: task('b') });
    await answer('List', { tasks: [task('a'), task('b', 'newer')] });
    expect(titles(watcher)).toEqual(['a', 'newer']);
  });

  it('fetches again if a query has contradicted the mutation', async () => {
    const { api, watchList, answer, titles } = taskApp();
    const watcher = await watchList(tasks('a'));
    void api.makeMutation(ADD)({}, { update });
    void api.makeQuery(ONE)();
    await answer('One', { task: task('b', 'newer') });
    await answer('Add', { add: task('b') });
    await answer('List', { tasks: [task('a'), task('b', 'newer')] });
    expect(titles(watcher)).toEqual(['a', 'newer']);
  });

  it('fetches again if another query has added the row without its stale field', async () => {
    const { api, cache, watchList, answer, titles } = taskApp();
    cache.setQueryData(ONE, {}, { task: task('b') });
    cache.invalidate('Task:b', 'title');
    const watcher = await watchList(tasks('a'));
    void api.makeQuery('query Ids { tasks { id } }')({}, { fetchPolicy: 'network-only' });
    await answer('Ids', tasks('a', 'b'));
    await answer('List', { tasks: [task('a'), task('b', 'newer')] });
    expect(titles(watcher)).toEqual(['a', 'newer']);
  });
});

it('a watcher that is fetching its stale data does not start over at each edit', async () => {
  const { cache, watchList, names } = taskApp();
  await watchList(tasks('a'));
  cache.invalidate('Task:a');
  await flush();
  append(cache, task('b'));
  await flush();
  expect(names()).toEqual(['List', 'List']);
});
