import { validateSchema, type GraphQLError, type GraphQLSchema } from 'graphql';

// graphql-js 17 added this rule, and schemas in service break it, GitHub's among them.
const DEPRECATED_IMPLEMENTATION = /^Interface field \S+ is not deprecated/;

/** What keeps a schema from being described. */
export function schemaProblems(schema: GraphQLSchema): GraphQLError[] {
  return validateSchema(schema).filter(({ message }) => !DEPRECATED_IMPLEMENTATION.test(message));
}
