// @vitest-environment jsdom
import { sessionStorageState, useTokenPagination } from 'graphql-keel/react';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { mount, settle } from './support.js';

const known = ({ hasToken }) => [1, 2, 3, 4].filter(hasToken);

/** On page 3, with the tokens of pages 2 to 4. */
async function onPageThree(options, factory) {
  const hook = await mount((resetKey) => useTokenPagination({ defaultPageSize: 10, resetKey, ...options }, factory), {
    q: 'a',
  });
  for (const page of [2, 3]) {
    await settle(() => hook.current.updateToken(`to ${page}`));
    await settle(() => hook.current.changePageNumber((current) => current + 1));
  }
  await settle(() => hook.current.updateToken('to 4'));
  return hook;
}

describe('controlled', () => {
  it('learns tokens through useUpdateToken, and does not file a stale one under the next page', async () => {
    const hook = await mount(
      ([page, next]) => {
        const pages = useTokenPagination(page);
        pages.useUpdateToken(next);
        return pages;
      },
      [1, undefined],
    );
    expect([hook.current.currentToken, known(hook.current)]).toEqual([undefined, [1]]);
    await hook.rerender([1, 'to 2']);
    await hook.rerender([2, 'to 2']);
    expect([hook.current.currentToken, known(hook.current)]).toEqual(['to 2', [1, 2]]);
    await hook.rerender([2, 'to 3']);
    await hook.rerender([1, null]);
    expect(known(hook.current)).toEqual([1]);
  });
});

describe('uncontrolled', () => {
  it('keeps later tokens on going back, unless that page now leads elsewhere', async () => {
    const hook = await onPageThree();
    expect(hook.current).toMatchObject({ pageNumber: 3, pageSize: 10, currentToken: 'to 3' });
    await settle(() => hook.current.changePageNumber(1));
    await settle(() => hook.current.updateToken('to 2'));
    expect(known(hook.current)).toEqual([1, 2, 3, 4]);
    await settle(() => hook.current.updateToken('elsewhere'));
    expect(known(hook.current)).toEqual([1, 2]);
  });

  it.each([
    [undefined, { pageNumber: 1, currentToken: undefined }, [1]],
    [false, { pageNumber: 3, currentToken: 'to 3' }, [1, 3]],
  ])(
    'drops tokens when the page size changes (resetPageNumberOnPageSizeChange: %s)',
    async (resetPageNumberOnPageSizeChange, expected, pages) => {
      const hook = await onPageThree({ resetPageNumberOnPageSizeChange });
      const stale = hook.current.updateToken;
      await settle(() => hook.current.changePageSize(10));
      expect(known(hook.current)).toHaveLength(4);
      await settle(() => hook.current.changePageSize((size) => size * 2));
      await settle(() => stale('late'));
      expect([hook.current, known(hook.current)]).toMatchObject([{ pageSize: 20, ...expected }, pages]);
    },
  );

  it('drops tokens in the very render in which the filter changes, and ignores the old search’s late page', async () => {
    const hook = await onPageThree();
    const stale = hook.current.updateToken;
    await hook.rerender({ q: 'a' });
    const from = hook.renders.length;
    await hook.rerender({ q: 'b' });
    await settle(() => stale('late'));
    expect(
      new Set(hook.renders.slice(from).map((pages) => `${pages.pageNumber} ${pages.currentToken} ${known(pages)}`)),
    ).toEqual(new Set(['1 undefined 1']));
  });
});

describe('sessionStorageState', () => {
  // What released versions wrote. It is never regenerated.
  const VERSION_1 =
    '{"version":1,"value":{"scope":"[{\\"q\\":\\"a\\"}]","pageNumber":3,"pageSize":10,"tokens":{"2":"to 2","3":"to 3","4":"to 4"}}}';
  const KEY = 'graphql-keel:orders:pages';
  const reload = () =>
    mount(() => useTokenPagination({ defaultPageSize: 5, resetKey: { q: 'a' } }, sessionStorageState('orders')));
  afterEach(() => sessionStorage.clear());

  it('writes version 1, which opens whole', async () => {
    await (await onPageThree({}, sessionStorageState('orders'))).unmount();
    expect(sessionStorage.getItem(KEY)).toBe(VERSION_1);
    const { current } = await reload();
    expect([current, known(current)]).toMatchObject([
      { pageNumber: 3, pageSize: 10, currentToken: 'to 3' },
      [1, 2, 3, 4],
    ]);
  });

  it.each(['{', VERSION_1.replace(':1,', ':2,'), '{"version":1,"value":{"tokens":null}}'])(
    'starts from the defaults over %s',
    async (text) => {
      sessionStorage.setItem(KEY, text);
      expect((await reload()).current).toMatchObject({ pageNumber: 1, pageSize: 5 });
    },
  );

  it('goes on in memory when the storage is full', async () => {
    vi.spyOn(Storage.prototype, 'setItem').mockImplementation(() => JSON.parse('{'));
    expect((await onPageThree({}, sessionStorageState('orders'))).current.currentToken).toBe('to 3');
  });
});
