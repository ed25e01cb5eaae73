import {
  getNamedType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isListType,
  isScalarType,
  isSpecifiedDirective,
  isSpecifiedScalarType,
  isUnionType,
  isWrappingType,
  parseConstValue,
  print,
  valueFromASTUntyped,
  type ConstDirectiveNode,
  type ConstValueNode,
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
} from 'graphql';
import type {
  AppliedDirective,
  Described,
  FieldDescription,
  InputValueDescription,
  JsonValue,
  SchemaDescription,
  TypeDescription,
  TypeReference,
} from './description.js';

interface Element {
  readonly description?: string | null;
  readonly astNode?: { readonly directives?: readonly ConstDirectiveNode[] } | null;
  readonly extensionASTNodes?: readonly { readonly directives?: readonly ConstDirectiveNode[] }[];
  readonly deprecationReason?: string | null;
  readonly specifiedByURL?: string | null;
  readonly isOneOf?: boolean;
}

const names = (list: readonly { name: string }[]): string[] => list.map(({ name }) => name);

function toJson(value: ConstValueNode): JsonValue {
  return JSON.parse(JSON.stringify(valueFromASTUntyped(value))) as JsonValue;
}

function appliedTo({
  astNode,
  extensionASTNodes = [],
  deprecationReason,
  specifiedByURL,
  isOneOf,
}: Element): AppliedDirective[] {
  const written = [astNode, ...extensionASTNodes].flatMap((node) => node?.directives ?? []);
  if (written.length) {
    return written.map(({ name, arguments: given = [] }) => ({
      name: name.value,
      arguments: Object.fromEntries(given.map((argument) => [argument.name.value, toJson(argument.value)])),
    }));
  }
  // Introspection shows these three, and no other, by their effects.
  if (deprecationReason != null) return [{ name: 'deprecated', arguments: { reason: deprecationReason } }];
  if (specifiedByURL) return [{ name: 'specifiedBy', arguments: { url: specifiedByURL } }];
  return isOneOf ? [{ name: 'oneOf', arguments: {} }] : [];
}

function described(element: Element & { name: string }): Described {
  return { name: element.name, description: element.description ?? null, directives: appliedTo(element) };
}

function reference(type: GraphQLType): TypeReference {
  const wrappers: TypeReference['wrappers'] = [];
  for (let inner = type; isWrappingType(inner); inner = inner.ofType) {
    wrappers.push(isListType(inner) ? 'LIST' : 'NON_NULL');
  }
  return { text: String(type), base: getNamedType(type).name, wrappers };
}

/** `defaults` stands in for the syntax that a schema from introspection, and a built-in directive, lack. */
export function describeParts(schema: GraphQLSchema, defaults: ReadonlyMap<string, string>): SchemaDescription {
  const inputValue =
    (owner: string) =>
    (value: GraphQLArgument | GraphQLInputField): InputValueDescription => {
      const text = defaults.get(`${owner}.${value.name}`);
      const literal = value.astNode?.defaultValue ?? (text === undefined ? undefined : parseConstValue(text));
      return {
        ...described(value),
        type: reference(value.type),
        defaultValue: literal ? { text: print(literal), value: toJson(literal) } : null,
        deprecationReason: value.deprecationReason ?? null,
      };
    };
  const field =
    (owner: string) =>
    (value: GraphQLField<unknown, unknown>): FieldDescription => ({
      ...described(value),
      type: reference(value.type),
      arguments: value.args.map(inputValue(`${owner}.${value.name}`)),
      deprecationReason: value.deprecationReason ?? null,
    });

  function type(named: GraphQLNamedType): TypeDescription {
    const common = described(named);
    if (isScalarType(named)) {
      return {
        kind: 'SCALAR',
        ...common,
        builtIn: isSpecifiedScalarType(named),
        specifiedByURL: named.specifiedByURL ?? null,
      };
    }
    if (isUnionType(named)) return { kind: 'UNION', ...common, possibleTypes: names(named.getTypes()) };
    if (isEnumType(named)) {
      return {
        kind: 'ENUM',
        ...common,
        values: named
          .getValues()
          .map((value) => ({ ...described(value), deprecationReason: value.deprecationReason ?? null })),
      };
    }
    if (isInputObjectType(named)) {
      return {
        kind: 'INPUT_OBJECT',
        ...common,
        fields: Object.values(named.getFields()).map(inputValue(named.name)),
        oneOf: named.isOneOf,
      };
    }
    const members = {
      fields: Object.values(named.getFields()).map(field(named.name)),
      interfaces: names(named.getInterfaces()),
    };
    return isInterfaceType(named)
      ? { kind: 'INTERFACE', ...common, ...members, possibleTypes: names(schema.getPossibleTypes(named)) }
      : { kind: 'OBJECT', ...common, ...members };
  }

  return {
    description: schema.description ?? null,
    directives: appliedTo(schema),
    queryType: schema.getQueryType()?.name ?? null,
    mutationType: schema.getMutationType()?.name ?? null,
    subscriptionType: schema.getSubscriptionType()?.name ?? null,
    types: Object.values(schema.getTypeMap()).flatMap((named) => (isIntrospectionType(named) ? [] : type(named))),
    directiveDefinitions: schema.getDirectives().map((directive) => ({
      name: directive.name,
      description: directive.description ?? null,
      arguments: directive.args.map(inputValue(`@${directive.name}`)),
      locations: [...directive.locations],
      repeatable: directive.isRepeatable,
      builtIn: isSpecifiedDirective(directive),
    })),
  };
}
