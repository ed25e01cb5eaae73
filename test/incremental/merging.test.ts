import { GraphQLResponseError, HttpError, NetworkError, prepareDocument } from 'graphql-keel';
import { stream } from 'graphql-keel/incremental';
import { describe, expect, it, vi } from 'vitest';
import { rejection } from '../support/async.js';
import { NotFoundError } from '../support/client.js';
import { clientGetting, collect, encodeBody, FIRST, LAST, MULTIPART, NAMED, PRODUCT, WHOLE } from './support.js';

const methodGetting = (parts, options?) => clientGetting(parts).makeQuery(PRODUCT, options);
const entries = (...incremental) => ({ incremental, hasNext: false });
const GONE = { message: 'Gone', path: ['product', 'stock'], extensions: { code: 'NOT_FOUND' } };

describe('the parts of a reply', () => {
  it.each([
    ['a path', [FIRST, LAST]],
    ['a path on the part itself', [FIRST, { path: ['product'], data: { stock: 3 }, hasNext: false }]],
    ['heartbeats and an empty last part', [{}, FIRST, {}, { ...LAST, hasNext: true }, { hasNext: false }]],
    ['entries in the first part', [{ ...FIRST, ...LAST }]],
    ['a single part', [{ data: WHOLE }]],
    [
      'a null that stands in for the field',
      [{ data: { product: { ...NAMED.product, stock: null } }, hasNext: true }, LAST],
    ],
    [
      'an id and a subPath',
      [
        { ...FIRST, pending: [{ id: '0', path: [] }] },
        { ...entries({ id: '0', subPath: ['product'], data: { stock: 3 } }), completed: [{ id: '0' }] },
      ],
    ],
    [
      'an id that the same part announces',
      [FIRST, { pending: [{ id: '7', path: ['product'] }], ...entries({ id: '7', data: { stock: 3 } }) }],
    ],
  ])('make the whole result, given %s', async (_name, parts) => {
    expect(await methodGetting(parts)()).toEqual(WHOLE);
  });

  it('merge fields that two fragments select, inside lists too', async () => {
    const method = methodGetting([
      { data: { rows: [{ a: 1 }, { a: 2 }], one: { a: 1 } }, hasNext: true },
      entries({ path: [], data: { rows: [{ b: 3 }], one: { b: 2 } } }),
    ]);
    expect(await method()).toEqual({ rows: [{ a: 1, b: 3 }, { a: 2 }], one: { a: 1, b: 2 } });
  });

  it('find their places when they come out of order', async () => {
    const method = methodGetting([
      { data: { rows: [] }, hasNext: true },
      entries(
        { path: ['rows', 2], data: { late: true } },
        { path: ['rows', 2], items: [{ n: 2 }] },
        { path: ['rows', 1], items: [null] },
        { path: ['rows', 0], items: [{ n: 0 }] },
      ),
    ]);
    expect(await method()).toEqual({ rows: [{ n: 0 }, null, { n: 2, late: true }] });
  });

  it('append to an inner list by its id, though its path ends in an index', async () => {
    const method = methodGetting([
      { data: { grid: [[1]] }, pending: [{ id: '0', path: ['grid', 0] }], hasNext: true },
      entries({ id: '0', items: [2, 3] }),
    ]);
    expect(await method()).toEqual({ grid: [[1, 2, 3]] });
  });

  it('are dropped below a null', async () => {
    expect(await methodGetting([{ data: { product: null }, hasNext: true }, LAST])()).toEqual({ product: null });
  });

  it('give raw() all their errors and extensions', async () => {
    const { raw } = methodGetting([
      { ...FIRST, errors: [{ message: 'Early' }], extensions: { cost: 1, trace: 't' } },
      { ...entries({ path: ['product'], data: { stock: null }, errors: [GONE] }), extensions: { cost: 2 } },
    ]);
    const response = await raw();
    expect(response).toMatchObject({ errors: [{ message: 'Early' }, GONE], extensions: { cost: 2, trace: 't' } });
    expect(response).not.toHaveProperty('laterParts');
  });

  it.each([
    ['a field', entries({ path: ['product'], data: { stock: null }, errors: [GONE] })],
    ['a fragment', entries({ path: ['product'], data: null, errors: [GONE] })],
    ['a completed entry', { completed: [{ id: '0', errors: [GONE] }], hasNext: false }],
    ['the whole reply', { errors: [GONE] }],
  ])('throw the mapped class for an error of %s, with the data that came', async (_name, part) => {
    const error = await rejection(methodGetting([FIRST, part])());
    expect(error).toBeInstanceOf(NotFoundError);
    expect(error).toMatchObject({ data: NAMED, graphQLErrors: [GONE], status: 200 });
  });

  it.each([
    { path: ['__proto__'], data: { polluted: true } },
    { path: ['constructor', 'prototype'], data: { polluted: true } },
    { path: ['rows', '__proto__', 0], items: [true] },
    { path: ['rows', 4_000_000_000], items: [true] },
    { path: ['rows', -1], items: [true] },
    { path: ['rows'], data: { length: 9 } },
    { path: [['__proto__']], data: { polluted: true } },
    { id: '0', subPath: ['__proto__'], data: { polluted: true } },
    { id: '__proto__', data: { polluted: true } },
    { path: ['rows'], items: 'many' },
    null,
  ])('fail the call and reach no prototype with the entry %j', async (entry) => {
    const first = { data: { rows: [] }, pending: [{ id: '0', path: [] }], hasNext: true };
    const error = await rejection(methodGetting([first, entries(entry)])());
    expect(error).toBeInstanceOf(NetworkError);
    expect(error.message).toMatch(/^The reply to the query Product has a part /);
    expect([{}['polluted'], [][0]]).toEqual([undefined, undefined]);
  });

  it('keep fields named __proto__ and constructor as data', async () => {
    const data = await methodGetting([
      { data: { constructor: {} }, hasNext: true },
      '{"incremental":[{"path":["constructor"],"data":{"__proto__":{"a":1}}},{"path":["constructor","__proto__"],"data":{"b":2}}],"hasNext":false}',
    ])();
    expect(JSON.stringify(data)).toBe('{"constructor":{"__proto__":{"a":1,"b":2}}}');
    expect({}['b']).toBeUndefined();
  });

  it.each([
    ['first', ['<html>'], HttpError],
    ['later', [FIRST, '<html>'], NetworkError],
  ])('fail the call if the %s is no JSON', async (_name, parts, Class) => {
    expect((await rejection(methodGetting(parts)())).constructor).toBe(Class);
  });

  it('are read with the json option', async () => {
    const parse = (text) => JSON.parse(text, (key, value) => (key === 'stock' ? BigInt(value) : value));
    const api = clientGetting([FIRST, LAST], { json: { parse, stringify: JSON.stringify } });
    expect((await api.request(PRODUCT)).product.stock).toBe(3n);
  });

  describe('in a body that is cut into chunks', () => {
    const text = 'é\ufeff€😀\r\n---';
    const bytes = new TextEncoder().encode(encodeBody([FIRST, entries({ path: [], data: { text } })]));
    const read = (chunks) => {
      const fetch = async () => new Response(ReadableStream.from(chunks), { headers: MULTIPART });
      return clientGetting([], { fetch }).request(PRODUCT);
    };

    it('are the same wherever the cut is', async () => {
      for (let cut = 0; cut <= bytes.length; cut++) {
        expect(await read([bytes.subarray(0, cut), bytes.subarray(cut)])).toEqual({ ...NAMED, text });
      }
    });

    it('are the same byte by byte, with no TextDecoder', async () => {
      vi.stubGlobal('TextDecoder', undefined);
      expect(await read([...bytes].map((byte) => Uint8Array.of(byte)))).toEqual({ ...NAMED, text });
    });

    it('fail the call wherever the body ends before the last', async () => {
      for (let cut = 0; cut < bytes.length - '--\r\n'.length; cut++) {
        expect(await rejection(read([bytes.subarray(0, cut)]))).toBeInstanceOf(NetworkError);
      }
    });
  });
});

