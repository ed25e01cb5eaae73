import { graphql, GraphQLError, type GraphQLSchema } from 'graphql';
import type { Operation, Transport } from '../operation/operation.js';
import { receivedVariables, respond, withBatches } from './wire.js';

/** The options of {@link schemaTransport}. */
export interface SchemaTransportOptions {
  /**
   * Gives the resolvers' context for each request, and may be async. A `GraphQLError` that it throws is the reply, and
   * anything else rejects the call.
   *
   * @defaultValue `{ headers }`, with the request's headers.
   */
  context?: (operation: Operation) => unknown;
  /** The object that the root fields are resolved on, as in graphql-js. */
  rootValue?: unknown;
}

/**
 * Makes a transport that validates and executes each operation against a real schema, in this process.
 *
 * @example
 * ```ts
 * import { buildSchema } from 'graphql';
 * import { schemaTransport } from 'graphql-keel/testing';
 *
 * const schema = buildSchema('type Query { hello: String }');
 * const api = new Api(undefined, { transport: schemaTransport(schema, { rootValue: { hello: 'world' } }) });
 * ```
 */
export function schemaTransport(
  schema: GraphQLSchema,
  { context = ({ headers }) => ({ headers }), rootValue }: SchemaTransportOptions = {},
): Transport {
  return withBatches(async (operation) => {
    const { text: source, name: operationName } = operation.document;
    try {
      const contextValue = await context(operation);
      return respond(
        operation,
        await graphql({
          schema,
          source,
          operationName,
          rootValue,
          contextValue,
          variableValues: receivedVariables(operation),
        }),
      );
    } catch (error) {
      if (error instanceof GraphQLError) return respond(operation, { errors: [error] });
      throw error;
    }
  });
}
