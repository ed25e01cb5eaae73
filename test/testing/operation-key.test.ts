import { parse } from 'graphql';
import { LocalGraphQLClient } from 'graphql-keel/testing';
import { expect, it } from 'vitest';

const ask = (known, sent) => new LocalGraphQLClient([[known, { found: true }]]).request(sent);

it.each([
  ['{ a(s: """x""") }', parse('{ a(s: """x""") }')],
  ['{ a(s: "\\u0078") }', 'query { a(s: "x") }'],
  ['{ a { b } }', '\ufeff{ a { __typename, b } } # "'],
])('takes the anonymous %s for the same operation however it is written', async (known, sent) => {
  expect(await ask(known, sent)).toEqual({ found: true });
});

it.each([
  ['{ user name }', '{ username }'],
  ['{ a(b: [1, 2]) }', '{ a(b: [12]) }'],
  ['{ a: __typename b }', '{ a: b }'],
  ['{ a __typename @skip(if: true) }', '{ a @skip(if: true) }'],
])('tells %s from %s', async (known, sent) => {
  await expect(ask(known, sent)).rejects.toThrow('no handler');
});
