import { NormalizedCache, ResultCache, watchQuery } from 'graphql-keel/cache';
import { describe, expect, it } from 'vitest';
import { controlledClient } from '../support/client.js';
import { collectWarnings } from '../support/warnings.js';
import { LIST, RENAME, task, taskApp, tasks } from './task-app.js';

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

describe('an object that the app writes without its __typename', () => {
  const message = (operation) => `The data written for the ${operation} has an object without __typename`;

  it('draws one warning from an updater', () => {
    const warnings = collectWarnings();
    const { cache } = taskApp();
    cache.setQueryData(LIST, {}, tasks('a'));
    cache.setQueryData(LIST, {}, (cached) => ({ tasks: [...cached.tasks, { id: 'b', title: 'b' }] }));
    cache.setQueryData(LIST, {}, { tasks: [{ id: 'c', title: 'c' }] });
    expect(warnings).toEqual([expect.stringContaining(message('query List'))]);
  });

  it('draws one from optimistic data', async () => {
    const warnings = collectWarnings();
    const { api, answer } = taskApp();
    void api.makeMutation(RENAME)({}, { optimisticData: { rename: { id: 'a', title: 'new' } } });
    await answer('Rename', { rename: task('a', 'new') });
    expect(warnings).toEqual([expect.stringContaining(message('mutation Rename'))]);
  });

  it('draws none from write(), if the document does not select it either', () => {
    const warnings = collectWarnings();
    const cache = new NormalizedCache();
    cache.write('{ settings { theme } }', {}, { settings: { theme: 'dark' } });
    expect([cache.read('{ settings { theme } }').partial, warnings]).toEqual([false, []]);
  });
});
