// @vitest-environment jsdom
import { render } from '@testing-library/react';
import { buildSchema, graphql } from 'graphql';
import { NormalizedCache, ResultCache, watchQuery } from 'graphql-keel/cache';
import { usePaginatedQuery } from 'graphql-keel/react';
import * as React from 'react';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { deferred } from '../support/async.js';
import { TestClient } from '../support/client.js';
import { mount, settle } from './support.js';

const schema = buildSchema(`
  type Post { id: ID! title: String! }
  type Edge { cursor: String! node: Post! }
  type PageInfo { hasNextPage: Boolean! endCursor: String hasPreviousPage: Boolean! startCursor: String }
  type Feed { id: ID! edges: [Edge!]! pageInfo: PageInfo! }
  type Query { feed(first: Int, after: String, last: Int, before: String): Feed! }
  type Mutation { shout(id: ID!): Post! }`);
const ROWS = 'edges { cursor node { id title } }';
const FORWARD = `query Feed($after: String) { feed(first: 2, after: $after) { ${ROWS} pageInfo { hasNextPage endCursor } } }`;
const BACKWARD = `query Feed($before: String) { feed(last: 2, before: $before) { ${ROWS} pageInfo { hasPreviousPage startCursor } } }`;
const SHOUT = 'mutation Shout($id: ID!) { shout(id: $id) { id title } }';

const post = (id) => ({ id, title: id });
const titles = (posts) => posts.map(({ title }) => title).join('');

/** A feed of the posts a to h, two to a page. A cursor is a post's id, or with `offsets` its place. */
function feedServer({ cache = undefined, offsets = false, document = FORWARD, converter = undefined } = {}) {
  const server = { posts: [...'abcdefgh'].map(post), asked: [], gate: undefined, isDown: false };
  const cursorOf = (node) => (offsets ? String(server.posts.indexOf(node)) : node.id);
  const indexOf = (cursor) => server.posts.findIndex((node) => cursorOf(node) === cursor);
  const rootValue = {
    feed({ first, after, last, before }) {
      server.asked.push(after ?? before ?? 'start');
      const { length } = server.posts;
      const start = first ? indexOf(after) + 1 : (before ? indexOf(before) : length) - last;
      const edges = server.posts.slice(start, start + 2).map((node) => ({ node, cursor: cursorOf(node) }));
      const cursors = { startCursor: edges[0]?.cursor, endCursor: edges.at(-1)?.cursor };
      return {
        id: 'feed',
        edges,
        pageInfo: { ...cursors, hasNextPage: start + 2 < length, hasPreviousPage: start > 0 },
      };
    },
    shout: ({ id }) =>
      Object.assign(
        server.posts.find((node) => node.id === id),
        { title: id.toUpperCase() },
      ),
  };
  async function fetch(_url, { body }) {
    if (server.isDown) throw new TypeError('fetch failed');
    const { query, variables } = JSON.parse(body);
    const text = JSON.stringify(await graphql({ schema, rootValue, source: query, variableValues: variables }));
    await server.gate;
    return { status: 200, headers: new Headers(), text: async () => text };
  }
  /** Keeps replies back until the function that it returns is called. */
  function hold() {
    const gate = deferred();
    server.gate = gate.promise;
    return () => settle(() => gate.resolve());
  }
  const api = new TestClient('http://127.0.0.1/graphql', { fetch, cache });
  return { server, api, cache, hold, feed: api.makeQuery(document, { converter }) };
}

/** A list that has loaded two pages. */
async function scrolled(setup, options = {}) {
  const shop = feedServer(setup);
  const hook = await mount((more) => usePaginatedQuery(shop.feed, { ...options, ...more }));
  await settle(() => hook.current.loadMore());
  shop.server.asked.length = 0;
  const firstRender = hook.renders.length - 1;
  const listsShown = () => [...new Set(hook.renders.slice(firstRender).map(({ items }) => titles(items)))];
  const pages = () => hook.current.pages.map(({ feed }) => titles(feed.edges.map(({ node }) => node)));
  return { ...shop, hook, listsShown, pages };
}

function fakeTimeouts() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
}

const NORMALIZED = [
  ['a normalized cache', () => new NormalizedCache()],
  ['a cache that merges pages', () => new NormalizedCache({ connections: ['Query.feed'] })],
];
const WATCHABLE = [...NORMALIZED, ['a result cache', () => new ResultCache()]];

