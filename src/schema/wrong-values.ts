import {
  GraphQLError,
  isInputType,
  print,
  typeFromAST,
  valueFromAST,
  visit,
  type DocumentNode,
  type GraphQLInputType,
  type GraphQLSchema,
  type ValueNode,
} from 'graphql';

/**
 * The defaults and directives' arguments that do not fit their types, which graphql-js 16 passes over in silence.
 * `isFullyKnown` says which types a value can be held to.
 */
export function wrongValues(
  schema: GraphQLSchema,
  document: DocumentNode,
  isFullyKnown: (type: GraphQLInputType) => boolean = () => true,
): GraphQLError[] {
  const errors: GraphQLError[] = [];
  const isWrong = (value: ValueNode, type: GraphQLInputType): boolean =>
    isFullyKnown(type) && valueFromAST(value, type) === undefined;

  visit(document, {
    InputValueDefinition({ name, type, defaultValue }) {
      const expected = typeFromAST(schema, type);
      if (defaultValue && isInputType(expected) && isWrong(defaultValue, expected)) {
        const message = `The default of "${name.value}" is not a valid ${print(type)}.`;
        errors.push(new GraphQLError(message, { nodes: defaultValue }));
      }
    },
    Directive({ name, arguments: given = [] }) {
      const parameters = schema.getDirective(name.value)?.args;
      for (const { name: argument, value } of given) {
        const expected = parameters?.find((parameter) => parameter.name === argument.value)?.type;
        if (expected && isWrong(value, expected)) {
          const message = `"${argument.value}" of "@${name.value}" is not a valid ${String(expected)}.`;
          errors.push(new GraphQLError(message, { nodes: value }));
        }
      }
    },
  });
  return errors;
}
