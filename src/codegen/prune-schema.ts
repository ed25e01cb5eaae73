import {
  getNamedType,
  isAbstractType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isObjectType,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';

export type Field = GraphQLField<unknown, unknown>;

export const ROOTS = ['query', 'mutation', 'subscription'] as const;

/** The types that the chosen root fields lead to, each with the fields that it keeps. */
export function pruneSchema(schema: GraphQLSchema, chosen: string[] | undefined): Map<GraphQLNamedType, Field[]> {
  const roots = ROOTS.flatMap((kind) => schema.getRootType(kind as never) ?? []);
  const rootFields = roots.flatMap((root) => Object.keys(root.getFields()).map((field) => `${root.name}.${field}`));
  for (const name of chosen ?? []) {
    if (!rootFields.includes(name)) {
      throw new TypeError(
        `The plugin's rootFields setting lists ${name}, which is not a root field of the schema. Write the type and the field, such as ${rootFields[0] ?? 'Query.products'}.`,
      );
    }
  }
  const fieldsOf = (type: GraphQLNamedType): Field[] => {
    const fields = isObjectType(type) || isInterfaceType(type) ? Object.values(type.getFields()) : [];
    // `node` stays, because refetching and nested connections go through it.
    return chosen && roots.includes(type as never)
      ? fields.filter(({ name }) => chosen.includes(`${type.name}.${name}`) || name === 'node')
      : fields;
  };

  const directiveTypes = schema.getDirectives().flatMap(({ args }) => args.map(({ type }) => getNamedType(type)));
  const reached = new Set<GraphQLNamedType>(
    chosen ? [...roots.filter((root) => fieldsOf(root).length), ...directiveTypes] : Object.values(schema.getTypeMap()),
  );
  for (const type of reached) {
    const members = [
      ...fieldsOf(type).flatMap((field) => [field, ...field.args]),
      ...(isInputObjectType(type) ? Object.values(type.getFields()) : []),
    ];
    for (const member of members) reached.add(getNamedType(member.type));
    // Nearly everything is a `Node`, so that one brings nothing along.
    if (isAbstractType(type) && type.name !== 'Node') {
      for (const member of schema.getPossibleTypes(type)) reached.add(member);
    }
    if ('getInterfaces' in type) {
      for (const parent of type.getInterfaces()) if (parent.name === 'Node') reached.add(parent);
    }
  }
  return new Map(
    Object.values(schema.getTypeMap())
      .filter((type) => reached.has(type) && !isIntrospectionType(type))
      .map((type) => [type, fieldsOf(type)]),
  );
}
