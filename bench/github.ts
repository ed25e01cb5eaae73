import { readFileSync } from 'node:fs';
import {
  buildSchema,
  getNamedType,
  isLeafType,
  isObjectType,
  isRequiredArgument,
  isUnionType,
  parse,
  type DocumentNode,
  type GraphQLInterfaceType,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';

/** graphql-js 17 finds fault with this schema's deprecations, so `validate` needs it with `assumeValid`. */
export function githubSchema(options?: { assumeValid: boolean }): GraphQLSchema {
  return buildSchema(readFileSync('node_modules/@octokit/graphql-schema/schema.graphql', 'utf8'), options);
}

/** Up to twelve leaves and, while `depth` lasts, three objects, unions and interfaces among them. */
function selection(type: GraphQLNamedType, depth: number): string {
  if (isUnionType(type)) {
    const [member] = type.getTypes();
    return `{ __typename ${member ? `... on ${member.name} ${selection(member, 0)}` : ''} }`;
  }
  const fields = Object.values((type as GraphQLInterfaceType).getFields()).filter(
    ({ args }) => !args.some(isRequiredArgument),
  );
  const leaves = fields.filter((field) => isLeafType(getNamedType(field.type))).slice(0, 12);
  const objects = fields.filter((field) => !isLeafType(getNamedType(field.type))).slice(0, depth ? 3 : 0);
  const parts = [
    ...leaves.map(({ name }) => name),
    ...objects.map((field) => `${field.name} ${selection(getNamedType(field.type), depth - 1)}`),
  ];
  return `{ __typename ${parts.join(' ')} }`;
}

/** 100 queries for `Node` types, each through a fragment, and 100 mutations: three levels deep. */
export function githubOperations(schema: GraphQLSchema): DocumentNode {
  const nodes = schema
    .getPossibleTypes(schema.getType('Node') as GraphQLInterfaceType)
    .filter(isObjectType)
    .slice(0, 100);
  const mutations = Object.values(schema.getMutationType()?.getFields() ?? {}).slice(0, 100);
  return parse(
    [
      ...nodes.map(
        (type) => `query Get${type.name}($id: ID!) { node(id: $id) { ...${type.name}Parts } }
          fragment ${type.name}Parts on ${type.name} ${selection(type, 2)}`,
      ),
      ...mutations.map(
        ({ name, args, type }) =>
          `mutation ${name}($input: ${String(args[0]?.type)}) { ${name}(input: $input) ${selection(getNamedType(type), 2)} }`,
      ),
    ].join('\n'),
  );
}
