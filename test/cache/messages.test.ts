import { NormalizedCache, ResultCache, watchQuery } from 'graphql-keel/cache';
import { expect, it } from 'vitest';
import { controlledClient } from '../support/client.js';
import { collectWarnings } from '../support/warnings.js';

const FEED = 'query Feed { feed { id ... on Media { title } } }';
const video = { __typename: 'Video', id: '1', title: 'Cats' };

it.each([
  [
    'possibleTypes that are not lists',
    () => new NormalizedCache({ possibleTypes: { Node: 'User' } }),
    'NormalizedCache was given possibleTypes in which Node is not a list.',
  ],
  [
    'possibleTypes that are out of date',
    () => new NormalizedCache({ possibleTypes: { Media: ['Photo'] } }).write(FEED, {}, { feed: [video] }),
    'The query Feed cannot be cached: its Video has the field title,',
  ],
  [
    'data that is no object',
    () => new NormalizedCache().write(FEED, {}, null),
    'The data for the query Feed cannot be cached, because it is not an object.',
  ],
  [
    'evicting an object with no identity',
    () => new NormalizedCache().evict({ id: 1 }),
    'evict cannot tell which entity to remove.',
  ],
  ['watching a mutation', () => watchQuery(controlledClient().api.write), 'The mutation Write cannot be watched,'],
])('explains %s in a TypeError', (_mistake, act, message) => {
  expect(act).toThrow(TypeError);
  expect(act).toThrow(message);
});

it.each([
  [
    () => new NormalizedCache({ ttl: 5 }),
    'The option ttl of a NormalizedCache is unknown, and is ignored. Did you mean ttlMs?',
  ],
  [() => new NormalizedCache({ typePolicies: {} }), 'Did you mean keys, connections or lookups?'],
  [
    () => new ResultCache({ maxsize: 5 }),
    'The option maxsize of a ResultCache is unknown, and is ignored. Did you mean maxSize?',
  ],
  [
    () => new NormalizedCache({ connections: ['feed'] }),
    'The entry feed of connections matches no field. Name its type too, as in Query.feed.',
  ],
])('warns of an option that has no effect: %#', (act, message) => {
  const warnings = collectWarnings();
  act();
  expect(warnings).toEqual([expect.stringContaining(message)]);
});

it("says nothing of a subclass's own options", () => {
  const warnings = collectWarnings();
  new NormalizedCache({ tenant: 'acme' });
  expect(warnings).toEqual([]);
});
