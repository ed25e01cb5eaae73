import {
  DirectiveLocation,
  GraphQLBoolean,
  GraphQLDirective,
  GraphQLError,
  GraphQLSchema,
  Kind,
  NoUnusedFragmentsRule,
  parse,
  Source,
  specifiedRules,
  validate,
  type DefinitionNode,
} from 'graphql';
import { withIncrementalDirectives } from '../../codegen/deferred-fields.js';
import { readToken } from '../../language/lexer.js';
import { failOn, SchemaError, toProblem } from '../../schema/schema-error.js';
import type { TextFile } from '../../schema/source.js';

const RULES = specifiedRules.filter((rule) => rule !== NoUnusedFragmentsRule);

export function parseOperations({ name, text }: TextFile): readonly DefinitionNode[] {
  // A team may empty a file, or comment out all that is in it.
  if (readToken(text, 0).kind === 'end') return [];
  try {
    return parse(new Source(text, name)).definitions;
  } catch (error) {
    if (error instanceof GraphQLError) throw new SchemaError([toProblem(error)]);
    throw error;
  }
}

/** The schema with the plugin's own directive, which is never sent. */
function withClientDirective(schema: GraphQLSchema, name: string): GraphQLSchema {
  const directive = new GraphQLDirective({
    name,
    locations: [DirectiveLocation.QUERY, DirectiveLocation.MUTATION, DirectiveLocation.SUBSCRIPTION],
    args: { if: { type: GraphQLBoolean }, optional: { type: GraphQLBoolean } },
  });
  const others = withIncrementalDirectives(schema).filter((other) => other.name !== name);
  return new GraphQLSchema({ ...schema.toConfig(), directives: [...others, directive], assumeValid: true });
}

/** What a server would refuse in these operations and fragments. */
export function operationProblems(
  schema: GraphQLSchema,
  definitions: readonly DefinitionNode[],
  directiveName = 'authenticated',
): GraphQLError[] {
  const anonymous = definitions
    .filter((node) => node.kind === Kind.OPERATION_DEFINITION && !node.name)
    .map((nodes) => new GraphQLError("This operation has no name. Name it: the name becomes the method's.", { nodes }));
  if (anonymous.length) return anonymous;
  return [...validate(withClientDirective(schema, directiveName), { kind: Kind.DOCUMENT, definitions }, RULES)];
}

/** Fails, with each problem's file and line, unless a server would accept them all. */
export function checkOperations(...check: Parameters<typeof operationProblems>): void {
  failOn(operationProblems(...check));
}
