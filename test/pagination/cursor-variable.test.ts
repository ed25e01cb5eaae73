import { paginate } from 'graphql-keel/pagination';
import { expect, it } from 'vitest';
import { TestClient } from '../support/client.js';

/** The variables of the request for the second page. */
async function secondRequest(text, { operationName, ...options } = {}) {
  const sent = [];
  const transport = async ({ variables }) => {
    sent.push(variables);
    const pageInfo = { hasNextPage: sent.length < 2, endCursor: 'next' };
    return { data: { list: { nodes: [1], pageInfo } }, status: 200, headers: new Headers() };
  };
  const method = new TestClient(undefined, { transport }).makeQuery(text, { operationName });
  for await (const _item of paginate(method, {}, options).items()) void _item;
  return sent[1];
}

it.each([
  ['a comment that names another', 'query ($c: ID) { list(after: $c) { nodes } } # was after: $old'],
  ['a string that names another', 'query ($c: ID) { list(q: "after: $old", after: $c) { nodes } }'],
  ['a comment before the value', 'query ($c: ID) { list(after: # the cursor\n $c) { nodes } }'],
  ['an input object', 'query ($c: ID) { list(page: [{ After: $c }]) { nodes } }'],
  ['a fragment', 'query ($c: ID) { ...F } fragment F on Query { list(after: $c) { nodes } }'],
  [
    'the arguments of fragments',
    `query ($c: ID) { ...F(from: $c) }
     fragment F($from: ID) on Query { ...G(after: $from) }
     fragment G($after: ID) on Query { list(after: $after) { nodes } }`,
  ],
])('finds the cursor variable with %s', async (_case, text) => {
  expect(await secondRequest(text)).toEqual({ c: 'next' });
});

it('looks only at the operation that is sent', async () => {
  const text = 'query A($a: ID) { list(after: $a) { nodes } } query B($b: ID) { list(after: $b) { nodes } }';
  expect(await secondRequest(text, { operationName: 'B' })).toEqual({ b: 'next' });
});

it.each([
  [
    'query Q { list { nodes } }',
    {},
    'The query Q passes no variable as "after". Pass one, or name the variable that takes the cursor in the cursorVariable option.',
  ],
  [
    'query Q($a: ID, $b: ID) { x(before: $a) y(before: $b) }',
    { direction: 'backward' },
    'The query Q passes several variables as "before" ($a, $b). Name the one to page with in the cursorVariable option.',
  ],
  [
    'query Q($a: ID) { x(from: $a) } # $token',
    { cursorVariable: 'token' },
    'The cursorVariable option is "token", but the query Q has no such variable. Give the name of one, without its $.',
  ],
])('says why %s has no cursor variable', async (text, options, message) => {
  await expect(secondRequest(text, options)).rejects.toEqual(new TypeError(message));
});

it('does not take pageInfo in a comment for a selection of it', async () => {
  const transport = async () => ({ data: { owner: null }, status: 200, headers: new Headers() });
  const method = new TestClient(undefined, { transport }).makeQuery('query ($c: ID) { owner(after: $c) } # pageInfo');
  await expect(paginate(method, {}).items()[Symbol.asyncIterator]().next()).rejects.toThrow('no pageInfo');
});