describe.each([...WATCHABLE, ['no cache', () => undefined]])('a list with %s', (_, newCache) => {
  it('has one entry in pages for each page', async () => {
    const { hook, pages } = await scrolled({ cache: newCache() });
    await settle(() => hook.current.loadMore());
    expect(pages()).toEqual(['ab', 'cd', 'ef']);
    expect(hook.current.pages.map(({ feed }) => feed.pageInfo.endCursor)).toEqual(['b', 'd', 'f']);
  });

  it('goes backward', async () => {
    const { hook, pages } = await scrolled({ cache: newCache(), document: BACKWARD }, { direction: 'backward' });
    expect([titles(hook.current.items), pages()]).toEqual(['hgfe', ['gh', 'ef']]);
  });

  it('holds a row once when a new post pushes it on to the next page', async () => {
    const { hook, server } = await scrolled({ cache: newCache(), offsets: true });
    server.posts.unshift(post('z'));
    await settle(() => hook.current.loadMore());
    await settle(() => hook.current.loadMore());
    expect(titles(hook.current.items)).toBe('abcdefg');
  });

  it('refreshes every page by its new cursor, and swaps them in at once', async () => {
    const { hook, server, listsShown } = await scrolled({ cache: newCache() });
    server.posts.unshift(post('z'));
    await settle(() => hook.current.refresh());
    expect(listsShown()).toEqual(['abcd', 'zabc']);
    expect(server.asked).toEqual(['start', 'a']);
  });

  it('keeps the very same items through a refresh that finds nothing new', async () => {
    const { hook } = await scrolled({ cache: newCache() });
    const { items, pages } = hook.current;
    await settle(() => hook.current.refresh());
    expect(hook.current.items).toBe(items);
    expect(hook.current.pages).toBe(pages);
  });

  it('keeps its pages through a refresh that fails', async () => {
    const { hook, server, listsShown } = await scrolled({ cache: newCache() });
    server.isDown = true;
    await settle(() => hook.current.refresh());
    expect([listsShown(), hook.current]).toMatchObject([['abcd'], { loading: false, error: { name: 'NetworkError' } }]);
  });

  it('ends where the server now does', async () => {
    const { hook, server } = await scrolled({ cache: newCache() });
    server.posts.length = 2;
    await settle(() => hook.current.refresh());
    expect([titles(hook.current.items), hook.current.hasMore]).toEqual(['ab', false]);
  });

  it('loads one more page after a refresh during which more was asked for', async () => {
    const { hook, hold } = await scrolled({ cache: newCache() });
    const release = hold();
    await settle(() => void [hook.current.refresh(), hook.current.loadMore(), hook.current.loadMore()]);
    await release();
    expect(titles(hook.current.items)).toBe('abcdef');
  });

  it.each([false, true])('polls its first page, and the others if that has moved (offsets: %s)', async (offsets) => {
    const { hook, server, listsShown } = await scrolled({ cache: newCache(), offsets });
    fakeTimeouts();
    await hook.rerender({ pollMs: 60_000 });
    await settle(() => vi.advanceTimersByTime(60_000));
    expect(server.asked).toEqual(['start']);
    server.posts.unshift(post('z'));
    await settle(() => vi.advanceTimersByTime(60_000));
    expect(listsShown()).toEqual(['abcd', 'zabc']);
    await hook.unmount();
    await settle(() => vi.advanceTimersByTime(60_000));
    expect(server.asked).toHaveLength(3);
  });

  it.each([
    ['refetchOnFocus', 'focus'],
    ['refetchOnReconnect', 'online'],
  ])('catches up with %s, and keeps its pages', async (option, event) => {
    const { server, listsShown } = await scrolled({ cache: newCache() }, { [option]: true });
    server.posts.unshift(post('z'));
    await settle(() => window.dispatchEvent(new Event(event)));
    expect(listsShown()).toEqual(['abcd', 'zabc']);
  });

  it('shows and sends nothing of the last user after a reset', async () => {
    const { api, hook, server, hold, listsShown } = await scrolled({ cache: newCache() });
    const release = hold();
    await settle(() => void hook.current.loadMore());
    server.posts = [...'xyz'].map(post);
    await settle(() => api.session.reset());
    await release();
    expect([listsShown(), server.asked]).toEqual([
      ['abcd', '', 'xy'],
      ['d', 'start'],
    ]);
  });
});

