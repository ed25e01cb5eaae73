import { readFileSync } from 'node:fs';
import { buildSchema, parse, validate } from 'graphql';
import { persistedQueries } from 'graphql-keel/middleware';
import { paginate } from 'graphql-keel/pagination';
import { expiredToken, mockSubscriptionServer, mockTransport, sequence } from 'graphql-keel/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import * as built from './c1f7196/built-documents.js';
import { LibraryApi, LibraryLive } from './c1f7196/generated-sdk.js';

const ISO = '2030-02-01T00:00:00.000Z';
const DATE = new Date(ISO);

function mocked(handlers) {
  const transport = mockTransport({ RenewToken: { renewToken: 'second' }, ...handlers });
  return { api: new LibraryApi({ transport }), calls: transport.calls };
}

describe('a generated SDK', () => {
  it('encodes, refreshes, replays, decodes and unwraps', async () => {
    const loan = { due: ISO, renewals: [[ISO, null], null], fine: '250' };
    const { api, calls } = mocked({ Borrow: sequence(expiredToken(), { borrow: loan }) });
    expect(await api.borrow({ book: '1', until: DATE, deposit: 500n })).toEqual({
      due: DATE,
      renewals: [[DATE, null], null],
      fine: 250n,
    });
    expect(calls.map(({ name, headers, variables }) => [name, headers.authorization, variables])).toEqual([
      ['Borrow', 'Bearer first', { book: '1', until: ISO, deposit: '500' }],
      ['RenewToken', undefined, {}],
      ['Borrow', 'Bearer second', { book: '1', until: ISO, deposit: '500' }],
    ]);
  });

  it('gives the whole data of several root fields, decoded through a union', async () => {
    const { api } = mocked({ Search: { now: ISO, search: [{ name: 'Verne' }, { due: ISO, fine: null }] } });
    expect(await api.search({ text: 'a' })).toEqual({
      now: DATE,
      search: [{ name: 'Verne' }, { due: DATE, fine: null }],
    });
  });

  it('is walked by paginate, with a recursive input encoded for each page', async () => {
    const page = (title, endCursor) => ({
      books: { edges: [{ node: { title, published: ISO } }], pageInfo: { hasNextPage: !!endCursor, endCursor } },
    });
    const { api, calls } = mocked({ ListBooks: sequence(page('One', 'c1'), page('Two', null)) });
    const books = [];
    for await (const book of paginate(api.listBooks, { filter: { any: [{ since: DATE }] } }).items()) books.push(book);
    expect(books).toEqual([
      { title: 'One', published: DATE },
      { title: 'Two', published: DATE },
    ]);
    expect(calls[1].variables).toEqual({ filter: { any: [{ since: ISO }] }, after: 'c1' });
  });

  it('sends the hash that its server trusts', async () => {
    const transport = vi.fn(mockTransport({ Search: { now: ISO, search: [] } }));
    const api = new LibraryApi({ transport, middleware: [persistedQueries({ mode: 'trusted' })] });
    await api.search({ text: 'a' });
    expect(transport.mock.calls[0][0].body.extensions.persistedQuery.sha256Hash).toBe(
      'd61ddedb6b39fc66d7c77125bfbbfb8169b5e35c91fa5a5189deacc93a078233',
    );
  });

  it('decodes events, and after a refresh resumes with its hook, or without one from the same input', async () => {
    const server = mockSubscriptionServer();
    const live = new LibraryLive(mocked().api, { host: 'ws://mock.test', wsImpl: server.wsImpl });
    onTestFinished(() => live.disconnect());
    await live.connect();
    await Promise.all([live.overdue.subscribe({ since: new Date(0) }), live.added.subscribe()]);
    await server.whenSubscribed('Overdue', { since: '1970-01-01T00:00:00.000Z' });
    server.emit('Overdue', { overdue: { due: ISO } });
    server.emit('Added', { added: { title: 'Nautilus' } });
    server.expire();
    await Promise.all([server.whenSubscribed('Overdue'), server.whenSubscribed('Added')]);
    expect(live.events).toEqual([{ overdue: { due: DATE } }, { added: { title: 'Nautilus' } }]);
    expect(server.connections).toEqual([{ token: 'first' }, { token: 'second' }]);
    expect(server.subscriptions).toEqual([
      { name: 'Overdue', variables: { since: ISO } },
      { name: 'Added', variables: {} },
    ]);
  });
});

describe('a generated type bundle', () => {
  const schema = buildSchema(readFileSync('test/released/c1f7196/schema.graphql', 'utf8'));

  it.each(['audioBooks', 'search', 'borrow', 'added'])('builds %s, which its schema accepts', (name) => {
    expect(validate(schema, parse(built[name].text))).toEqual([]);
  });

  it('gives results with computed fields and transforms', async () => {
    const { api, calls } = mocked({
      AudioBooks: { books: { edges: [{ node: { title: 'Nautilus', author: { name: 'Verne' } } }] } },
    });
    expect((await api.request(built.audioBooks)).books.edges[0].node.label).toBe('Nautilus by Verne');
    expect(Object.values(calls[0].variables)).toEqual([1, { any: [{ format: 'AUDIO' }] }]);
    const hits = [{ __typename: 'Author', name: 'Verne' }, { __typename: 'Loan', due: ISO }, { __typename: 'Book' }];
    expect(built.describeHits(built.search.decode({ hits }, built.searchInput))).toEqual(['Verne', 2030, 'Book']);
  });

  it.each([
    ['field', 'query.books.edges.node.titel'],
    ['enumValue', 'query.books.$args.filter.format'],
    ['missingArgument', 'query.search.$args.text'],
  ])('refuses the mistake %s at %s', (mistake, path) => {
    expect(built.mistakes[mistake]).toThrow(path);
  });
});
