import * as keel from 'graphql-keel';
import { describe, expect, it } from 'vitest';
import { rejection } from '../support/async.js';
import { NotFoundError, TestClient } from '../support/client.js';

const coded = (code, more) => ({ message: `${code} happened`, extensions: { code, ...more } });

function errorFor(body, overrides, status = 200) {
  const api = new TestClient('http://127.0.0.1/', { fetch: () => Promise.resolve(Response.json(body, { status })) });
  return rejection(Object.assign(api, overrides).open());
}

describe('errorMap', () => {
  it('builds the class of the first error with a mapped code, carrying the whole reply', async () => {
    const errors = [coded('OTHER'), coded('NOT_FOUND', { details: { id: 1 } }), coded('TOKEN_EXPIRED')];
    const error = await errorFor({ data: { a: 1 }, errors }, {}, 404);
    expect(error).toBeInstanceOf(NotFoundError);
    expect(error).toMatchObject({
      message: 'NOT_FOUND happened',
      code: 'NOT_FOUND',
      details: { id: 1 },
      graphQLErrors: errors,
      data: { a: 1 },
      status: 404,
    });
  });

  it('falls back to GraphQLResponseError with the server’s messages', async () => {
    const error = await errorFor({ errors: [coded('A'), { message: 'Second' }] });
    expect(error).toBeInstanceOf(keel.ClientError);
    expect(error).toMatchObject({ name: 'GraphQLResponseError', message: 'A happened\nSecond', code: 'A' });
  });

  it.each(['constructor', 'toString', '__proto__'])('does not take the inherited key %s for a code', async (code) => {
    expect(await errorFor({ errors: [coded(code)] })).toBeInstanceOf(keel.GraphQLResponseError);
  });

  it('takes any Error subclass, and keeps what that class set itself', async () => {
    class Own extends Error {
      status = 418;
      get code() {
        return 'mine';
      }
    }
    const error = await errorFor({ errors: [coded('X', { details: 7 })] }, { errorMap: { X: Own } });
    expect([error.constructor, error.status, error.code, error.details]).toEqual([Own, 418, 'mine', 7]);
  });

  it('rejects the call with what a class throws', async () => {
    class Picky extends Error {
      constructor(message, details) {
        super(details.missing + message);
      }
    }
    expect(await errorFor({ errors: [coded('X')] }, { errorMap: { X: Picky } })).toBeInstanceOf(TypeError);
  });
});

describe('getErrorCode', () => {
  it.each([{ type: 'NOT_FOUND' }, { errorType: 'NOT_FOUND' }, { extensions: { classification: 'NOT_FOUND' } }])(
    'reads %j',
    async (fields) => {
      expect(await errorFor({ errors: [{ message: 'm', ...fields }] })).toBeInstanceOf(NotFoundError);
    },
  );

  it('reads a numeric code as text', async () => {
    expect(await errorFor({ errors: [coded(404)] }, { errorMap: { 404: NotFoundError } })).toBeInstanceOf(
      NotFoundError,
    );
  });

  it('can be overridden', async () => {
    expect(
      await errorFor({ errors: [{ message: 'NOT_FOUND' }] }, { getErrorCode: ({ message }) => message }),
    ).toBeInstanceOf(NotFoundError);
  });
});

it.each(Object.keys(keel).filter((name) => name.endsWith('Error')))('%s has its own name', (name) => {
  expect(new keel[name]('message', {}).name).toBe(name);
});
