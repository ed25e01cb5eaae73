// @vitest-environment jsdom
import { render } from '@testing-library/react';
import { NormalizedCache, watchQuery } from 'graphql-keel/cache';
import {
  useManualQuery,
  useMutation,
  usePaginatedQuery,
  useQuery,
  useSubscription,
  useSuspenseQuery,
} from 'graphql-keel/react';
import { LocalGraphQLClient, mockSubscriptionServer } from 'graphql-keel/testing';
import * as React from 'react';
import { describe, expect, it, onTestFinished } from 'vitest';
import { controlledClient } from '../support/client.js';
import { TestLive } from '../support/live-client.js';
import { mount, settle } from './support.js';

const { Activity, memo, StrictMode, Suspense, useLayoutEffect } = React;

function twoUsers() {
  let user = 'A';
  const secret = () => ({ secret: `of ${user}` });
  const list = () => ({ list: { nodes: [secret()], pageInfo: { hasNextPage: false } } });
  const api = new LocalGraphQLClient({ Read: secret, Write: secret, List: list }, { cache: new NormalizedCache() });
  const server = mockSubscriptionServer();
  const live = new TestLive({ host: 'ws://mock.test', wsImpl: server.wsImpl, session: api.session });
  onTestFinished(() => live.disconnect());
  return {
    live,
    read: api.makeQuery('query Read { secret }'),
    write: api.makeMutation('mutation Write { secret }'),
    list: api.makeQuery(
      'query List($after: String) { list(after: $after) { nodes { secret } pageInfo { hasNextPage endCursor } } }',
    ),
    async emit() {
      live.signalReady();
      await live.connect();
      await live.whenConnected();
      server.emit('Changed', { changed: `of ${user}` });
    },
    changeUser() {
      user = 'B';
      api.session.reset();
    },
  };
}

const fromAction = ([run, { data }]) => [data?.secret, run];

/** Each gives what is on show, and what makes it load, if anything has to. */
const HOOKS = {
  useQuery: ({ read }) => [useQuery(read, { keepPreviousData: true }).data?.secret],
  useSuspenseQuery: ({ read }) => [useSuspenseQuery(read).data.secret],
  usePaginatedQuery: ({ list }) => [usePaginatedQuery(list).items[0]?.secret],
  useManualQuery: ({ read }) => fromAction(useManualQuery(read, { updateData: (previous) => previous })),
  useMutation: ({ write }) => fromAction(useMutation(write)),
  useSubscription: ({ live, emit }) => [useSubscription(live.changed).data, emit],
};

describe.each(Object.entries(HOOKS))('after a reset, a memoised %s', (_name, useHook) => {
  async function showFirstUser(wrap) {
    const app = twoUsers();
    const committed = [];
    let load;
    const Secret = memo(() => {
      const [secret, loader] = useHook(app);
      load = loader;
      useLayoutEffect(() => void committed.push(secret));
      return <p>{secret}</p>;
    });
    const tree = (mode) => (
      <StrictMode>
        {wrap(
          <Suspense>
            <Secret />
          </Suspense>,
          mode,
        )}
      </StrictMode>
    );
    const view = render(tree('visible'));
    await settle();
    await settle(() => load?.());
    expect(view.container.textContent).toBe('of A');
    return {
      ...app,
      committed,
      show: (mode) => view.rerender(tree(mode)),
      async textOnceLoaded() {
        await settle();
        await settle(() => load?.());
        return view.container.textContent;
      },
    };
  }

  it('commits nothing of the last user, and works for the next', async () => {
    const page = await showFirstUser((children) => children);
    page.committed.length = 0;
    await settle(page.changeUser);
    expect(await page.textOnceLoaded()).toBe('of B');
    expect(page.committed).not.toContain('of A');
  });

  // React 18 has no Activity.
  it.runIf(Activity).each(['later', 'at once'])('does the same if it was hidden, and is shown %s', async (when) => {
    const page = await showFirstUser((children, mode) => <Activity mode={mode}>{children}</Activity>);
    await settle(() => page.show('hidden'));
    page.committed.length = 0;
    if (when === 'later') await settle(page.changeUser);
    await settle(() => {
      if (when === 'at once') page.changeUser();
      page.show('visible');
    });
    expect(await page.textOnceLoaded()).toBe('of B');
    expect(page.committed).not.toContain('of A');
  });
});

describe('after a reset', () => {
  it('a dependent query is not sent with variables from the last user’s data', async () => {
    let id = 'A';
    const api = new LocalGraphQLClient({ Me: () => ({ id }), Note: (variables) => ({ note: variables.id }) });
    const Note = ({ of }) =>
      useQuery('query Note($id: ID) { note(id: $id) }', { client: api, variables: of }).data?.note;
    const Me = () => <Note of={useSuspenseQuery('query Me { id }', { client: api }).data} />;
    const { container } = render(
      <Suspense>
        <Me />
      </Suspense>,
    );
    await settle();
    id = 'B';
    await settle(api.session.reset);
    const notesAsked = api.mock.calls.filter(({ name }) => name === 'Note').map(({ variables }) => variables.id);
    expect([container.textContent, notesAsked]).toEqual(['B', ['A', 'B']]);
  });

  it('variables that were given to refetch are not sent again', async () => {
    const { api, requests } = controlledClient();
    const hook = await mount(() => useQuery(api.read, { variables: { n: 1 } }));
    await settle(() => void hook.current.refetch({ variables: { n: 2 } }));
    await settle(api.session.reset);
    expect(requests.map(({ body }) => body.variables.n)).toEqual([1, 2, 1]);
  });

  it('an observer with no subscriber drops a reply that was on its way, and can be refetched', async () => {
    const { api, requests } = controlledClient();
    const observer = watchQuery(api.makeQuery('{ value }', { authenticated: false }));
    const forLastUser = observer.refetch();
    await settle();
    api.session.reset();
    await requests[0].reply({ data: { value: 'of A' } });
    expect([(await forLastUser).data, observer.state.data]).toEqual([undefined, undefined]);
    void observer.refetch();
    await settle();
    await requests[1].reply({ data: { value: 'of B' } });
    expect(observer.state).toMatchObject({ data: { value: 'of B' }, loading: false });
  });

  it('a run through another client is dropped with that client’s user', async () => {
    const [usual, other] = [1, 2].map((n) => new LocalGraphQLClient({ Pay: { pay: n } }));
    const hook = await mount(() => useMutation('mutation Pay { pay }', { client: usual }));
    await settle(() => hook.current[0]({ client: other }));
    expect(hook.current[1].data).toEqual({ pay: 2 });
    await settle(other.session.reset);
    expect(hook.current[1].data).toBeUndefined();
  });
});
