import { describe, expect, it } from 'vitest';
import { one, other } from './copies.js';

type Class = abstract new (...args: never[]) => object;

function classesOf(copy: object): Map<string, Class> {
  const isClass = ([, value]: [string, unknown]) => typeof value === 'function' && /^class\b/.test(String(value));
  return new Map(Object.entries(copy).filter(isClass));
}

const instanceOf = (Class: Class): unknown => Object.create(Class.prototype as object);
const namesMatching = (value: unknown, copy: object) =>
  [...classesOf(copy)].filter(([, Class]) => value instanceof Class).map(([name]) => name);

describe('instanceof, with two copies of the package', () => {
  it.each([...classesOf(one)])('knows a %s of the other copy as what it is, and as nothing else', (name, Class) => {
    const instance = instanceOf(Class);
    const ancestry = [...classesOf(one)]
      .filter(([, { prototype }]) => Object.prototype.isPrototypeOf.call(prototype, instance as object))
      .map(([ancestor]) => ancestor);

    expect(classesOf(other).get(name)).not.toBe(Class);
    expect(namesMatching(instance, other)).toEqual(ancestry);
  });

  it('knows the error of a call', async () => {
    const api = new one.LocalGraphQLClient({ Me: one.httpError(503) });
    const error = await api.request('query Me { me }').catch((thrown: unknown) => thrown);

    expect(namesMatching(error, other).sort()).toEqual(['HttpError', 'NetworkError']);
  });

  it("matches a user's subclass with its own instances only", () => {
    class NotFound extends one.ClientError {}
    class Gone extends NotFound {}
    class Forbidden extends one.ClientError {}

    expect(new Gone()).toBeInstanceOf(NotFound);
    expect(new Gone()).toBeInstanceOf(other.ClientError);
    expect(new Forbidden()).not.toBeInstanceOf(NotFound);
    expect(new one.ClientError()).not.toBeInstanceOf(NotFound);
    expect(new other.ClientError()).not.toBeInstanceOf(NotFound);
  });

  it('matches nothing that only looks the part', () => {
    const lookalike = Object.assign(new Error(), { name: 'NetworkError' });
    const values = [null, undefined, 'NetworkError', Object.create(null), lookalike, one.NetworkError.prototype];

    expect(values.flatMap((value) => namesMatching(value, other))).toEqual([]);
  });
});
