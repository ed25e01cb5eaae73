import { NormalizedCache } from 'graphql-keel/cache';
import { describe, expect, it, vi } from 'vitest';
import { silence } from '../support/async.js';

const user = (id, more) => ({ __typename: 'User', id, ...more });
const USERS = '{ users { __typename id name } }';
const RENAME = 'mutation ($n: Int) { rename(n: $n) { __typename id name } }';
const keysOf = (cache) => Object.keys(cache.flush().entries).filter((key) => key !== 'Query');

function written(document, data, options, variables) {
  const cache = new NormalizedCache(options);
  cache.write(document, variables, data);
  return cache;
}
const twoUsers = (options) => written(USERS, { users: [user(1, { name: 'A' }), user(2, { name: 'B' })] }, options);

describe('identity', () => {
  it('keeps objects with a null id apart, and takes 0 and "" for ids', () => {
    const users = [
      user(null, { name: 'A' }),
      user(null, { name: 'B' }),
      user(0, { name: 'C' }),
      user('', { name: 'D' }),
    ];
    const cache = written(USERS, { users });
    expect([cache.read(USERS).data, keysOf(cache)]).toEqual([{ users }, ['User:0', 'User:']]);
  });

  it('tells types apart, and composite keys (1, 23) and (12, 3)', () => {
    const all = [
      user(1, { a: 0, b: 0 }),
      { __typename: 'Post', id: 1, a: 0, b: 0 },
      { __typename: 'Seat', id: 9, a: 1, b: 23 },
      { __typename: 'Seat', id: 9, a: 12, b: 3 },
    ];
    const cache = written('{ all { __typename id a b } }', { all }, { keys: { Seat: ['a', 'b'] } });
    expect(keysOf(cache)).toEqual(['User:1', 'Post:1', 'Seat:["1","23"]', 'Seat:["12","3"]']);
    expect(cache.identify({ __typename: 'Seat', a: 1 })).toBeUndefined();
  });

  it('goes by idFields and per-type keys', () => {
    const all = [
      { __typename: 'A', _id: 1, sku: 2 },
      { __typename: 'B', _id: 1, sku: 2 },
      { __typename: 'C', _id: 1, sku: 2 },
    ];
    expect(
      keysOf(
        written('{ all { __typename _id sku } }', { all }, { idFields: ['id', '_id'], keys: { B: 'sku', C: false } }),
      ),
    ).toEqual(['A:1', 'B:2']);
  });

  it('comes from field names, never from aliases', () => {
    const cache = written('{ a { __typename personId: id } b { __typename id: nickname } }', {
      a: { __typename: 'User', personId: 1 },
      b: user('nick'),
    });
    expect(keysOf(cache)).toEqual(['User:1']);
  });
});

describe('arguments', () => {
  const FIND = 'query ($where: In, $n: Int = 5, $unset: Int) { find(where: $where, n: $n, unset: $unset) }';

  it('hit in any key order, as literals or variables, with defaults, and with an unset variable as none', () => {
    const cache = written(FIND, { find: 1 }, {}, { where: { a: { x: 1, y: 'Y' }, b: [2] }, n: undefined });
    expect(cache.read('{ other: find(n: 5, where: { b: [2], a: { y: Y, x: 1.0 } }) }').data).toEqual({ other: 1 });
  });

  it('give an explicit null its own entry', () => {
    const cache = written(FIND, { find: 1 });
    expect([
      cache.read(FIND, { unset: null }).partial,
      cache.read(FIND, { n: null }).partial,
      cache.read(FIND).partial,
    ]).toEqual([true, true, false]);
  });
});

describe('fragments', () => {
  const FEED = '{ feed { __typename ...onNode ... on Post { title } } } fragment onNode on Node { id }';
  const feed = [user(1), { __typename: 'Post', id: 2, title: 'T' }, { __typename: 'Advert' }];

  it.each([[{ Node: ['User', 'Post'] }], [{ possibleTypes: { Node: ['User', 'Post'] } }]])(
    'match by possibleTypes %j',
    (possibleTypes) => {
      expect(written(FEED, { feed }, { possibleTypes }).read(FEED)).toMatchObject({ data: { feed }, partial: false });
    },
  );

  it('say so when __typename is needed and missing', () => {
    expect(() => written('{ a { ... on A { b } } }', { a: { b: 1 } })).toThrow('The cache needs __typename');
  });
});

