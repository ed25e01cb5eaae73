import { prepareDocument } from 'graphql-keel';
import { describe, expect, it } from 'vitest';
import { rejection } from '../support/async.js';
import { controlledClient } from '../support/client.js';

const toIso = (value) => value?.toISOString();
const document = prepareDocument('query Orders($since: DateTime, $where: Filter) { orders }');
const encode = ({ since, where }) => ({
  since: toIso(since),
  where: { ranges: where?.ranges?.map(({ from }) => ({ from: toIso(from) })) },
});
const errorOf = (step, variables) =>
  rejection(controlledClient().api.request({ ...document, encode: step }, variables));

describe('a value that a codec cannot take', () => {
  it.each([
    [{ since: '2026-01-01' }, TypeError, 'since'],
    [{ since: new Date('never') }, RangeError, 'since'],
    [{ since: new Date(0), where: { ranges: [{ from: new Date(0) }, { from: 5 }] } }, TypeError, 'where.ranges.1.from'],
  ])('is named with its operation: %j', async (variables, Class, path) => {
    const error = await errorOf(encode, variables);
    expect([error.constructor, error.cause.constructor]).toEqual([Class, Class]);
    expect(error.message).toContain(`In query Orders, variables.${path} could not be encoded.`);
  });

  it('blames no variable if the step fails whatever it is given', async () => {
    const error = await errorOf(({ missing }) => missing.field, { since: 1 });
    expect(error.message).toContain('In query Orders, variables could not be encoded.');
  });

  it('rejects with the codec’s own error, if it has one', async () => {
    const own = new (class MoneyError extends TypeError {})('Not money.');
    const step = () => {
      throw own;
    };
    expect(await errorOf(step, { since: 1 })).toBe(own);
  });
});
