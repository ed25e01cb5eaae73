import { createServer } from 'node:http';
import { legacyExecuteIncrementally, print } from 'graphql-17';
import { incremental, stream } from 'graphql-keel/incremental';
import { useServer } from 'graphql-ws/use/ws';
import { buildSchema } from 'graphql';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import { rejection } from '../support/async.js';
import { TestClient } from '../support/client.js';
import { listen } from '../support/http-server.js';
import { TestLive } from '../support/live-client.js';
import { transports } from '../support/transports.js';
import { execute17, graphql17Server, NESTED, NESTED_DATA, yogaServer } from './servers.js';
import { collect } from './support.js';

const servers = [
  ['Yoga', yogaServer],
  ['graphql 17', () => graphql17Server()],
  ['graphql 17 in the older format', () => graphql17Server(legacyExecuteIncrementally)],
];

async function overSocket() {
  const server = createServer();
  const execute = ({ document }) => execute17(print(document));
  useServer(
    { schema: buildSchema('type Query { a: Int }'), validate: () => [], execute },
    new WebSocketServer({ server }),
  );
  const live = new TestLive({ host: (await listen(server)).replace('http', 'ws') });
  live.signalReady();
  onTestFinished(() => live.disconnect());
  await live.connect();
  return new TestClient(undefined, { transport: live.transport, middleware: [incremental()] });
}

const setUps = servers.flatMap(([server, create]) =>
  transports.map(([transport, options]) => [
    `${server} over ${transport}`,
    async () => new TestClient(`${await listen(create())}/graphql`, { ...options(), middleware: [incremental()] }),
  ]),
);

describe.each([...setUps, ['graphql 17 over graphql-ws', overSocket]])('%s', (_name, connect) => {
  it('gives an awaited method the whole result', async () => {
    expect(await (await connect()).request(NESTED)).toEqual(NESTED_DATA);
  });

  it('gives a loop the first part first, and the whole last', async () => {
    const results = await collect(stream((await connect()).makeQuery(NESTED)));
    expect(results[0].data).toEqual({ product: { id: '1', maker: { name: 'Ada' }, reviews: [{ stars: 5 }] } });
    expect(results.filter(({ hasNext }) => !hasNext)).toEqual([{ data: NESTED_DATA, hasNext: false }]);
  });

  it('fails a fragment, and keeps the rest', async () => {
    const error = await rejection((await connect()).request('{ product { id ... @defer { broken } } }'));
    expect(error.data).toEqual({ product: { id: '1' } });
    expect(error.graphQLErrors).toMatchObject([{ path: ['product', 'broken'] }]);
  });

  it('answers in one piece when nothing is deferred after all', async () => {
    const data = await (await connect()).request('{ product { ... @defer(if: false) { stock } } }');
    expect(data).toEqual({ product: { stock: 3 } });
  });
});