describe('read', () => {
  it('gives the entities by key', () => {
    expect(twoUsers().read(USERS).objects).toEqual({
      'User:1': user(1, { name: 'A' }),
      'User:2': user(2, { name: 'B' }),
    });
  });

  it('gives each result its own objects, as they were when it was read, and a copy of the result has them too', () => {
    const cache = new NormalizedCache();
    const query = '{ me { __typename id name } }';
    const [first, second] = ['Ann', 'Bea'].map((name) => {
      cache.write(query, {}, { me: { __typename: 'User', id: '1', name } });
      return cache.read(query);
    });
    expect({ ...first }.objects).toEqual({ 'User:1': { __typename: 'User', id: '1', name: 'Ann' } });
    expect(second.objects).toEqual({ 'User:1': { __typename: 'User', id: '1', name: 'Bea' } });
  });

  it('is partial when one of two root fields is cached, and empty when none is', () => {
    const cache = written('{ a }', { a: 1 });
    expect([cache.read('{ a b }'), cache.read('{ b constructor }')]).toMatchObject([
      { data: { a: 1 }, partial: true },
      { data: null, partial: true },
    ]);
  });

  it('keeps the identity of unchanged parts, also when a list shifts', () => {
    const cache = twoUsers();
    const before = cache.read(USERS).data;
    expect(cache.read(USERS).data).toBe(before);
    cache.write(USERS, {}, { users: [user(3, { name: 'C' }), user(1, { name: 'A' }), user(2, { name: 'changed' })] });
    const after = cache.read(USERS).data;
    expect([after.users[1] === before.users[0], after.users[2].name, before.users[1].name]).toEqual([
      true,
      'changed',
      'B',
    ]);
  });

  it('is proof against changes to what was written, read or flushed', () => {
    const make = () => ({ users: [user(1, { json: { tags: ['a'] } })] });
    const document = '{ users { __typename id json } }';
    const data = make();
    const cache = written(document, data);
    for (const { users } of [data, cache.read(document).data]) {
      users[0].json.tags.push('b');
      users[0].extra = 1;
      users.push(null);
    }
    cache.flush().entries['User:1'].json.tags.pop();
    expect(cache.read(document).data).toEqual(make());
  });

  it('expires each field by when it was written, also across a snapshot', () => {
    vi.useFakeTimers();
    const cache = written(
      '{ me { __typename id name email } }',
      { me: user(1, { name: 'A', email: 'a' }) },
      { ttlMs: 100 },
    );
    vi.advanceTimersByTime(60);
    cache.write('{ me { __typename id name } }', {}, { me: user(1, { name: 'A' }) });
    vi.advanceTimersByTime(60);
    for (const one of [cache, new NormalizedCache({ ttlMs: 100, initialState: cache.flush() })]) {
      expect([one.read('{ me { name } }').partial, one.read('{ me { email } }').partial]).toEqual([false, true]);
    }
  });
});

describe('objects with no identity', () => {
  it('gather the fields of several queries', () => {
    const cache = written('{ a { x list { x } } }', { a: { x: 1, list: [{ x: 1 }] } });
    cache.write('{ a { y list { x y } } }', {}, { a: { y: 2, list: [{ x: 1, y: 2 }] } });
    expect(cache.read('{ a { x y list { y } } }').data).toEqual({ a: { x: 1, y: 2, list: [{ y: 2 }] } });
  });

  it('in a list lose their other fields once something shows that they are not the same objects', () => {
    const cache = written('{ edges { cursor node { __typename id } } }', {
      edges: [{ cursor: 'of 1', node: user(1) }],
    });
    cache.write('{ edges { node { __typename id } } }', {}, { edges: [{ node: user(2) }] });
    expect(cache.read('{ edges { cursor } }').partial).toBe(true);
  });
});

describe('listen', () => {
  it('tells what was added, changed and removed, and nothing of a write that changes nothing', () => {
    const log = silence();
    const cache = twoUsers();
    const listener = vi.fn();
    cache.listen(() => JSON.parse('{'));
    const stop = cache.listen(listener);
    for (let times = 0; times < 2; times++)
      cache.write(USERS, {}, { users: [user(1, { name: 'changed' }), user(2, { name: 'B' }), user(3, { name: 'C' })] });
    cache.evict('User:2');
    stop();
    cache.clear();
    expect(listener.mock.calls).toEqual([
      [{ added: ['User:3'], changed: ['User:1'], removed: [] }],
      [{ added: [], changed: [], removed: ['User:2'] }],
    ]);
    expect(log).toHaveBeenCalledTimes(3);
  });
});

