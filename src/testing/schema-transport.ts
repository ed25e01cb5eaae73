import { graphql, GraphQLError, type GraphQLSchema } from 'graphql';
import type { Operation, Transport } from '../operation/operation.js';
import { receivedVariables, respond, withBatches } from './wire.js';

export interface SchemaTransportOptions {
  /**
   * Gives the resolvers' context for each request, and may be async. A `GraphQLError` that it throws is the
   * reply; anything else rejects the call. Default: `{ headers }`.
   */
  context?: (operation: Operation) => unknown;
  rootValue?: unknown;
}

/** A transport that validates and executes each operation against a real schema, in this process. */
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
