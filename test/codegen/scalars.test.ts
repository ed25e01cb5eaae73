import { mockSubscriptionServer, mockTransport } from 'graphql-keel/testing';
import { expect, it, onTestFinished } from 'vitest';
import { CODECS, generate, install } from './generate.js';

const OPERATIONS = `
  query Things($filter: Filter, $at: [DateTime!]) {
    things(filter: $filter, at: $at) { __typename ...Born ... on Place { route } ... on Event { constructor: at opaque } }
  }
  fragment Born on Person { born friends { again: born } }
  query Plain { person { name } }
  subscription Happened($since: DateTime) { happened(since: $since) { at } }
`;
const ISO = '2030-01-02T03:04:05.000Z';
const DATE = new Date(ISO);

const sdk = async (usage) => install(await generate(OPERATIONS, { codecs: CODECS }), usage);

it('decodes results through lists, fragments and unions, and leaves the reply as it was', async () => {
  const { ThingsDocument } = await (await sdk()).load();
  const things = (date, point) => ({
    things: [
      { __typename: 'Person', born: date, friends: [{ again: date }, { again: null }, null] },
      { __typename: 'Place', route: [point] },
      { __typename: 'Event', constructor: [[date, null], null], opaque: ISO },
      null,
    ],
  });
  const wire = things(ISO, [1, 2]);
  expect(ThingsDocument.decode(wire)).toEqual(things(DATE, { x: 1, y: 2 }));
  expect(wire).toEqual(things(ISO, [1, 2]));
});

it('encodes variables through recursive inputs, and a single value for a list', async () => {
  const { ThingsDocument } = await (await sdk()).load();
  const variables = (date) => ({
    at: date,
    filter: { name: 'a', after: null, and: [{ not: { filter: { after: date } } }] },
  });
  expect(ThingsDocument.encode(variables(DATE))).toEqual(variables(ISO));
});

it('converts for methods and for subscriptions, also on resuming', async () => {
  const { GeneratedClient, GeneratedSubscriptionClient } = await (await sdk()).load();
  const api = new GeneratedClient(undefined, {
    transport: mockTransport({ Things: ({ at }) => ({ things: [{ born: at[0] }] }) }),
  });
  expect(await api.things({ at: [DATE] })).toEqual({ things: [{ born: DATE }] });

  const server = mockSubscriptionServer();
  const live = Object.assign(new GeneratedSubscriptionClient({ host: 'ws://mock.test', wsImpl: server.wsImpl }), {
    connectionParams: () => ({}),
    resumeHappened: ({ happened }) => ({ since: happened.at[0][0] }),
  });
  onTestFinished(() => live.disconnect());
  const events = live.happened.iterate();
  live.signalReady();
  await live.connect();
  await server.whenSubscribed('Happened');
  server.emit('Happened', { happened: { at: [[ISO]] } });
  expect((await events.next()).value).toEqual({ happened: { at: [[DATE]] } });
  await live.reconnect();
  await server.whenSubscribed('Happened', { since: ISO });
});

it('costs an operation with no such scalar nothing', async () => {
  expect(Object.keys((await (await sdk()).load()).PlainDocument)).toEqual([
    'text',
    'kind',
    'name',
    'rootFields',
    'hash',
  ]);
  expect(await generate('query Plain { person { name } }', { codecs: CODECS })).not.toMatch(/scalars\.js|function/);
});

it('gives types that agree', async () => {
  const { errors } = await sdk(`
    import { GeneratedClient, GeneratedSubscriptionClient } from './sdk.js';
    export class Api extends GeneratedClient { errorMap = {}; onTokenExpired() {} }
    declare const live: GeneratedSubscriptionClient;
    const api = new Api('');
    const [thing] = (await api.things({ filter: { and: [{ after: new Date(), kind: 'REFUND' }] } })).things ?? [];
    if (thing?.__typename === 'Person') thing.friends?.[0]?.again?.getTime();
    if (thing?.__typename === 'Place') thing.route?.[0]?.x.toFixed();
    // @ts-expect-error
    if (thing?.__typename === 'Event') thing.opaque.length;
    // @ts-expect-error
    await api.things({ filter: { after: '2030' } });
    live.happened.listen({ since: new Date() }, ({ happened }) => happened?.at?.[0]?.[0]?.getTime());
  `);
  expect(errors()).toBe('');
});
