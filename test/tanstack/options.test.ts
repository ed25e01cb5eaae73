import {
  dehydrate,
  hydrate,
  InfiniteQueryObserver,
  MutationObserver,
  QueryClient,
  QueryObserver,
  skipToken,
} from '@tanstack/query-core';
import { NetworkError } from 'graphql-keel';
import { createBuilder } from 'graphql-keel/builder';
import { NormalizedCache } from 'graphql-keel/cache';
import { PaginationError } from 'graphql-keel/pagination';
import { infiniteQueryOptions, mutationOptions, queryOptions } from 'graphql-keel/tanstack';
import { describe, expect, it, vi } from 'vitest';
import { reactive } from 'vue';
import { ShopApi } from '../../examples/shop/sdk/shop-sdk.js';
import { flush, rejection } from '../support/async.js';
import { controlledClient, NotFoundError, TestClient } from '../support/client.js';
import { scriptedServer, shopForTest } from '../support/http-server.js';

const viaJson = (value) => JSON.parse(JSON.stringify(value));

describe('a key', () => {
  it('names the client, the method, the variables as they are sent and the document', () => {
    const { api } = controlledClient({ queryKeyPrefix: 'shop' });
    expect(queryOptions(api.read, { n: 1, at: new Date(0), big: 5n, unset: undefined }).queryKey).toStrictEqual([
      'shop',
      'read',
      { at: '1970-01-01T00:00:00.000Z', big: { bigint: true, digits: '5' }, n: 1 },
      { authenticated: true, document: 'query Read($n: Int) { value(n: $n) }', operation: 'Read' },
    ]);
    expect(mutationOptions(api.write).mutationKey).toEqual(['shop', 'write']);
    expect(queryOptions(api.read, {}, { keyName: 'read in Italian' }).queryKey[1]).toBe('read in Italian');
  });

  it('keeps two clients of one URL apart, and is the same through a reactive store', () => {
    const [ann, bob] = [controlledClient().api, controlledClient().api];
    expect(queryOptions(ann.read).queryKey).not.toEqual(queryOptions(bob.read).queryKey);
    expect(queryOptions(reactive(ann).read, reactive({})).queryKey).toEqual(queryOptions(ann.read).queryKey);
  });

  it('keeps apart whatever makes another result of one document', () => {
    const { api } = controlledClient();
    const text = 'query List($after: String) { value(after: $after) }';
    const builder = createBuilder('type Query { value(n: Int): Int }');
    const plain = api.makeQuery(text);
    const keys = [
      queryOptions(plain),
      queryOptions(plain, {}, { authenticated: true }),
      infiniteQueryOptions(plain),
      queryOptions(api.createQuery(text)),
      queryOptions(api.makeQuery(text, { converter: String })),
      queryOptions(api.makeQuery(text, { converter: Boolean })),
      queryOptions(api.makeQuery(builder.query({ value: { $transform: String } }))),
      queryOptions(api.makeQuery(builder.query({ value: { $transform: Boolean } }))),
    ].map(({ queryKey }) => JSON.stringify(queryKey));
    expect(new Set(keys).size).toBe(8);
    expect(JSON.stringify(queryOptions(api.makeQuery(text)).queryKey)).toBe(keys[0]);
  });

  it('finds a server’s dehydrated data in a browser with the same prefix, whatever the URL', async () => {
    const shop = await shopForTest();
    const onServer = new ShopApi(shop.url, {}, { queryKeyPrefix: 'shop' });
    const server = new QueryClient();
    await server.prefetchQuery(queryOptions(onServer.getProducts, { first: 1 }));
    await server.prefetchInfiniteQuery(infiniteQueryOptions(onServer.getProducts, { first: 2 }));

    const inBrowser = new ShopApi('/graphql', {}, { queryKeyPrefix: 'shop', fetch: vi.fn() });
    const browser = new QueryClient();
    hydrate(browser, viaJson(dehydrate(server)));
    const page = browser.getQueryData(queryOptions(inBrowser.getProducts, { first: 1 }).queryKey);
    const list = browser.getQueryData(infiniteQueryOptions(inBrowser.getProducts, { first: 2 }).queryKey);
    expect(page.edges[0].node.title).toBe('Brass anchor');
    expect(list.pages[0].edges[1].node.title).toBe('Brass bucket');
  });
});

describe('a query', () => {
  it('is sent with its call options, and with the variables that its key was made of', async () => {
    const { api, requests } = controlledClient();
    const variables = { n: 1 };
    const options = queryOptions(api.open, variables, { headers: { 'x-tenant': 'north' } });
    variables.n = 2;
    const result = new QueryClient().fetchQuery(options);
    await flush();
    await requests[0].succeed();
    expect(await result).toEqual({ value: 1 });
    expect(requests[0].init.headers['x-tenant']).toBe('north');
  });

  it('is aborted when TanStack Query cancels it', async () => {
    const { api, requests } = controlledClient();
    const queryClient = new QueryClient();
    void queryClient.prefetchQuery(queryOptions(api.open));
    await flush();
    expect(requests[0].init.signal.aborted).toBe(false);
    await queryClient.cancelQueries();
    expect(requests[0].init.signal.aborted).toBe(true);
  });

  it('goes past the client’s cache, and fills it', async () => {
    const server = await scriptedServer((_request, _response, value) => ({ body: { data: { value } } }));
    const api = new TestClient(server.url, { cache: new NormalizedCache() });
    const queryClient = new QueryClient();
    await queryClient.fetchQuery(queryOptions(api.open));
    expect(await queryClient.fetchQuery(queryOptions(api.open))).toEqual({ value: 2 });
    expect(await queryClient.fetchQuery(queryOptions(api.open, {}, { fetchPolicy: 'cache-first' }))).toEqual({
      value: 2,
    });
  });

  it('is held back by skipToken', async () => {
    const { api, requests } = controlledClient();
    const observer = new QueryObserver(new QueryClient(), queryOptions(api.open, skipToken));
    observer.subscribe(() => undefined);
    await flush();
    expect(requests).toEqual([]);
    observer.setOptions(queryOptions(api.open, { n: 1 }));
    await flush();
    expect(requests.map(({ n }) => n)).toEqual([1]);
  });
});