describe('stream', () => {
  it('yields the result so far, and changes none afterwards', async () => {
    const results = await collect(
      stream(
        methodGetting([
          { data: { rows: [{ n: 0 }] }, hasNext: true },
          { incremental: [{ path: ['rows', 1], items: [{ n: 1 }] }], hasNext: true },
          entries({ path: ['rows', 1], data: { late: true } }),
        ]),
      ),
    );
    expect(results).toEqual([
      { data: { rows: [{ n: 0 }] }, hasNext: true },
      { data: { rows: [{ n: 0 }, { n: 1 }] }, hasNext: true },
      { data: { rows: [{ n: 0 }, { n: 1, late: true }] }, hasNext: false },
    ]);
  });

  it('yields errors of their mapped classes, with their paths', async () => {
    const method = methodGetting([
      { ...FIRST, errors: [{ message: 'Early' }] },
      entries({ path: ['product'], data: null, errors: [GONE] }),
    ]);
    const [first, last] = await collect(stream(method));
    expect(first.errors).toEqual([expect.any(GraphQLResponseError)]);
    expect(last.errors).toEqual([first.errors[0], expect.any(NotFoundError)]);
    expect(last).toMatchObject({ data: NAMED, errors: [{ message: 'Early' }, GONE], hasNext: false });
  });

  it('throws errors that come with no data', async () => {
    await expect(collect(stream(methodGetting([{ errors: [GONE] }])))).rejects.toBeInstanceOf(NotFoundError);
  });

  it('decodes, unwraps and converts each result, even with a converter that changes its argument', async () => {
    const decode = ({ rows }) => ({ rows });
    const document = { ...prepareDocument('{ rows @stream }'), decode: vi.fn(decode) };
    const api = clientGetting([{ data: { rows: [1, 2] }, hasNext: true }, entries({ path: ['rows', 2], items: [3] })]);
    const method = api.createQuery(document, { converter: async (rows) => rows.reverse() });
    expect((await collect(stream(method))).map(({ data }) => data)).toEqual([
      [2, 1],
      [3, 2, 1],
    ]);
    expect(document.decode).toHaveBeenCalledTimes(2);
  });

  it('passes over a part that the converter cannot take, and throws if it cannot take the whole', async () => {
    const converter = ({ product }) => product.stock.toFixed(1);
    expect(await collect(stream(methodGetting([FIRST, LAST], { converter })))).toEqual([
      { data: '3.0', hasNext: false },
    ]);
    await expect(collect(stream(methodGetting([FIRST, { hasNext: false }], { converter })))).rejects.toThrow(TypeError);
  });

  it('answers reads that are made at once in order', async () => {
    const results = stream(methodGetting([FIRST, LAST]));
    const steps = await Promise.all([results.next(), results.next(), results.next()]);
    expect(steps.map(({ value }) => value?.data)).toEqual([NAMED, WHOLE, undefined]);
  });

  it('sends nothing before the loop begins, or with a signal that has aborted', async () => {
    const fetch = vi.fn();
    const results = stream(clientGetting([], { fetch }).makeQuery(PRODUCT), {}, { signal: AbortSignal.abort('No') });
    await expect(results.next()).rejects.toBe('No');
    expect(fetch).not.toHaveBeenCalled();
  });

  it('refuses a function that is no method', () => {
    expect(() => stream(() => Promise.resolve())).toThrow('not a method of a GraphQLClient');
  });
});
