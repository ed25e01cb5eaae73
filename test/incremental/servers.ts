import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { useDeferStream } from '@graphql-yoga/plugin-defer-stream';
import * as graphql17 from 'graphql-17';
import { createSchema, createYoga } from 'graphql-yoga';
import { encodeBody, MULTIPART } from './wire.js';

const SDL = `
  type Query { product: Product }
  type Product { id: ID!, name: String!, stock: Int, broken: Int!, maker: Maker!, reviews: [Review!]! }
  type Maker { name: String!, town: String! }
  type Review { stars: Int!, text: String! }
`;

const later = (value) => () => nextTurn(value);
const product = () => ({
  id: '1',
  name: 'Tea',
  stock: later(3),
  broken: later(null),
  maker: { name: 'Ada', town: later('Åre') },
  async *reviews() {
    for (const stars of [5, 4, 3]) yield await nextTurn({ stars, text: later('😀'.repeat(stars)) });
  },
});

export const NESTED = `query Nested {
  product {
    id
    maker { name }
    ... @defer { stock maker { ... @defer(label: "town") { town } } }
    reviews @stream(initialCount: 1) { stars ...Text @defer }
  }
}
fragment Text on Review { text }`;

export const NESTED_DATA = {
  product: {
    id: '1',
    stock: 3,
    maker: { name: 'Ada', town: 'Åre' },
    reviews: [
      { stars: 5, text: '😀😀😀😀😀' },
      { stars: 4, text: '😀😀😀😀' },
      { stars: 3, text: '😀😀😀' },
    ],
  },
};

export function yogaServer() {
  const schema = createSchema({ typeDefs: SDL, resolvers: { Query: { product } } });
  return createServer(createYoga({ schema, plugins: [useDeferStream()], logging: false }));
}

const schema17 = graphql17.buildSchema(`${SDL}
  directive @defer(if: Boolean! = true, label: String) on FRAGMENT_SPREAD | INLINE_FRAGMENT
  directive @stream(if: Boolean! = true, label: String, initialCount: Int! = 0) on FIELD
`);

/** The parts that one of graphql 17's two executors gives. */
export async function* execute17(query, execute = graphql17.experimentalExecuteIncrementally) {
  const result = await execute({ schema: schema17, document: graphql17.parse(query), rootValue: { product } });
  yield result.initialResult ?? result;
  yield* result.subsequentResults ?? [];
}

/** Writes each byte of its reply by itself. */
export function graphql17Server(execute?) {
  return createServer(async (request, response) => {
    const cors = { 'access-control-allow-origin': '*', 'access-control-allow-headers': 'content-type' };
    if (request.method !== 'POST') return response.writeHead(204, cors).end();
    const parts = [];
    for await (const part of execute17((await json(request)).query, execute)) parts.push(part);
    response.writeHead(200, { ...cors, ...MULTIPART });
    for (const byte of Buffer.from(encodeBody(parts)))
      await new Promise((sent) => response.write(Buffer.of(byte), sent));
    response.end();
  });
}
