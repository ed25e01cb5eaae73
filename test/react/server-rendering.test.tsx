// @vitest-environment jsdom
import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { ClientContext, renderWithData, serializeState, useQuery, useSuspenseQuery } from 'graphql-keel/react';
import { delay, graphQLError, LocalGraphQLClient } from 'graphql-keel/testing';
import { StrictMode } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { silence } from '../support/async.js';
import { settle } from './support.js';

const HOSTILE = '</script><!-- \u2028\u2029 & <script>';

function Greeting({ shown }) {
  const me = useQuery('query Me { me { id } }').data?.me;
  const { data } = useQuery('query Note($id: ID) { note(id: $id) }', { variables: { id: me?.id }, skip: !me });
  shown?.push(data?.note);
  return <p>{data?.note ?? 'loading'}</p>;
}

describe.each([NormalizedCache, ResultCache])('renderWithData on %o', (Cache) => {
  function app(tree, { user = 'A', initialState, ms = 0 } = {}) {
    const cache = new Cache({ initialState });
    const handlers = {
      Me: delay(ms, { me: { __typename: 'User', id: user } }),
      Note: ({ id }) => ({ note: `note of ${id}` }),
      Bad: graphQLError('BROKEN'),
    };
    const api = new LocalGraphQLClient(handlers, { cache });
    const element = (
      <StrictMode>
        <ClientContext.Provider value={api}>{tree}</ClientContext.Provider>
      </StrictMode>
    );
    return { api, element, render: () => renderWithData(element, { cache, render: renderToString }) };
  }

  it('resolves dependent queries, and hydrates to the same markup with no request and no loading flash', async () => {
    const log = silence();
    const { html, state } = await app(<Greeting />).render();
    const container = Object.assign(document.createElement('div'), { innerHTML: html });
    const shown = [];
    const browser = app(<Greeting shown={shown} />, { initialState: JSON.parse(serializeState(state)) });
    const onRecoverableError = vi.fn();
    let root;
    await settle(() => (root = hydrateRoot(container, browser.element, { onRecoverableError })));
    onTestFinished(() => settle(() => root.unmount()));
    expect([html, container.innerHTML, [...new Set(shown)]]).toEqual(['<p>note of A</p>', html, ['note of A']]);
    expect([browser.api.mock.calls, onRecoverableError.mock.calls, log.mock.calls]).toEqual([[], [], []]);
  });

  it('keeps two users apart when they are rendered at once', async () => {
    const pages = await Promise.all([
      app(<Greeting />, { user: 'A', ms: 5 }).render(),
      app(<Greeting />, { user: 'B' }).render(),
    ]);
    expect(pages.map((page) => [...new Set(JSON.stringify(page).match(/note of \w/g))])).toEqual([
      ['note of A'],
      ['note of B'],
    ]);
  });

  it('leaves to the browser what fails, opts out, or would not come from the cache', async () => {
    function Mixed() {
      const results = [
        useQuery('query Bad { bad }'),
        useQuery('query Me { me { id } }', { ssr: false }),
        useQuery('query Note { note }', { fetchPolicy: 'network-only' }),
      ];
      return results.map(({ loading }) => loading).join();
    }
    const { api, render } = app(<Mixed />);
    const { html, errors } = await render();
    expect([html, errors.map(({ code }) => code), api.mock.calls.length]).toEqual(['true,true,true', ['BROKEN'], 1]);
  });

  it('resolves a query that suspends', async () => {
    const Note = () => useSuspenseQuery('query Note($id: ID) { note(id: $id) }', { variables: { id: 'S' } }).data.note;
    expect((await app(<Note />).render()).html).toBe('note of S');
  });

  it('stops when variables change on every render', async () => {
    let id = 0;
    const Restless = () => void useQuery('query Note($id: ID) { note(id: $id) }', { variables: { id: id++ } });
    await expect(app(<Restless />).render()).rejects.toThrow('after 25 renders');
  });
});

it('serializeState keeps hostile text inside its script tag, and parses back equal', () => {
  const state = { [HOSTILE]: HOSTILE };
  const page = new DOMParser().parseFromString(
    `<script type="application/json">${serializeState(state)}</script><p>after</p>`,
    'text/html',
  );
  expect([JSON.parse(page.scripts[0].textContent), page.scripts.length, page.body.textContent]).toEqual([
    state,
    1,
    'after',
  ]);
  expect(serializeState(state)).toMatch(/^[^<>&\u2028\u2029]+$/);
});
