import assert from 'node:assert/strict';
import { nodeTransport } from 'graphql-keel/node';
import { Pool } from 'undici';
import { bareFetch, HEADERS, keel, peers, requestOnUndici, type Query } from '../clients.js';
import { compare, compareClosely, milliseconds, startServer, target, throughput, type Contenders } from '../measure.js';
import { answer, GET_USER, type UserData } from '../workload.js';

const origin = `http://${await startServer('http')}`;
const url = `${origin}/graphql`;

function each(queries: Record<string, Query>, measure: (query: Query) => Promise<number>): Contenders {
  return Object.fromEntries(Object.entries(queries).map(([name, query]) => [name, () => measure(query)]));
}

function callsPerSecond(query: Query, ms: number): Promise<number> {
  const call = async (n: number): Promise<void> => {
    const id = String(n);
    if (((await query({ id })) as UserData).user.id !== id) throw new Error('A contender gave a wrong result.');
  };
  return throughput(call, 32, ms);
}

const pool = new Pool(origin);
const barePool: Query = async (variables) => {
  const { body } = await pool.request({
    path: '/graphql',
    method: 'POST',
    headers: HEADERS,
    body: JSON.stringify({ query: GET_USER, variables }),
  });
  return ((await body.json()) as { data: unknown }).data;
};
const rivals = peers(url, GET_USER);
const loopback = await compareClosely(
  'A small query, 32 at a time, to a server in another process',
  'calls/s',
  each(
    {
      'bare undici pool': barePool,
      'keel, nodeTransport': keel(url, GET_USER, { transport: nodeTransport() }),
      'graphql-request, on undici': requestOnUndici(url, GET_USER),
      'bare fetch': bareFetch(url, GET_USER),
      'keel, fetch': keel(url, GET_USER),
      ...rivals,
    },
    (query) => callsPerSecond(query, 200),
  ),
  25,
);
const leastLead = (ratio: typeof loopback, name: string): number =>
  Math.min(...Object.keys(rivals).map((rival) => ratio(name, rival)));
target('nodeTransport against the fastest peer', leastLead(loopback, 'keel, nodeTransport'), 'at least', 3);
target('nodeTransport against a bare pool', loopback('keel, nodeTransport', 'bare undici pool'), 'at least', 1);

const inMemory: typeof fetch = (_url, init) =>
  Promise.resolve(new Response(answer(init?.body as string), { headers: { 'content-type': 'application/json' } }));
const memory = await compareClosely(
  'The same on an in-memory fetch',
  'calls/s',
  each(
    {
      'bare fetch': bareFetch(url, GET_USER, inMemory),
      keel: keel(url, GET_USER, { fetch: inMemory }),
      ...peers(url, GET_USER, inMemory),
    },
    (query) => callsPerSecond(query, 100),
  ),
);
target('against a bare fetch', memory('keel', 'bare fetch'), 'at least', 0.95);
target('against the fastest peer', leastLead(memory, 'keel'), 'at least', 1);

const USERS = 'query Users { users { __typename id name email } }';
const largeUrl = `${origin}/large`;
const large = await compare(
  'A 10 MB reply',
  'ms',
  each(
    {
      'bare fetch': bareFetch(largeUrl, USERS),
      'keel, fetch': keel(largeUrl, USERS),
      'keel, nodeTransport': keel(largeUrl, USERS, { transport: nodeTransport() }),
      ...peers(largeUrl, USERS),
    },
    // Five in a row, because whether a full collection falls inside one reply decides its time.
    async (query) =>
      (await milliseconds(async () => {
        for (let reply = 0; reply < 5; reply++)
          assert.equal(((await query({})) as { users: unknown[] }).users.length, 117_000);
      })) / 5,
  ),
);
target('fetch against a bare fetch', large('keel, fetch') / large('bare fetch'), 'at most', 1.15);
target('nodeTransport against a bare fetch', large('keel, nodeTransport') / large('bare fetch'), 'at most', 1.15);
