import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { LIST, task, taskApp, tasks } from './task-app.js';

const wait = (ms) => vi.setSystemTime(Date.now() + ms);
const outcomeOf = (method, variables = {}) =>
  method(variables, { fetchPolicy: 'cache-only' }).then(
    () => 'hit',
    ({ name }) => name,
  );

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
});

describe.each([NormalizedCache, ResultCache])('ttlMs in a %o', (Cache) => {
  it('does not start again for data that an updater edits', async () => {
    const { cache, list } = taskApp(new Cache({ ttlMs: 100 }));
    cache.setQueryData(LIST, {}, tasks('a', 'b'));
    wait(60);
    cache.setQueryData(LIST, {}, (cached) => ({ tasks: [...cached.tasks.slice(1), task('c')] }));
    expect(await outcomeOf(list)).toBe('hit');
    wait(60);
    expect(await outcomeOf(list)).toBe('CacheMissError');
  });

  it('counts from the write for data that an updater creates, and for a value', async () => {
    const { cache, list } = taskApp(new Cache({ ttlMs: 100 }));
    wait(500);
    cache.setQueryData(LIST, {}, () => tasks('a'));
    expect(await outcomeOf(list)).toBe('hit');
    wait(500);
    cache.setQueryData(LIST, {}, tasks('a'));
    expect(await outcomeOf(list)).toBe('hit');
  });
});
