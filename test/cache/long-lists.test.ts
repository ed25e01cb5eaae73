import { expect, it } from 'vitest';
import { LIST, RENAME, task, taskApp, tasks } from './task-app.js';

it('a list of 10,000 rows is stored whole, and its watcher hears of a change to the last', async () => {
  const { cache, watchList, titles } = taskApp();
  const ids = Array.from({ length: 10_000 }, (_, index) => String(index));
  const watcher = await watchList(tasks(...ids));
  expect(Object.keys(cache.read(LIST).objects)).toEqual(ids.map((id) => `Task:${id}`));

  cache.write(RENAME, {}, { rename: task('9999', 'last') });
  expect(titles(watcher)).toEqual([...ids.slice(0, -1), 'last']);
});
