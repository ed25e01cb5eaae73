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

/** The first `count` items, going round again if there are too few. Later rounds have a suffix for their names. */
function take<Item>(items: readonly Item[], count: number): [item: Item, suffix: string][] {
  return Array.from({ length: count }, (_, index) => {
    const round = Math.floor(index / items.length);
    return [items[index % items.length] as Item, round ? String(round + 1) : ''];
  });
}

/** Half are queries for `Node` types, each through a fragment, and half are mutations: three levels deep. */
export function githubOperations(schema: GraphQLSchema, count = 200): DocumentNode {
  const nodes = schema.getPossibleTypes(schema.getType('Node') as GraphQLInterfaceType).filter(isObjectType);
  const mutations = Object.values(schema.getMutationType()?.getFields() ?? {});
  return parse(
    [
      ...take(nodes, count / 2).map(
        ([
          type,
          suffix,
        ]) => `query Get${type.name}${suffix}($id: ID!) { node(id: $id) { ...${type.name}Parts${suffix} } }
          fragment ${type.name}Parts${suffix} on ${type.name} ${selection(type, 2)}`,
      ),
      ...take(mutations, count / 2).map(
        ([{ name, args, type }, suffix]) =>
          `mutation ${name}${suffix}($input: ${String(args[0]?.type)}) { ${name}(input: $input) ${selection(getNamedType(type), 2)} }`,
      ),
    ].join('\n'),
  );
}