describe.each(WATCHABLE)('a list with %s', (_, newCache) => {
  it.each([[undefined], [{}]])('keeps its pages while an invalidation of %o fetches them again', async (variables) => {
    const { cache, feed, server, listsShown } = await scrolled({ cache: newCache() });
    server.posts.splice(2, 1);
    await settle(() => cache.invalidateQuery(feed, variables));
    expect([listsShown(), server.asked]).toEqual([
      ['abcd', 'abde'],
      ['start', 'b'],
    ]);
  });

  it('asks again for a first page that was invalidated on its way', async () => {
    const { cache, feed, server, hold } = feedServer({ cache: newCache() });
    const release = hold();
    const hook = await mount(() => usePaginatedQuery(feed));
    server.posts.shift();
    await settle(() => cache.invalidateQuery(feed));
    await release();
    expect(titles(hook.current.items)).toBe('bc');
  });

  it('drops a row that setQueryData takes out, with no request', async () => {
    const { cache, feed, server, listsShown } = await scrolled({ cache: newCache() });
    const withoutA = (data) => ({ feed: { ...data.feed, edges: data.feed.edges.slice(1) } });
    await settle(() => cache.setQueryData(feed, {}, withoutA));
    expect([listsShown(), server.asked]).toEqual([['abcd', 'bcd'], []]);
  });

  it.each([false, true])('leaves no gap when a query finds a new first page (offsets: %s)', async (offsets) => {
    const { feed, server, listsShown } = await scrolled({ cache: newCache(), offsets });
    server.posts.unshift(post('z'));
    await settle(() => feed({}, { fetchPolicy: 'network-only' }));
    expect(listsShown()).toEqual(['abcd', 'zabc']);
  });

  it('shows what cache-and-network fetches behind it', async () => {
    const { feed, server } = feedServer({ cache: newCache() });
    await feed();
    server.posts[0].title = 'new';
    const hook = await mount(() => usePaginatedQuery(feed, { fetchPolicy: 'cache-and-network' }));
    expect(titles(hook.current.items)).toBe('newb');
  });

  it('waits for the cache under cache-only, and empties with it', async () => {
    const { cache, feed, server } = feedServer({ cache: newCache() });
    const hook = await mount(() => usePaginatedQuery(feed, { fetchPolicy: 'cache-only' }));
    expect(hook.current.error.name).toBe('CacheMissError');
    await settle(() => feed());
    expect([titles(hook.current.items), hook.current.error]).toEqual(['ab', undefined]);
    await settle(() => cache.clear());
    expect([hook.current.items, hook.current.error.name, server.asked]).toEqual([[], 'CacheMissError', ['start']]);
  });
});

describe.each(NORMALIZED)('a list with %s', (_, newCache) => {
  it.each([[undefined], [async (data) => data]])(
    'follows a mutation, and keeps the other rows (%o)',
    async (converter) => {
      const { api, hook, server } = await scrolled({ cache: newCache(), converter });
      const before = hook.current.items;
      await settle(() => api.request(SHOUT, { id: 'c' }));
      expect([titles(hook.current.items), server.asked]).toEqual(['abCd', []]);
      expect(hook.current.items.map((item, index) => item === before[index])).toEqual([true, true, false, true]);
    },
  );

  it('shows an optimistic change while a page is loading, and takes it back', async () => {
    const { api, hook, hold, listsShown } = await scrolled({ cache: newCache() });
    const release = hold();
    await settle(() => void hook.current.loadMore());
    const optimisticData = { shout: { __typename: 'Post', id: 'd', title: '?' } };
    const caller = new AbortController();
    await settle(() => void api.request(SHOUT, { id: 'd' }, { optimisticData, signal: caller.signal }).catch(String));
    await settle(() => caller.abort());
    await release();
    expect(listsShown()).toEqual(['abcd', 'abc?', 'abcdef']);
  });

  it('fetches a row of a later page that is invalidated, and keeps its pages', async () => {
    const { cache, server, listsShown } = await scrolled({ cache: newCache() });
    server.posts[2].title = 'C';
    await settle(() => cache.invalidate('Post:c'));
    expect([listsShown(), server.asked]).toEqual([
      ['abcd', 'abCd'],
      ['start', 'b'],
    ]);
  });

  it('is not set back by a refresh that left before a mutation', async () => {
    const { api, hook, server, hold, listsShown } = await scrolled({ cache: newCache() });
    const release = hold();
    await settle(() => void hook.current.refresh());
    server.gate = undefined;
    await settle(() => api.request(SHOUT, { id: 'a' }));
    await release();
    expect([listsShown(), hook.current.loading]).toEqual([['abcd', 'Abcd'], false]);
  });

  it('hides a row that an optimistic update evicts, and brings it back with no request', async () => {
    const { api, hook, server, hold, listsShown } = await scrolled({ cache: newCache() });
    hold();
    const caller = new AbortController();
    const optimisticData = { shout: { __typename: 'Post', id: 'c', title: 'c' } };
    const options = { optimisticData, update: (cache, { shout }) => cache.evict(shout), signal: caller.signal };
    await settle(() => void api.request(SHOUT, { id: 'c' }, options).catch(String));
    expect(listsShown()).toEqual(['abcd', 'abd']);
    await settle(() => caller.abort());
    expect([titles(hook.current.items), server.asked]).toEqual(['abcd', []]);
  });

  it('drops a row that is evicted', async () => {
    const { cache, server, listsShown } = await scrolled({ cache: newCache() });
    await settle(() => cache.evict('Post:c'));
    expect([listsShown(), server.asked]).toEqual([['abcd', 'abd'], []]);
  });

  it('keeps its pages while a watcher of the first finds it unchanged', async () => {
    const { feed, server, listsShown } = await scrolled({ cache: newCache() });
    await settle(() => watchQuery(feed).refetch());
    expect([listsShown(), server.asked]).toEqual([['abcd'], ['start']]);
  });

  it('keeps pages apart whose connection has one id', async () => {
    const { hook, server } = await scrolled({ cache: newCache(), document: FORWARD.replace('edges', 'id edges') });
    await settle(() => hook.current.loadMore());
    expect([titles(hook.current.items), server.asked]).toEqual(['abcdef', ['d']]);
  });

  // React 18 has no Activity.
  it.runIf(React.Activity)('catches up after being hidden, and commits no row of the last user', async () => {
    const { api, feed, server } = feedServer({ cache: newCache() });
    const committed = [];
    function Feed() {
      const text = titles(usePaginatedQuery(feed).items);
      React.useLayoutEffect(() => void committed.push(text));
      return text;
    }
    const list = <Feed />;
    const tab = (mode) => <React.Activity mode={mode}>{list}</React.Activity>;
    const { rerender } = render(tab('visible'), { reactStrictMode: true });
    async function whileHidden(action) {
      await settle();
      await settle(() => rerender(tab('hidden')));
      await settle(action);
      committed.length = 0;
      await settle(() => rerender(tab('visible')));
      await settle();
    }

    await whileHidden(() => api.request(SHOUT, { id: 'a' }));
    expect(committed.at(-1)).toBe('Ab');
    server.posts = [...'xyz'].map(post);
    await whileHidden(() => api.session.reset());
    expect([...new Set(committed)]).toEqual(['', 'xy']);
  });
});

