// @vitest-environment jsdom
import { sessionStorageState, useTokenPagination } from 'graphql-keel/react';
import { beforeEach, describe, expect, it } from 'vitest';
import { mount, settle } from '../react/support.js';
import stored from './c1f7196/page-tokens.json';

const knownPages = ({ hasToken }) => [1, 2, 3, 4].filter(hasToken);

beforeEach(() => {
  for (const [key, text] of Object.entries(stored)) sessionStorage.setItem(key, text);
});

describe('the release’s page tokens', () => {
  const books = (resetKey) =>
    mount(() => useTokenPagination({ defaultPageSize: 10, resetKey }, sessionStorageState('books')));

  it('bring back the page, its size and the way back', async () => {
    const hook = await books({ text: 'é', formats: ['AUDIO'], author: null });
    expect(hook.current).toMatchObject({ pageNumber: 3, pageSize: 25, currentToken: 'to 3' });
    expect(knownPages(hook.current)).toEqual([1, 2, 3]);
    await settle(() => hook.current.changePageNumber(2));
    expect(hook.current.currentToken).toBe('to 2');
  });

  it('are dropped under another filter, and the page size is kept', async () => {
    const { current } = await books({ text: 'other' });
    expect([current.pageNumber, current.pageSize, knownPages(current)]).toEqual([1, 25, [1]]);
  });

  it('serve a controlled page number, with objects for tokens', async () => {
    const { current } = await mount(() => useTokenPagination(3, sessionStorageState('loans')));
    expect([current.currentToken, knownPages(current)]).toEqual([{ offset: 20, id: 'l2' }, [1, 2, 3]]);
  });
});
