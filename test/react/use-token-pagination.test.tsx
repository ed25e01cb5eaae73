// @vitest-environment jsdom
import { render } from '@testing-library/react';
import { AuthSession } from 'graphql-keel';
import { ClientContext, sessionStorageState, useQuery, useTokenPagination } from 'graphql-keel/react';
import * as React from 'react';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { controlledClient } from '../support/client.js';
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

describe('after a session reset', () => {
  afterEach(() => sessionStorage.clear());

  /** A store that outlives its components. With `copy`, it never gives the same object twice. */
  function appStore(copy = (value) => value) {
    let kept;
    return () => (initial) => {
      const [, rerender] = React.useReducer((count) => count + 1, 0);
      kept ??= initial;
      const update = React.useCallback((change) => {
        kept = change(copy(kept));
        rerender();
      }, []);
      return [copy(kept), update];
    };
  }
  const LASTING = [
    ['sessionStorage', () => sessionStorageState('orders')],
    ['a store of the app’s', () => appStore()],
  ];

  it.each([['useState', () => undefined], ...LASTING, ['a store that copies', () => appStore(structuredClone)]])(
    'no render has a token of the last user, not even a late one, with %s',
    async (_, newStore) => {
      const session = new AuthSession();
      const hook = await onPageThree({ session }, newStore());
      const [from, late] = [hook.renders.length, hook.current.updateToken];
      await settle(() => session.reset());
      await settle(() => late('late'));
      const seen = hook.renders.slice(from).map((pages) => `${pages.pageNumber} ${pages.currentToken} ${known(pages)}`);
      expect(new Set(seen)).toEqual(new Set(['1 undefined 1']));
      await settle(() => hook.current.updateToken('new'));
      expect(known(hook.current)).toEqual([1, 2]);
    },
  );

  it.each(LASTING)('a list that was not mounted starts from page 1, with %s', async (_, newStore) => {
    const [session, store] = [new AuthSession(), newStore()];
    await (await onPageThree({ session }, store)).unmount();
    session.reset();
    const hook = await mount(() => useTokenPagination({ defaultPageSize: 10, resetKey: { q: 'a' }, session }, store));
    expect([hook.renders[0].pageNumber, known(hook.renders[0])]).toEqual([1, [1]]);
  });

  it('the last user’s token is not sent, with the session of the client in context', async () => {
    const { api, requests } = controlledClient();
    const Provider = ({ children }) => <ClientContext.Provider value={api}>{children}</ClientContext.Provider>;
    function useList() {
      const pages = useTokenPagination({ defaultPageSize: 10 });
      pages.useUpdateToken(useQuery(api.read, { variables: { n: pages.currentToken } }).data?.value);
      return pages;
    }
    const hook = await mount(useList, undefined, Provider);
    await settle(() => requests[0].reply({ data: { value: 7 } }));
    await settle(() => hook.current.changePageNumber(2));
    await settle(() => requests[1].reply({ data: { value: 8 } }));
    // As in a browser: `act` would hold back the render that the reset causes.
    vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false);
    api.session.reset();
    await vi.waitFor(() => expect(requests.at(-1).n).toBeUndefined());
    expect(requests.map(({ n }) => n)).toEqual([undefined, 7, undefined]);
  });

  // React 18 has no Activity.
  it.runIf(React.Activity)('a hidden list commits no token of the last user', async () => {
    const session = new AuthSession();
    const committed = [];
    function List() {
      const pages = useTokenPagination({ pageNumber: 2, session });
      React.useLayoutEffect(() => void committed.push(pages));
      return null;
    }
    const list = <List />;
    const tab = (mode) => <React.Activity mode={mode}>{list}</React.Activity>;
    const { rerender } = render(tab('visible'), { reactStrictMode: true });
    await settle(() => committed.at(-1).updateToken('to 3'));
    expect(known(committed.at(-1))).toEqual([1, 3]);
    await settle(() => rerender(tab('hidden')));
    await settle(() => session.reset());
    committed.length = 0;
    await settle(() => rerender(tab('visible')));
    expect(new Set(committed.map((pages) => known(pages).join()))).toEqual(new Set(['1']));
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
