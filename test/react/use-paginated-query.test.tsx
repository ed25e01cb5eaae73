// @vitest-environment jsdom
import { ResultCache } from 'graphql-keel/cache';
import { usePaginatedQuery } from 'graphql-keel/react';
import { describe, expect, it } from 'vitest';
import { controlledClient } from '../support/client.js';
import { mount, settle } from './support.js';

async function mounted(options, clientOptions) {
  const { api, requests } = controlledClient(clientOptions);
  const search = api.makeQuery('query ($text: String, $after: String) { search(text: $text, after: $after) }');
  const hook = await mount((text) => usePaginatedQuery(search, { variables: { text }, ...options }), 'A');
  const answer = (index, nodes, endCursor) =>
    settle(() =>
      requests[index].reply({ data: { search: { nodes, pageInfo: { hasNextPage: !!endCursor, endCursor } } } }),
    );
  return { api, hook, requests, answer, loadMore: () => settle(() => void hook.current.loadMore()) };
}

describe('usePaginatedQuery', () => {
  it('loads one page, and then one more each time that it is asked', async () => {
    const { hook, requests, answer, loadMore } = await mounted();
    expect(hook.current).toMatchObject({ loading: true, items: [] });
    await answer(0, [1], 'one');
    await loadMore();
    await loadMore();
    expect(hook.current).toMatchObject({ loading: true, items: [1], hasMore: true });
    await answer(1, [2]);
    await loadMore();
    expect(hook.current).toMatchObject({ loading: false, items: [1, 2], hasMore: false });
    expect(requests.map(({ body }) => body.variables)).toEqual([{ text: 'A' }, { text: 'A', after: 'one' }]);
  });

  it('leaves search B untouched by page 2 of search A', async () => {
    const { hook, requests, answer, loadMore } = await mounted();
    await answer(0, ['A1'], 'one');
    await loadMore();
    const before = hook.renders.length;
    await hook.rerender('B');
    await answer(2, ['B1'], 'uno');
    await answer(1, ['A2'], 'two');
    expect(new Set(hook.renders.slice(before).flatMap(({ items }) => items))).toEqual(new Set(['B1']));
    await loadMore();
    expect(requests[3].body.variables).toEqual({ text: 'B', after: 'uno' });
  });

  it('keeps its pages through an error, and asks for the same one again', async () => {
    const { hook, requests, answer, loadMore } = await mounted();
    await answer(0, [1], 'one');
    await loadMore();
    await settle(() => requests[1].fail());
    expect(hook.current).toMatchObject({ items: [1], loading: false, error: { name: 'NetworkError' } });
    await loadMore();
    await answer(2, [2]);
    expect(requests[2].body.variables.after).toBe('one');
    expect(hook.current).toMatchObject({ items: [1, 2], error: undefined });
  });

  it('asks for the same page again when its items could not be taken', async () => {
    const { hook, requests, answer, loadMore } = await mounted({ items: ({ search }) => search.nodes.slice() });
    await answer(0, null, 'one');
    expect(hook.current.error).toBeInstanceOf(TypeError);
    await loadMore();
    expect(requests[1].body.variables).toEqual({ text: 'A' });
  });

  it('starts over on refetch and on a reset, and aborts on unmount', async () => {
    const { api, hook, requests, answer } = await mounted();
    await answer(0, [1], 'one');
    await settle(() => hook.current.refetch());
    await answer(1, [2], 'two');
    expect(hook.current.items).toEqual([2]);
    await settle(() => api.session.reset());
    expect(hook.current).toMatchObject({ items: [], loading: true });
    await hook.unmount();
    expect(requests.map(({ body }) => body.variables.after)).toEqual([undefined, undefined, undefined]);
    expect(requests[2].init.signal.aborted).toBe(true);
  });

  it('goes past the cache for the variables that were refetched, and not for later ones', async () => {
    const { hook, requests, answer } = await mounted({}, { cache: new ResultCache() });
    await answer(0, ['A1']);
    await hook.rerender('B');
    await answer(1, ['B1']);
    await settle(() => hook.current.refetch());
    await answer(2, ['B2']);
    expect(hook.current.items).toEqual(['B2']);
    await hook.rerender('A');
    await settle(() => undefined);
    expect([hook.current.items, requests.length]).toEqual([['A1'], 3]);
  });

  it.each([
    ['by id', {}, [{ id: 1 }], [{ id: 1 }, { id: 2 }], 2],
    ['by an edge’s node', {}, [{ node: { id: 1 } }], [{ node: { id: 1 } }], 1],
    ['by type', {}, [{ __typename: 'Post', id: 1 }], [{ __typename: 'Ad', id: 1 }], 2],
    ['by their fields, if types have no names', {}, [{ id: 1, title: 'a' }], [{ id: 1, url: 'b' }], 2],
    ['by itemKey', { itemKey: ({ sku }) => sku }, [{ sku: 'a' }], [{ sku: 'a' }, {}, {}], 3],
    ['not at all, if they have no key', {}, ['a', {}], ['a', {}], 4],
  ])('tells items apart %s', async (_, options, ...[first, second, count]) => {
    const { hook, answer, loadMore } = await mounted(options);
    await answer(0, first, 'one');
    await loadMore();
    await answer(1, second);
    expect(hook.current.items).toHaveLength(count);
  });

  it('shows a page whose cursor comes round again, and then says so', async () => {
    const { hook, requests, answer, loadMore } = await mounted();
    await answer(0, [1], 'one');
    await loadMore();
    await answer(1, [2], 'one');
    await loadMore();
    expect([hook.current, requests.length]).toMatchObject([{ items: [1, 2], error: { name: 'PaginationError' } }, 2]);
  });

  it('does nothing while skipped', async () => {
    const { hook, requests, loadMore } = await mounted({ skip: true });
    await loadMore();
    expect([hook.current.loading, requests.length]).toEqual([false, 0]);
  });
});
