import assert from 'node:assert/strict';
import { InMemoryCache } from '@apollo/client';
import { Client, makeResult, type Exchange, type Operation } from '@urql/core';
import { cacheExchange } from '@urql/exchange-graphcache';
import { parse } from 'graphql';
import { NormalizedCache, watchQuery } from 'graphql-keel/cache';
import { filter, map, pipe } from 'wonka';
import { Api } from '../clients.js';
import { collectGarbage, compare, milliseconds, target, type Contenders } from '../measure.js';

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

/** Makes an empty cache, writes, reads, and returns the cache and what it read. */
type RoundTrip = (data: object) => [cache: unknown, result: unknown];

type CacheName = 'keel' | 'Graphcache' | 'Apollo InMemoryCache';

const roundTrips: Record<CacheName, RoundTrip> = {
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
const each = (measure: (run: RoundTrip) => Promise<number> | number) =>
  Object.fromEntries(Object.entries(roundTrips).map(([name, run]) => [name, () => measure(run)]));

/** The peers let go of an operation only a moment later. Until then their caches burden whoever is measured next. */
const letTimersRun = (): Promise<unknown> => new Promise((resolve) => setTimeout(resolve, 50));

const warmUpReply = postsReply(500);
const WARM_UP_MS = 150;

/** A forced collection discards optimised code, and compiling it again takes time, not a number of calls. */
function warmUp(run: RoundTrip): void {
  const end = performance.now() + WARM_UP_MS;
  while (performance.now() < end) run(JSON.parse(warmUpReply) as object);
}

interface Sample {
  readonly posts: number;
  /** How many round trips it has, each with a cache of its own. */
  readonly repeats: number;
  /** Without it, each cache is let go of as soon as the next has been read. */
  readonly keepsCaches?: boolean;
}

/** A contender that gives the milliseconds of one round trip. */
function timeOf(run: RoundTrip, { posts, repeats, keepsCaches }: Sample): () => Promise<number> {
  const reply = postsReply(posts);
  return async () => {
    warmUp(run);
    const kept: unknown[] = [];
    let result: unknown;
    let ms = 0;
    for (let repeat = 0; repeat < repeats; repeat++) {
      // Replies that were parsed ahead would be moved by the collector, in the contender's time.
      const data = JSON.parse(reply) as object;
      ms += await milliseconds(() => {
        const outcome = run(data);
        [, result] = outcome;
        if (keepsCaches) kept.push(outcome);
      });
    }
    assert.ok(JSON.stringify(result) === reply, 'A contender read back something else.');
    await letTimersRun();
    return ms / repeats;
  };
}

const atBothSizes = (name: CacheName): Contenders => ({
  [`${name}, 1,000 posts`]: timeOf(roundTrips[name], { posts: 1000, repeats: 10 }),
  [`${name}, 10,000 posts`]: timeOf(roundTrips[name], { posts: 10_000, repeats: 1 }),
});

const time = await compare(
  'Write, then read, posts with an author and 3 comments each',
  'ms',
  { ...atBothSizes('keel'), ...atBothSizes('Graphcache') },
  11,
);
const lead = time('Graphcache, 1,000 posts') / time('keel, 1,000 posts');
target('1,000 posts, faster than Graphcache by', lead, 'at least', 12);

await compare('The same, in fewer rounds since each takes seconds', 'ms', atBothSizes('Apollo InMemoryCache'), 3);

// Above, a small cache is garbage before the collector has to move it, and a large one is not. To compare the two sizes,
// each sample here has 10,000 posts and keeps them all, so that both pay for the same number of survivors.
const keptTime = await compare(
  'The same, with every cache kept, as an app keeps its own',
  'ms',
  {
    'keel, 1,000 posts': timeOf(roundTrips.keel, { posts: 1000, repeats: 10, keepsCaches: true }),
    'keel, 10,000 posts': timeOf(roundTrips.keel, { posts: 10_000, repeats: 1, keepsCaches: true }),
  },
  25,
);
target(
  'the time for ten times the posts',
  keptTime('keel, 10,000 posts') / keptTime('keel, 1,000 posts'),
  'at most',
  12,
);

const large = postsReply(10_000);
const heap = await compare(
  'Heap held by a cache of 10,000 posts and the result read from it',
  'MB',
  each(async (run) => {
    await letTimersRun();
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
