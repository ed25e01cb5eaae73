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

describe('a merged connection whose later pages have expired', () => {
  const FEED = `query Feed($after: String) {
    feed(first: 1, after: $after) { nodes { ... on Task { id title } } pageInfo { hasNextPage endCursor } } }`;
  const page = (id) => ({
    feed: {
      __typename: 'Feed',
      nodes: [task(id)],
      pageInfo: { __typename: 'PageInfo', hasNextPage: true, endCursor: id },
    },
  });
  const idsIn = ({ feed }) => feed.nodes.map(({ id }) => id);

  function scrolled() {
    const app = taskApp(new NormalizedCache({ ttlMs: 100, connections: ['Query.feed'] }));
    app.cache.setQueryData(FEED, {}, page('a'));
    app.cache.setQueryData(FEED, { after: 'a' }, page('b'));
    return { ...app, feed: app.api.makeQuery(FEED) };
  }

  it('answers for its first page once that has been fetched again', async () => {
    const { feed, answer } = scrolled();
    wait(200);
    void feed();
    await answer('Feed', page('a'));
    expect(idsIn(await feed({}, { fetchPolicy: 'cache-only' }))).toEqual(['a']);
  });

  it('does not show them to a new watcher', async () => {
    const { feed, answer, watch } = scrolled();
    wait(200);
    const watcher = await watch(feed);
    await answer('Feed', page('a'));
    expect(idsIn(watcher.state.data)).toEqual(['a']);
  });

  it('keeps them for a watcher that shows them', async () => {
    const { feed, answer, watch } = scrolled();
    const watcher = await watch(feed);
    wait(200);
    void watcher.refetch();
    await answer('Feed', page('a'));
    expect(idsIn(watcher.state.data)).toEqual(['a', 'b']);
  });
});
