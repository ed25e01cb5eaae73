// @vitest-environment jsdom
import { NormalizedCache } from 'graphql-keel/cache';
import { useSuspenseQuery } from 'graphql-keel/react';
import { delay, graphQLError, LocalGraphQLClient, sequence } from 'graphql-keel/testing';
import { Component, StrictMode, Suspense } from 'react';
import { createRoot } from 'react-dom/client';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { flush, silence, until } from '../support/async.js';
import { controlledClient } from '../support/client.js';

class Boundary extends Component {
  state = {};
  static getDerivedStateFromError = (error) => ({ error });
  render = () => (this.state.error ? '[failed]' : this.props.children);
}

const Guarded = ({ children }) => (
  <Boundary>
    <Suspense fallback="[waiting]">{children}</Suspense>
  </Boundary>
);

const Field = ({ api, name, ...options }) =>
  useSuspenseQuery(`query ${name} { value }`, { client: api, ...options }).data?.value ?? '[none]';

/** Without `act`, which would hide how React spreads its retries over time. */
function page(tree) {
  const container = document.createElement('div');
  const root = createRoot(container);
  onTestFinished(() => root.unmount());
  const show = (next) => root.render(<StrictMode>{next}</StrictMode>);
  show(tree);
  return { show, reads: (text) => until(() => expect(container.textContent).toBe(text)) };
}

const callsOf = (api) => api.mock.calls.map(({ name }) => name).join(' ');

/** Moves the clock on, and no timer. */
function letTimePass(ms) {
  const realNow = performance.now.bind(performance);
  vi.spyOn(performance, 'now').mockImplementation(() => realNow() + ms);
}

beforeEach(() => void silence());

describe('useSuspenseQuery', () => {
  it('neither fetches nor suspends while it is skipped', async () => {
    const api = new LocalGraphQLClient({ A: { value: 'a' } });
    const tree = (skip) => (
      <Guarded>
        <Field api={api} name="A" skip={skip} />
      </Guarded>
    );
    const { show, reads } = page(tree(true));
    await reads('[none]');
    expect(callsOf(api)).toBe('');
    show(tree(false));
    await reads('a');
    expect(callsOf(api)).toBe('A');
  });

  it('fetches anew each time that its boundary is reset, while another query is still waiting', async () => {
    const down = graphQLError('DOWN');
    const api = new LocalGraphQLClient({ A: sequence(down, down, { value: 'a' }), Slow: () => new Promise(() => {}) });
    const tree = (attempt) => (
      <>
        {attempt}
        <Guarded key={attempt}>
          <Field api={api} name="A" />
        </Guarded>
        <Guarded>
          <Field api={api} name="Slow" />
        </Guarded>
      </>
    );
    const { show, reads } = page(tree(1));
    await reads('1[failed][waiting]');
    show(tree(2));
    await until(() => expect(callsOf(api)).toBe('A Slow A'));
    await reads('2[failed][waiting]');
    show(tree(3));
    await reads('3a[waiting]');
    expect(callsOf(api)).toBe('A Slow A A');
  });

  it('lets two failing queries of different clients settle under one fallback', async () => {
    const clients = [5, 20].map((ms) => new LocalGraphQLClient({ A: delay(ms, graphQLError('DOWN')) }));
    const fields = clients.map((api, index) => (
      <Boundary key={index}>
        <Field api={api} name="A" />
      </Boundary>
    ));
    await page(<Suspense fallback="[waiting]">{fields}</Suspense>).reads('[failed][failed]');
  });

  it('keeps a result for as long as the rest of its render is waiting', async () => {
    const { api, requests } = controlledClient();
    const { reads } = page(
      <Guarded>
        <Field api={api} name="A" />
        <Field api={api} name="B" />
      </Guarded>,
    );
    await until(() => expect(requests).toHaveLength(2));
    await requests[0].reply({ data: { value: 'a' } });
    letTimePass(60_000);
    await requests[1].reply({ data: { value: 'b' } });
    await reads('ab');
    expect(requests).toHaveLength(2);
  });

  it.each([
    ['result', { data: { value: 'old' } }, 11_000],
    ['failure', { errors: [{ message: 'Down' }] }, 500],
  ])('does not show the %s of a render that was given up', async (_what, reply, laterMs) => {
    const { api, requests } = controlledClient();
    const tree = (
      <Guarded>
        <Field api={api} name="A" />
      </Guarded>
    );
    const { show, reads } = page(tree);
    await reads('[waiting]');
    show('gone');
    await reads('gone');
    await requests[0].reply(reply);
    letTimePass(laterMs);
    show(tree);
    await until(() => expect(requests).toHaveLength(2));
    await requests[1].reply({ data: { value: 'new' } });
    await reads('new');
  });

  it('keeps two hooks with different headers apart', async () => {
    const { api, requests } = controlledClient();
    const Both = () => ['en', 'fr'].map((language) => Field({ api, name: 'A', headers: { language } })).join();
    const { reads } = page(
      <Guarded>
        <Both />
      </Guarded>,
    );
    for (const index of [0, 1]) {
      await until(() => expect(requests).toHaveLength(index + 1));
      await requests[index].reply({ data: { value: requests[index].init.headers.language } });
    }
    await reads('en,fr');
  });

  it('gets its data though a header differs on every render', async () => {
    const api = new LocalGraphQLClient({ A: { value: 'a' } });
    let id = 0;
    const Traced = () => Field({ api, name: 'A', headers: { 'x-id': String(id++) } });
    await page(
      <Guarded>
        <Traced />
      </Guarded>,
    ).reads('a');
  });

  it.each([undefined, new NormalizedCache()])(
    'shares one request between two components, and nothing after it',
    async (cache) => {
      const api = new LocalGraphQLClient({ A: ({ n }) => ({ value: n }) }, { cache });
      const refetches = {};
      function Value({ id }) {
        const { data, refetch } = useSuspenseQuery('query A($n: Int) { value(n: $n) }', {
          client: api,
          variables: { n: 1 },
        });
        refetches[id] = refetch;
        return data.value;
      }
      const { reads } = page(
        <Guarded>
          <Value id="first" />
          <Value id="second" />
        </Guarded>,
      );
      await reads('11');
      await flush();
      expect(callsOf(api)).toBe('A');
      await refetches.second({ variables: { n: 2 } });
      await reads('12');
      expect(callsOf(api)).toBe('A A');
    },
  );
});
