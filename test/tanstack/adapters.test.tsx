// @vitest-environment jsdom
import * as react from '@tanstack/react-query';
import * as vue from '@tanstack/vue-query';
import { renderHook } from '@testing-library/react';
import { clearOnReset, infiniteQueryOptions, mutationOptions, queryOptions } from 'graphql-keel/tanstack';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createApp, reactive } from 'vue';
import { flush, until } from '../support/async.js';
import { controlledClient } from '../support/client.js';

/** Each mounts `use(hooks)`, where a hook takes a function that gives options, and returns a getter of its result. */
const mountIn = {
  React(queryClient, use) {
    const hooks = new Proxy({}, { get: (_target, name) => (options) => ({ ...react[name](options()) }) });
    const wrapper = ({ children }) => (
      <react.QueryClientProvider client={queryClient}>{children}</react.QueryClientProvider>
    );
    const { result } = renderHook(() => use(hooks), { wrapper, reactStrictMode: true });
    // Updates come from the network, as they do in an app.
    globalThis.IS_REACT_ACT_ENVIRONMENT = false;
    return () => result.current;
  },
  Vue(queryClient, use) {
    let result;
    const app = createApp({ setup: () => ((result = reactive(use(vue))), () => null) });
    app.use(vue.VueQueryPlugin, { queryClient }).mount(document.createElement('div'));
    onTestFinished(() => app.unmount());
    return () => result;
  },
};

describe.each([
  ['React', react],
  ['Vue', vue],
])('in %s', (name, { QueryClient, onlineManager }) => {
  function setUp(use) {
    const client = controlledClient();
    const queryClient = new QueryClient();
    clearOnReset(queryClient, client.api.session);
    onTestFinished(() => onlineManager.setOnline(true));
    const current = mountIn[name](queryClient, (hooks) => use(hooks, client.api));
    /** Answers the one request that is open. */
    const answered = new Set();
    async function answer(data) {
      const isOpen = (request) => !answered.has(request) && !request.init.signal.aborted;
      await until(() => expect(client.requests.filter(isOpen)).toHaveLength(1));
      const request = client.requests.find(isOpen);
      answered.add(request);
      await request.reply({ data });
      return request;
    }
    return { ...client, current, answer };
  }

  it('a query shows its data, none after a reset, and then the next user’s', async () => {
    const { api, store, current, answer } = setUp((hooks, api) => hooks.useQuery(() => queryOptions(api.read)));
    await answer({ value: 'ann' });
    await until(() => expect(current().data).toEqual({ value: 'ann' }));

    store.token = 'bob';
    api.session.reset();
    await until(() => expect(current().data).toBeUndefined());
    expect((await answer({ value: 'bob' })).token).toBe('bob');
    await until(() => expect(current().data).toEqual({ value: 'bob' }));
  });

  it('a list grows by its cursor, and starts again from its first page after a reset', async () => {
    let list;
    const { api, current, answer } = setUp((hooks, api) => {
      list ??= api.createQuery('query ($after: String) { list(after: $after) { nodes pageInfo { endCursor } } }');
      return hooks.useInfiniteQuery(() => infiniteQueryOptions(list));
    });
    const page = (node, endCursor) => ({ list: { nodes: [node], pageInfo: { hasNextPage: !!endCursor, endCursor } } });
    const nodes = () => current().data?.pages.flatMap(({ nodes }) => nodes);
    await answer(page('a', 'cursor'));
    await until(() => expect(current().hasNextPage).toBe(true));
    void current().fetchNextPage();
    expect((await answer(page('b', null))).body.variables).toEqual({ after: 'cursor' });
    await until(() => expect([nodes(), current().hasNextPage]).toEqual([['a', 'b'], false]));

    api.session.reset();
    expect((await answer(page('c', 'other'))).body.variables).toEqual({});
    await until(() => expect(nodes()).toEqual(['c']));
  });

  it('an offline mutation is sent once on reconnect, unless its user has left', async () => {
    const { api, requests, current, answer } = setUp((hooks, api) =>
      hooks.useMutation(() => mutationOptions(api.write)),
    );
    onlineManager.setOnline(false);
    current().mutate({ n: 1 });
    await until(() => expect(current().isPaused).toBe(true));
    api.session.reset();
    await until(() => expect(current().status).toBe('idle'));

    current().mutate({ n: 2 });
    await until(() => expect(current().isPaused).toBe(true));
    expect(requests).toEqual([]);
    for (const isOnline of [true, false, true]) {
      onlineManager.setOnline(isOnline);
      await flush();
    }
    await answer({ write: { id: 'w' } });
    await until(() => expect(current().data).toEqual({ write: { id: 'w' } }));
    expect(requests.map(({ n }) => n)).toEqual([2]);
  });
});
