// @vitest-environment jsdom
import { act, render, renderHook, screen, waitFor } from '@testing-library/react';
import { NetworkError } from 'graphql-keel';
import { NormalizedCache, ResultCache, watchQuery } from 'graphql-keel/cache';
import { incremental, stream } from 'graphql-keel/incremental';
import { useQuery, useSuspenseQuery } from 'graphql-keel/react';
import { Suspense } from 'react';
import { describe, expect, it, onTestFinished } from 'vitest';
import { flush, rejection } from '../support/async.js';
import { NotFoundError, TestClient } from '../support/client.js';
import { collect, encodePart, LAST, MULTIPART, OPENING, PRODUCT } from './wire.js';

const NAMED = { product: { __typename: 'Product', id: '1', name: 'Tea' } };
const WHOLE = { product: { ...NAMED.product, stock: 3 } };
const FIRST = { data: NAMED, hasNext: true };
const CACHE_ONLY = { fetchPolicy: 'cache-only' };

/** `send` and `cut` act on the newest request. */
function setUp(options?) {
  const bodies = [];
  const write = (text) => bodies.at(-1).enqueue(new TextEncoder().encode(text));
  const fetch = async () => {
    const body = new ReadableStream({ start: (controller) => void bodies.push(controller) });
    write(OPENING);
    return { status: 200, headers: new Headers(MULTIPART), body };
  };
  const api = new TestClient('http://127.0.0.1/graphql', { fetch, middleware: [incremental()], ...options });
  const step = async (action) => {
    await flush();
    action();
    await flush();
  };
  return {
    api,
    bodies,
    product: api.makeQuery(PRODUCT),
    send: (...parts) => step(() => write(parts.map(encodePart).join(''))),
    cut: () => step(() => bodies.at(-1).close()),
  };
}

function watch(method) {
  const observer = watchQuery(method);
  onTestFinished(observer.subscribe(() => undefined));
  return observer;
}

describe.each([
  ['NormalizedCache', () => new NormalizedCache()],
  ['ResultCache', () => new ResultCache()],
])('a reply in parts, with %s', (_name, createCache) => {
  it('is watched part by part, and cached only once it is whole', async () => {
    const { product, send, bodies } = setUp({ cache: createCache() });
    const observer = watch(product);
    await send(FIRST);
    expect(observer.state).toMatchObject({ data: NAMED, loading: true });
    expect((await rejection(product({}, CACHE_ONLY))).name).toBe('CacheMissError');
    await send(LAST);
    expect(observer.state).toMatchObject({ data: WHOLE, loading: false });
    expect(await collect(stream(product))).toEqual([{ data: WHOLE, hasNext: false }]);
    expect(bodies).toHaveLength(1);
  });

  it('stays on show with an error, and out of the cache, if it is cut short', async () => {
    const { product, send, cut } = setUp({ cache: createCache() });
    const observer = watch(product);
    await send(FIRST);
    await cut();
    expect(observer.state).toMatchObject({ data: NAMED, loading: false, error: expect.any(NetworkError) });
    expect((await rejection(product({}, CACHE_ONLY))).name).toBe('CacheMissError');
  });

  it('is not cached if a streamed list breaks off', async () => {
    const { api, send } = setUp({ cache: createCache() });
    const tags = api.makeQuery('{ tags @stream }');
    const call = tags.raw();
    const errors = [{ message: 'Null', path: ['tags', 1] }];
    await send(
      { data: { tags: ['a'] }, pending: [{ id: '0', path: ['tags'] }], hasNext: true },
      { completed: [{ id: '0', errors }], hasNext: false },
    );
    expect(await call).toMatchObject({ data: { tags: ['a'] }, incomplete: true });
    expect((await rejection(tags({}, CACHE_ONLY))).name).toBe('CacheMissError');
  });

  it('leaves a whole result on show until a refetch is whole too', async () => {
    const { product, send } = setUp({ cache: createCache() });
    const observer = watch(product);
    await send(FIRST, LAST);
    const refetching = observer.refetch();
    await send(FIRST);
    expect(observer.state.data).toEqual(WHOLE);
    await send({ incremental: [{ path: ['product'], data: { stock: 2 } }], hasNext: false });
    expect((await refetching).data.product.stock).toBe(2);
  });
});

describe('a watched reply in parts', () => {
  it('shows an error with the part that brings it', async () => {
    const { product, send } = setUp();
    const observer = watch(product);
    await send({ ...FIRST, errors: [{ message: 'Gone', extensions: { code: 'NOT_FOUND' } }] });
    expect(observer.state).toMatchObject({ data: NAMED, loading: true, error: expect.any(NotFoundError) });
  });

  it('waits for the part that its converter needs', async () => {
    const { api, send } = setUp();
    const observer = watch(api.makeQuery(PRODUCT, { converter: ({ product }) => product.stock.toFixed(1) }));
    await send(FIRST);
    expect([observer.state.data, observer.state.error]).toEqual([undefined, undefined]);
    await send(LAST);
    expect(observer.state.data).toBe('3.0');
  });

  it('is gone after a reset', async () => {
    const { api, product, send } = setUp();
    const observer = watch(product);
    await send(FIRST);
    api.session.reset();
    expect(observer.state.data).toBeUndefined();
  });

  it('is rendered part by part by useQuery', async () => {
    const { product, send } = setUp();
    const { result } = renderHook(() => useQuery(product));
    await act(() => send(FIRST));
    expect(result.current).toMatchObject({ data: NAMED, loading: true });
    await act(() => send(LAST));
    expect(result.current).toMatchObject({ data: WHOLE, loading: false });
  });

  it('keeps useSuspenseQuery suspended until it is whole', async () => {
    const { product, send } = setUp();
    const Stock = () => <p>{useSuspenseQuery(product).data.product.stock.toFixed(1)}</p>;
    const page = () => (
      <Suspense fallback="Waiting">
        <Stock />
      </Suspense>
    );
    const { container, rerender } = render(page());
    await act(() => send(FIRST));
    rerender(page());
    expect(container.textContent).toBe('Waiting');
    await act(() => send(LAST));
    await waitFor(() => screen.getByText('3.0'));
  });
});
