import { EventEmitter, on } from 'node:events';
import { text } from 'node:stream/consumers';
import { GraphQLError } from 'graphql';
import { createSchema } from 'graphql-yoga';

export const TRUSTED = 'query Trusted { echo(text: "trusted") }';

const typeDefs = `
  scalar Upload
  type Query { echo(text: String): String, missing: String, me: String! }
  type Mutation { pay: Int!, upload(files: [Upload!]!): [String!]! }
  type Subscription { paid: Int! }
`;

/** The API that every server in the contract suite serves. Its context is `{ authorization }`. */
export function createBackend(scalars = {}) {
  const events = new EventEmitter();
  const backend = {
    token: 'first',
    payments: 0,
    subscribes: 0,
    requests: [],
    listeners: () => events.listenerCount('paid'),
  };
  backend.accepts = (authorization) => authorization === `Bearer ${backend.token}`;
  const check = ({ authorization }) => {
    if (!backend.accepts(authorization))
      throw new GraphQLError('Token expired', { extensions: { code: 'TOKEN_EXPIRED' } });
  };
  // Yoga gives a File. The others give a promise of an object whose stream may be opened only once.
  const read = async (upload) => {
    const file = await upload;
    if (file.text) return `${file.name}=${await file.text()}`;
    return `${file.filename}=${await (file.contents ??= text(file.createReadStream()))}`;
  };

  backend.schema = createSchema({
    typeDefs,
    resolvers: {
      ...scalars,
      Query: {
        echo: (_root, { text }) => text,
        missing() {
          throw new GraphQLError('No such thing', { extensions: { code: 'NOT_FOUND', details: { id: 7 } } });
        },
        me: (_root, _arguments, context) => (check(context), 'me'),
      },
      Mutation: {
        pay(_root, _arguments, context) {
          check(context);
          events.emit('paid', ++backend.payments);
          return backend.payments;
        },
        async upload(_root, { files }, context) {
          const contents = await Promise.all(files.map(read));
          check(context);
          return contents;
        },
      },
      Subscription: {
        paid: {
          subscribe: (_root, _arguments, context) => (check(context), backend.subscribes++, on(events, 'paid')),
          resolve: ([count]) => count,
        },
      },
    },
  });
  return backend;
}