describe('a list whose pages a cache merges', () => {
  const newCache = () => new NormalizedCache({ connections: ['Query.feed'] });

  it('comes back with all its rows, and keeps them through a refresh', async () => {
    const { feed, hook, server } = await scrolled({ cache: newCache() });
    await hook.unmount();
    const again = await mount(() => usePaginatedQuery(feed));
    expect([titles(again.current.items), server.asked]).toEqual(['abcd', []]);
    server.posts.unshift(post('z'));
    await settle(() => again.current.refresh());
    expect(new Set(again.renders.map(({ items }) => titles(items)))).toEqual(new Set(['', 'abcd', 'zabc']));
  });

  it('is not left with an invalidated row by a watcher that fetches only the first page', async () => {
    const { cache, feed, server } = feedServer({ cache: newCache() });
    const watcher = watchQuery(feed);
    onTestFinished(watcher.subscribe(() => undefined));
    await settle();
    await settle(() => feed({ after: 'b' }));
    server.posts[2].title = 'C';
    await settle(() => cache.invalidate('Post:c'));
    expect([titles(watcher.state.data.feed.edges.map(({ node }) => node)), watcher.state.loading]).toEqual([
      'ab',
      false,
    ]);
  });

  it('shows the page that another list has loaded, and loads none itself', async () => {
    const { feed, hook, server } = await scrolled({ cache: newCache() });
    const other = await mount(() => usePaginatedQuery(feed));
    await settle(() => other.current.loadMore());
    expect([titles(hook.current.items), titles(other.current.items), server.asked]).toEqual([
      'abcdef',
      'abcdef',
      ['d'],
    ]);
  });
});

it('keeps a remounted list of merged pages whole while an invalidation refreshes it', async () => {
  const { hook, cache, feed, server } = await scrolled({ cache: new NormalizedCache({ connections: ['Query.feed'] }) });
  await settle(() => hook.current.loadMore());
  await settle(() => hook.unmount());
  const remounted = await mount(() => usePaginatedQuery(feed));
  const firstRender = remounted.renders.length - 1;
  server.posts[4].title = 'E';
  await settle(() => cache.invalidateQuery(feed));
  const listsShown = new Set(remounted.renders.slice(firstRender).map(({ items }) => titles(items)));
  expect([...listsShown]).toEqual(['abcdef', 'abcdEf']);
});
