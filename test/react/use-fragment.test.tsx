// @vitest-environment jsdom
import { render } from '@testing-library/react';
import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { ClientContext, useFragment } from 'graphql-keel/react';
import { LocalGraphQLClient } from 'graphql-keel/testing';
import { Activity, memo } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { expect, it, onTestFinished } from 'vitest';
import { mount, settle } from './support.js';

const fragment = 'fragment Title on Task { title }';

function clientWith(titles, options?) {
  const cache = new NormalizedCache(options);
  const rename = (id, title) => cache.writeFragment({ fragment, entity: `Task:${id}` }, { title });
  for (const [id, title] of Object.entries(titles)) rename(id, title);
  return { cache, rename, client: new LocalGraphQLClient({}, { cache }) };
}

const Title = memo(({ client }) => <p>{useFragment(fragment, 'Task:a', { client }).data?.title ?? 'none'}</p>);

it('follows one entity, and renders for no other', async () => {
  const { client, rename } = clientWith({ a: 'A', b: 'B' });
  const Provider = ({ children }) => <ClientContext.Provider value={client}>{children}</ClientContext.Provider>;
  const hook = await mount(({ id }) => useFragment(fragment, id && { __typename: 'Task', id }), { id: 'a' }, Provider);
  const renders = hook.renders.length;
  await settle(() => rename('b', 'B2'));
  expect(hook.renders).toHaveLength(renders);
  await settle(() => rename('a', 'A2'));
  await hook.rerender({ id: 'b' });
  await hook.rerender({ id: null });
  const titles = hook.renders.map(({ data }) => data?.title);
  expect(titles.filter((title, index) => title !== titles[index - 1])).toEqual(['A', 'A2', 'B2', undefined]);
});

// React 18 has no Activity.
it.each(Activity ? ['visible', 'hidden'] : ['visible'])(
  'drops the last user’s data at a reset while %s',
  async (mode) => {
    const { client } = clientWith({ a: 'A' });
    const title = <Title client={client} />;
    const { container } = render(Activity ? <Activity mode={mode}>{title}</Activity> : title);
    await settle();
    expect(container.textContent).toBe('A');
    await settle(() => client.session.reset());
    expect(container.textContent).toBe('none');
  },
);

it('hydrates as the server rendered it, and then shows what is newer', async () => {
  const server = clientWith({ a: 'rendered' });
  const container = document.createElement('div');
  container.innerHTML = renderToString(<Title client={server.client} />);
  const { client } = clientWith({ a: 'newer' }, { initialState: server.cache.flush() });
  const mismatches = [];
  let root;
  await settle(() => {
    root = hydrateRoot(container, <Title client={client} />, { onRecoverableError: (error) => mismatches.push(error) });
  });
  onTestFinished(() => settle(() => root.unmount()));
  expect([mismatches, container.textContent]).toEqual([[], 'newer']);
});

it('says so if the client has no normalized cache', () => {
  const client = new LocalGraphQLClient({}, { cache: new ResultCache() });
  expect(() => renderToString(<Title client={client} />)).toThrow('useFragment found no NormalizedCache.');
});