describe('retries', () => {
  const GRAPHQL_ERROR = { body: { errors: [{ message: 'No', extensions: { code: 'NOT_FOUND' } }] } };

  it.each([
    ['a GraphQL error, never', GRAPHQL_ERROR, 5, 1],
    ['a 403, never', { status: 403 }, 5, 1],
    ['a 503, three times', { status: 503 }, undefined, 4],
    ['a 429, as often as the app says', { status: 429 }, 1, 2],
    ['a 503, not if the app says no', { status: 503 }, false, 1],
    ['a 503, by the app’s function', { status: 503 }, (count, error) => count < 2 && error.status === 503, 3],
  ])('in a browser: %s', async (_name, reply, retry, sent) => {
    vi.stubGlobal('window', {});
    const server = await scriptedServer(() => reply);
    const queryClient = new QueryClient({ defaultOptions: { queries: { retry, retryDelay: 0 } } });
    const error = await rejection(queryClient.fetchQuery(queryOptions(new TestClient(server.url).open)));
    expect(error).toBeInstanceOf(reply === GRAPHQL_ERROR ? NotFoundError : NetworkError);
    expect(server.requests).toHaveLength(sent);
  });

  it('on a server: none', async () => {
    const server = await scriptedServer(() => ({ status: 503 }));
    await rejection(new QueryClient().fetchQuery(queryOptions(new TestClient(server.url).open)));
    expect(server.requests).toHaveLength(1);
  });

  it('of a mutation: none, whatever the app’s default', async () => {
    const server = await scriptedServer(() => ({ status: 503 }));
    const queryClient = new QueryClient({ defaultOptions: { mutations: { retry: 3, retryDelay: 0 } } });
    const options = mutationOptions(new TestClient(server.url).write, { authenticated: false });
    expect(await rejection(new MutationObserver(queryClient, options).mutate({ n: 1 }))).toBeInstanceOf(NetworkError);
    expect(server.requests).toHaveLength(1);
  });
});

describe('an infinite query', () => {
  async function listOf(pages, { text = 'query ($after: String) { list(after: $after) }', variables, options } = {}) {
    const server = await scriptedServer((_request, _response, count) => ({ body: { data: pages[count - 1] } }));
    const method = new TestClient(server.url).makeQuery(text);
    const observer = new InfiniteQueryObserver(new QueryClient(), infiniteQueryOptions(method, variables, options));
    await observer.refetch();
    return { observer, sent: () => server.requests.map(({ body }) => body.variables) };
  }
  const page = (pageInfo) => ({ list: { nodes: [], pageInfo } });

  it('goes backward from the cursor that it is given', async () => {
    const { observer, sent } = await listOf(
      [page({ hasPreviousPage: true, startCursor: 'b' }), page({ hasPreviousPage: false, startCursor: 'a' })],
      {
        text: 'query ($before: String) { list(before: $before) }',
        variables: { before: 'c' },
        options: { direction: 'backward' },
      },
    );
    expect((await observer.fetchNextPage()).hasNextPage).toBe(false);
    expect(sent()).toEqual([{ before: 'c' }, { before: 'b' }]);
  });

  it('goes by plain tokens', async () => {
    const { observer, sent } = await listOf([{ next: 0 }, { next: '' }], {
      text: 'query ($token: Int) { next(token: $token) }',
      options: { cursorVariable: 'token', nextToken: ({ next }) => next },
    });
    const { data, hasNextPage } = await observer.fetchNextPage();
    expect([data.pages, hasNextPage]).toEqual([[{ next: 0 }, { next: '' }], false]);
    expect(sent()).toEqual([{}, { token: 0 }]);
  });

  it.each([
    ['is missing', null, 'The server says hasNextPage, but gives no endCursor.'],
    ['comes round again', 'a', 'The server gave a cursor for the second time, so its pages go round in a circle.'],
  ])('keeps a page whose cursor %s, and fails at the next', async (_name, endCursor, message) => {
    const { observer, sent } = await listOf([
      page({ hasNextPage: true, endCursor: 'a' }),
      page({ hasNextPage: true, endCursor }),
    ]);
    expect((await observer.fetchNextPage()).status).toBe('success');
    const { data, error } = await observer.fetchNextPage();
    expect(error).toEqual(new PaginationError(message));
    expect([data.pageParams, sent().length]).toEqual([[null, 'a'], 2]);
  });
});

it('says what is wrong with its arguments', () => {
  const { api } = controlledClient();
  expect(() => queryOptions(api.write)).toThrow('Pass it to mutationOptions().');
  expect(() => infiniteQueryOptions(api.write)).toThrow('The mutation Write cannot be paged through.');
  expect(() => mutationOptions(api.read)).toThrow('Pass it to queryOptions().');
  expect(() => queryOptions(() => api.read())).toThrow('This function is not a method of a GraphQLClient.');
  expect(() => queryOptions(api.read, {}, { staleTime: 1 })).toThrow('Put it beside them: { ...options, staleTime }.');
  expect(() => mutationOptions(api.write, { onSuccess: vi.fn() })).toThrow('{ ...options, onSuccess }');
  expect(() => queryOptions(api.read, {}, { signal: AbortSignal.abort() })).toThrow('cancelQueries()');
});
