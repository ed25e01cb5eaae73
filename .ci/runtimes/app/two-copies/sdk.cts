// An SDK that is built as CommonJS, and so loads that build of the package.
import { GraphQLClient } from 'graphql-keel';
import { createBuilder } from 'graphql-keel/builder';

export { GraphQLClient };

export const builder = createBuilder(`
  interface Node { id: ID! }
  type Product implements Node { id: ID!, price: Int! }
  type Query { node(id: ID!): Node }
`);

export class Api extends GraphQLClient {
  protected readonly errorMap = {};
  protected onTokenExpired(): void {}
}
