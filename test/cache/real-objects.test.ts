import { NormalizedCache } from 'graphql-keel/cache';
import { describe, expect, it } from 'vitest';
import { track } from '../support/async.js';
import { taskApp } from './task-app.js';

/** A cache that has been given these replies to these queries, in turn. */
async function fetched(replies, options?) {
  const { api, cache, answer } = taskApp(new NormalizedCache(options));
  for (const [selection, data] of replies) {
    track(api.request(`query Q ${selection}`, {}, { fetchPolicy: 'network-only' }));
    await answer('Q', data);
  }
  return cache;
}
const whole = (cache, query) => (cache.read(query).partial ? 'miss' : cache.read(query).data);
const payment = (fields) => ({ __typename: 'Payment', ...fields });

describe.each([
  ['an object', (one) => one],
  ['a list of objects', (one) => [one]],
])('%s with no id', (_kind, wrap) => {
  const reply = (fields) => [`{ latest { ${Object.keys(fields).join(' ')} } }`, { latest: wrap(payment(fields)) }];

  it('is replaced by one that differs', async () => {
    const cache = await fetched([reply({ payee: 'Bakery', amount: 4 }), reply({ amount: 900 })]);
    expect([whole(cache, '{ latest { payee } }'), whole(cache, '{ latest { amount } }')]).toEqual([
      'miss',
      { latest: wrap({ amount: 900 }) },
    ]);
  });

  it('is kept beside one that has other fields, and never blended with it, also through a snapshot', async () => {
    const cache = await fetched([reply({ payee: 'Bakery', paid: true }), reply({ amount: 900, paid: true })]);
    for (const one of [cache, new NormalizedCache({ initialState: cache.flush() })]) {
      expect(['payee paid', 'amount', 'payee amount'].map((fields) => whole(one, `{ latest { ${fields} } }`))).toEqual([
        { latest: wrap({ payee: 'Bakery', paid: true }) },
        { latest: wrap({ amount: 900 }) },
        'miss',
      ]);
    }
  });

  it('is stored once when a reply has all that the others had', async () => {
    const all = { payee: 'Bakery', amount: 4 };
    const cache = await fetched([reply({ payee: 'Bakery' }), reply({ amount: 4 }), reply(all), reply({ amount: 4 })]);
    expect(cache.flush().entries.Query).toEqual({ '>latest': wrap(payment(all)) });
  });

  it('loses all its versions to an eviction', async () => {
    const cache = await fetched([reply({ payee: 'Bakery' }), reply({ amount: 4 })]);
    cache.evict('Query', 'latest');
    expect(cache.flush().entries.Query).toEqual({});
  });
});

it('an updater changes an object with no id in place', async () => {
  const cache = await fetched([['{ latest { payee amount } }', { latest: payment({ payee: 'Bakery', amount: 4 }) }]]);
  cache.setQueryData('{ latest { amount } }', {}, ({ latest }) => ({ latest: { ...latest, amount: 5 } }));
  expect(whole(cache, '{ latest { payee amount } }')).toEqual({ latest: { payee: 'Bakery', amount: 5 } });
});

it('a connection inside an object with no id keeps its pages while the fields beside it change', async () => {
  const query = (after) => `{ viewer { unread feed(first: 1${after}) { edges { cursor } pageInfo { endCursor } } } }`;
  const reply = (unread, cursor) => ({
    viewer: {
      __typename: 'Viewer',
      unread,
      feed: {
        __typename: 'Feed',
        edges: [{ __typename: 'Edge', cursor }],
        pageInfo: { __typename: 'PageInfo', endCursor: cursor },
      },
    },
  });
  const cache = await fetched(
    [
      [query(''), reply(1, 'a')],
      [query(', after: "a"'), reply(2, 'b')],
      [query(''), reply(3, 'a')],
    ],
    { connections: ['Viewer.feed'] },
  );
  expect(whole(cache, query(''))).toEqual({
    viewer: { unread: 3, feed: { edges: [{ cursor: 'a' }, { cursor: 'b' }], pageInfo: { endCursor: 'b' } } },
  });
});

it.each([[['id', '__typename']], [['__typename', 'id']]])('idFields %j makes no entity of a whole type', (idFields) => {
  const cache = new NormalizedCache({ idFields });
  const identify = (fields) => cache.identify({ __typename: 'Person', ...fields });
  expect([identify({ name: 'Ann' }), identify({ id: 1 })]).toEqual([undefined, 'Person:1']);
});

describe('without possibleTypes', () => {
  const note = { __typename: 'Note', id: '1', text: 'Hello' };
  const photo = { __typename: 'Photo', id: '2', url: 'p.png' };
  const video = { __typename: 'Video' };
  const BY_TYPE = '... on Note { id text } ... on Photo { id url }';

  it.each([
    ['concrete types', `{ items { __typename ${BY_TYPE} } }`, [note, photo, video]],
    ['a member that has never been seen', `{ items { __typename ${BY_TYPE} } }`, [note]],
    [
      'a fragment on the union',
      `{ items { __typename ...F } } fragment F on Item { ${BY_TYPE} }`,
      [video, note, photo],
    ],
    [
      'an interface',
      '{ items { __typename ... on Node { id ... on Photo { url } } ... on Note { text } } }',
      [note, photo, video],
    ],
    [
      'one fragment under two types',
      '{ items { __typename ... on Photo { ...N url } ... on Note { ...N text } } } fragment N on Node { id }',
      [note, photo],
    ],
    [
      'types that differ only further down',
      '{ items { __typename ... on Photo { by { __typename url } } ... on Note { by { __typename name } } } }',
      [{ __typename: 'Note', by: { __typename: 'User', name: 'Ann' } }],
    ],
  ])('a union selected by %s is read back, also from a snapshot', async (_case, query, items) => {
    const cache = await fetched([[query, { items }]]);
    const restored = new NormalizedCache({ initialState: JSON.parse(JSON.stringify(cache.flush())) });
    expect([whole(cache, query), whole(restored, query)]).toEqual([{ items }, { items }]);
  });

  it('an alias that two types give to different fields is stored as the right one', async () => {
    const query = '{ items { ... on Photo { id label: url } ... on Note { id label: text } } }';
    const cache = await fetched([[query, { items: [{ __typename: 'Note', id: '1', label: 'Hello' }] }]]);
    expect(cache.flush().entries['Note:1']).toEqual(note);
  });

  it('a fragment that no reply has tried is a miss, and no guess', async () => {
    const cache = await fetched([['{ items { id text } }', { items: [note] }]]);
    expect(whole(cache, '{ items { id ... on Secret { text } } }')).toBe('miss');
  });
});

describe('the root type inside a reply', () => {
  it.each([
    ['Query', {}],
    ['RootQuery', { queryType: 'RootQuery' }],
  ])('named %s is the root, for writing and for watching', async (__typename, options) => {
    const { api, watch, answer } = taskApp(new NormalizedCache(options));
    const [plain, nested] = [await watch('query Count { count }'), await watch('query Nested { query { count } }')];
    await answer('Count', { count: 1 });
    await answer('Nested', { query: { __typename, count: 1 } });
    track(api.request('mutation Bump { bump { query { count } } }'));
    await answer('Bump', { bump: { __typename: 'Payload', query: { __typename, count: 2 } } });
    expect([plain.state.data.count, nested.state.data.query.count]).toEqual([2, 2]);
  });
});