describe('eviction', () => {
  it('drops an entity from lists and edges, and leaves a single link partial', () => {
    const document = '{ users { __typename id } edges { node { __typename id } } }';
    const cache = written(document, { users: [user(1), user(2)], edges: [{ node: user(1) }, { node: null }] });
    cache.write('{ me { __typename id } }', {}, { me: user(1) });
    cache.evict(user(1));
    expect(cache.read(document)).toMatchObject({ data: { users: [user(2)], edges: [{ node: null }] }, partial: false });
    expect(cache.read('{ me { id } }').partial).toBe(true);
  });

  it('takes a field with all its arguments, or a whole type', () => {
    const cache = twoUsers();
    cache.write('{ a: n(x: 1) b: n(x: 2) nn }', {}, { a: 1, b: 2, nn: 3 });
    cache.evict('Query', 'n');
    cache.evict('User:1', 'name');
    expect([cache.read('{ n(x: 1) b: n(x: 2) nn }').data, cache.read(USERS).data.users[0]]).toEqual([
      { nn: 3 },
      user(1),
    ]);
    cache.evictType('User');
    expect(cache.read(USERS).data).toEqual({ users: [] });
    expect(() => cache.evict({ id: 1 })).toThrow('__typename');
  });

  it('collects what no query leads to, cycles included, and no scalar counts as a link', () => {
    const cache = written('{ note me { __typename id friend { __typename id friend { __typename id } } } }', {
      note: 'User:1',
      me: user(1, { friend: user(2, { friend: user(1) }) }),
    });
    expect(cache.gc()).toEqual([]);
    cache.write('{ me { id } }', {}, { me: null });
    expect([cache.gc().sort(), keysOf(cache)]).toEqual([['User:1', 'User:2'], []]);
  });

  it('is not needed after 10,000 updates to one entity', () => {
    const cache = twoUsers();
    const size = JSON.stringify(cache.flush()).length;
    for (let n = 0; n < 10_000; n++) cache.write(RENAME, { n }, { rename: user(1, { name: String(n % 10) }) });
    expect(JSON.stringify(cache.flush())).toHaveLength(size);
    expect([cache.read(USERS).data.users[0].name, cache.read(RENAME, { n: 9999 }).partial]).toEqual(['9', true]);
  });
});

describe('connections', () => {
  const PAGE = `query ($first: Int, $after: String, $last: Int, $before: String, $q: String) {
    users(first: $first, after: $after, last: $last, before: $before, q: $q) {
      edges { cursor node { __typename id } } pageInfo { startCursor endCursor hasNextPage hasPreviousPage } } }`;
  const page = (ids, hasNextPage = true) => ({
    users: {
      edges: ids.map((id) => ({ cursor: `c${id}`, node: user(id) })),
      pageInfo: {
        startCursor: ids[0] ? `c${ids[0]}` : null,
        endCursor: ids[0] ? `c${ids.at(-1)}` : null,
        hasNextPage,
        hasPreviousPage: ids[0] > 1,
      },
    },
  });
  const paged = (variables, ids) => written(PAGE, page(ids), { connections: ['Query.users'] }, variables);

  it('merge forward, with each edge once however often a page comes', () => {
    const cache = paged({ first: 2 }, [1, 2]);
    for (let times = 0; times < 2; times++) cache.write(PAGE, { first: 3, after: 'c2' }, page([2, 3, 4]));
    cache.write(PAGE, { first: 2, after: 'c4' }, page([], false));
    expect(cache.read(PAGE, { first: 2 }).data).toEqual(page([1, 2, 3, 4], false));
  });

  it('merge backward, apart from the forward list', () => {
    const cache = paged({ last: 2 }, [3, 4]);
    cache.write(PAGE, { last: 2, before: 'c3' }, page([1, 2]));
    expect([cache.read(PAGE, { last: 2 }).data, cache.read(PAGE, { first: 2 }).partial]).toEqual([
      page([1, 2, 3, 4]),
      true,
    ]);
  });

  it('leave out a page that would leave a gap or has another filter, and start over with a first page', () => {
    const cache = paged({ first: 2 }, [1, 2]);
    cache.write(PAGE, { first: 2, after: 'c6' }, page([7, 8]));
    cache.write(PAGE, { first: 2, after: 'c2', q: 'other' }, page([3, 4]));
    expect([cache.read(PAGE, { first: 2 }).data, cache.read(PAGE, { first: 2, q: 'other' }).partial]).toEqual([
      page([1, 2]),
      true,
    ]);
    cache.write(PAGE, { first: 1 }, page([5]));
    expect(cache.read(PAGE, { first: 1 }).data).toEqual(page([5]));
  });

  it('do not answer a later page, or a larger one', () => {
    const cache = paged({ first: 2 }, [1, 2]);
    expect([cache.read(PAGE, { first: 2, after: 'c2' }).partial, cache.read(PAGE, { first: 3 }).partial]).toEqual([
      true,
      true,
    ]);
  });
});
