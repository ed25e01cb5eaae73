import assert from 'node:assert/strict';
import { InMemoryCache } from '@apollo/client';
import { Client, makeResult, type Exchange, type Operation } from '@urql/core';
import { cacheExchange } from '@urql/exchange-graphcache';
import { parse } from 'graphql';
import { NormalizedCache, watchQuery } from 'graphql-keel/cache';
import { filter, map, pipe } from 'wonka';
import { Api } from '../clients.js';
import { collectGarbage, compare, milliseconds, target } from '../measure.js';

const USER = '{ __typename id name }';
const POSTS = parse(
  `query Posts { posts { __typename id title body likes author ${USER} comments { __typename id text } } }`,
);

function postsReply(count: number): string {
  const posts = Array.from({ length: count }, (_, id) => ({
    __typename: 'Post',
    id: `p${id}`,
    title: `Post ${id}`,
    body: `The body of post ${id}`,
    likes: id % 50,
    author: { __typename: 'User', id: `u${id}`, name: `User ${id}` },
    comments: [0, 1, 2].map((n) => ({ __typename: 'Comment', id: `c${id}-${n}`, text: `Comment ${n} on ${id}` })),
  }));
  return JSON.stringify({ posts });
}

/** Graphcache can be written and read only through a client. This one's network answers synchronously. */
function graphcacheClient(dataFor: (operation: Operation) => object | undefined): Client {
  const answer: Exchange = () => (operations) =>
    pipe(
      operations,
      filter(({ kind }) => kind !== 'teardown'),
      map((operation) => makeResult(operation, { data: dataFor(operation) })),
    );
  return new Client({ url: 'http://127.0.0.1/', exchanges: [cacheExchange(), answer] });
}

/** Each makes an empty cache, writes, reads, and returns the cache and what it read. */
const roundTrips: Record<string, (data: object) => [cache: unknown, result: unknown]> = {
  keel(data) {
    const cache = new NormalizedCache();
    cache.write(POSTS, {}, data);
    return [cache, cache.read(POSTS).data];
  },
  Graphcache(data) {
    // The reply is let go of once it has been handed over, as a real one would be.
    const replies = [data];
    const client = graphcacheClient(() => replies.pop());
    let result: unknown;
    client.query<unknown>(POSTS, {}).subscribe((reply) => (result = reply.data));
    return [client, result];
  },
  'Apollo InMemoryCache'(data) {
    const cache = new InMemoryCache();
    cache.writeQuery({ query: POSTS, data });
    return [cache, cache.readQuery({ query: POSTS })];
  },
};
const PEERS = ['Graphcache', 'Apollo InMemoryCache'];
const each = (measure: (run: (typeof roundTrips)[string]) => Promise<number> | number) =>
  Object.fromEntries(Object.entries(roundTrips).map(([name, run]) => [name, () => measure(run)]));

for (const count of [1000, 10_000]) {
  const reply = postsReply(count);
  const repeats = count === 1000 ? 5 : 1;
  const time = await compare(
    `Write, then read, ${count} posts with an author and 3 comments each`,
    'ms',
    each(async (run) => {
      // A forced collection discards optimised code.
      for (let warm = 0; warm < 3; warm++) run(JSON.parse(postsReply(500)) as object);
      const inputs = Array.from({ length: repeats }, () => JSON.parse(reply) as object);
      let result: unknown;
      const ms = await milliseconds(() => inputs.forEach((data) => ([, result] = run(data))));
      assert.ok(JSON.stringify(result) === reply, 'A contender read back something else.');
      return ms / repeats;
    }),
    5,
  );
  target('faster than the faster peer by', Math.min(...PEERS.map(time)) / time('keel'), 'at least', 4);
}

const large = postsReply(10_000);
const heap = await compare(
  'Heap held by a cache of 10,000 posts and the result read from it',
  'MB',
  each(async (run) => {
    // The peers let go of their last operation only a moment later.
    await new Promise((resolve) => setTimeout(resolve, 50));
    run(JSON.parse(postsReply(1)) as object);
    collectGarbage();
    const before = process.memoryUsage().heapUsed;
    const held = run(JSON.parse(large) as object);
    collectGarbage();
    const used = process.memoryUsage().heapUsed - before;
    assert.ok(held[0]);
    return used / 1e6;
  }),
  3,
);
target('against the smaller peer', heap('keel') / Math.min(...PEERS.map(heap)), 'at most', 1);

const WATCHERS = 1000;
const GET = parse(`query Get($id: ID) { user(id: $id) ${USER} }`);
const RENAME = parse(`mutation Rename($id: ID, $name: String) { rename(id: $id, name: $name) ${USER} }`);
const user = (id: unknown, name: unknown = 'first') => ({ __typename: 'User', id, name });
const ids = Array.from({ length: WATCHERS }, (_, id) => String(id));
let told = 0;
const tell = (): number => told++;

/** Each sets up its watchers, and returns a function that writes a mutation's result for one user. */
const watched: Record<string, () => (id: string, name: string) => unknown> = {
  keel() {
    const cache = new NormalizedCache();
    const getUser = new Api('http://127.0.0.1/', { cache, fetchPolicy: 'cache-only' }).makeQuery(GET);
    for (const id of ids) {
      cache.write(GET, { id }, { user: user(id) });
      watchQuery(getUser, { variables: { id } }).subscribe(tell);
    }
    return (id, name) => cache.write(RENAME, { id, name }, { rename: user(id, name) });
  },
  Graphcache() {
    const client = graphcacheClient(({ kind, variables }) => {
      const { id, name } = variables as Record<string, unknown>;
      return kind === 'query' ? { user: user(id) } : { rename: user(id, name) };
    });
    for (const id of ids) client.query(GET, { id }).subscribe(tell);
    return (id, name) => client.mutation(RENAME, { id, name }).toPromise();
  },
  'Apollo InMemoryCache'() {
    const cache = new InMemoryCache();
    for (const id of ids) cache.writeQuery({ query: GET, variables: { id }, data: { user: user(id) } });
    for (const id of ids)
      cache.watch({ query: GET, variables: { id }, optimistic: true, immediate: true, callback: tell });
    return (id, name) =>
      cache.write({
        dataId: 'ROOT_MUTATION',
        query: RENAME,
        variables: { id, name },
        result: { rename: user(id, name) },
      });
  },
};

const CHANGES = 100;
let round = 0;
const perChange = await compare(
  `One entity changes under ${WATCHERS} watchers, of which one reads it`,
  'µs',
  Object.fromEntries(
    Object.entries(watched).map(([name, setUp]) => {
      const rename = setUp();
      const run = async (): Promise<number> => {
        told = 0;
        round++;
        const ms = await milliseconds(async () => {
          for (const id of ids.slice(0, CHANGES)) await rename(id, `name ${round}`);
        });
        assert.equal(told, CHANGES, `${name} told the wrong number of watchers.`);
        return (ms * 1000) / CHANGES;
      };
      return [name, run];
    }),
  ),
);
target('against the faster peer', perChange('keel') / Math.min(...PEERS.map(perChange)), 'at most', 1);
