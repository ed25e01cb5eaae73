import { buildSchema, graphql, parse, validate } from 'graphql';
import { TestClient } from '../support/client.js';
import { typeDefs } from './type-defs.js';

export const schema = buildSchema(typeDefs);

export const problemsOf = (document, against = schema) =>
  validate(against, parse(document.text)).map(({ message }) => message);

const posts = Array.from({ length: 7 }, (_, index) => ({
  __typename: 'Post',
  id: `post-${index + 1}`,
  title: `Post ${index + 1}`,
  kind: index % 2 ? 'DRAFT' : 'PUBLISHED',
  author: () => (index ? people[0] : null),
}));

function connection({ first, after, last, before, kind, where }) {
  const all = posts.filter((post) => post.kind === (kind ?? where?.kind ?? post.kind));
  const at = (cursor) => all.findIndex(({ id }) => `at-${id}` === cursor);
  let [start, end] = [after ? at(after) + 1 : 0, before ? at(before) : all.length];
  if (first != null) end = Math.min(end, start + first);
  if (last != null) start = Math.max(start, end - last);
  const nodes = all.slice(start, end);
  const edges = nodes.map((node) => ({ node, cursor: `at-${node.id}` }));
  const pageInfo = {
    hasNextPage: end < all.length,
    hasPreviousPage: start > 0,
    startCursor: edges[0]?.cursor,
    endCursor: edges.at(-1)?.cursor,
  };
  return { nodes, edges, pageInfo, totalCount: all.length };
}

const dog = { __typename: 'Dog', name: 'Rex', barks: true, posts: connection };
const cat = { __typename: 'Cat', name: 'Tom', lives: 9 };
const people = ['first', 'second'].map((name, index) => ({
  __typename: 'Person',
  id: `person-${index + 1}`,
  name,
  born: index ? null : '2000-01-02T00:00:00.000Z',
  nickname: ({ upper }) => (upper ? name.toUpperCase() : name),
  pets: [dog, cat],
  friend: () => people[index + 1],
  posts: connection,
  archive: { posts: connection },
  grid: [[1, 2], null],
}));

const rootValue = {
  node: ({ id }) => [...people, ...posts].find((node) => node.id === id),
  person: ({ id }) => people.find((person) => person.id === id),
  people: ({ limit }) => people.slice(0, limit),
  posts: connection,
  feed: () => connection({ first: 2 }),
  search: () => [people[0], posts[0], dog],
  echo: (args) => JSON.parse(JSON.stringify(args)),
  publish: ({ input }) => ({ id: 'post-new', ...input }),
};

/** A client whose requests graphql-js answers. `sent` holds their bodies. */
export function blogClient(overrides, options) {
  const sent = [];
  const fetch = async (_url, init) => {
    const body = JSON.parse(init.body);
    sent.push(body);
    return Response.json(
      await graphql({
        schema,
        source: body.query,
        variableValues: body.variables,
        rootValue: { ...rootValue, ...overrides },
      }),
    );
  };
  return { api: new TestClient('http://127.0.0.1/graphql', { fetch, ...options }), sent };
}
