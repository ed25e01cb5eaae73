import { NormalizedCache, watchQuery } from 'graphql-keel/cache';
import { expect, it } from 'vitest';
import { controlledClient } from '../support/client.js';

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
