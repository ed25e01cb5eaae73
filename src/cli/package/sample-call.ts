import {
  getNullableType,
  isEnumType,
  isInputObjectType,
  isListType,
  isRequiredInputField,
  Kind,
  OperationTypeNode,
  typeFromAST,
  type GraphQLSchema,
  type GraphQLType,
} from 'graphql';
import type { PluginConfig } from '../../codegen/config.js';
import { givesCredentials } from '../operations/credential-fields.js';
import type { SdkMethod } from './methods.js';

const SCALARS = new Map([
  ['Int', '1'],
  ['Float', '1.5'],
  ['Boolean', 'true'],
  ['ID', "'1'"],
]);

function writeObject(entries: readonly string[]): string {
  return entries.length ? `{ ${entries.join(', ')} }` : '{}';
}

function writeValue(wrapped: GraphQLType, config: PluginConfig): string {
  const type = getNullableType(wrapped);
  if (isListType(type)) return '[]';
  if (isEnumType(type)) return `'${type.getValues()[0]?.name ?? ''}'`;
  if (isInputObjectType(type)) {
    const fields = Object.values(type.getFields());
    const simple = fields.filter((field) => !isInputObjectType(field.type));
    const needed = type.isOneOf ? simple.slice(0, 1) : fields.filter(isRequiredInputField);
    return writeObject(needed.map((field) => `${field.name}: ${writeValue(field.type, config)}`));
  }
  if (Object.hasOwn(config.codecs ?? {}, type.name)) return 'new Date()';
  return SCALARS.get(type.name) ?? "'text'";
}

/** A method's variables as JavaScript: those that it needs, and a page size if it takes one. */
export function writeVariables(schema: GraphQLSchema, { operation }: SdkMethod, config: PluginConfig): string {
  const entries = (operation.variableDefinitions ?? []).flatMap(({ variable: { name }, type: node }) => {
    const type = typeFromAST(schema, node) as GraphQLType;
    if (name.value === 'first' && String(getNullableType(type)) === 'Int') return 'first: 10';
    return node.kind === Kind.NON_NULL_TYPE ? `${name.value}: ${writeValue(type, config)}` : [];
  });
  return entries.length ? writeObject(entries) : '';
}

/** The call that is likeliest to work as it stands, and to do no harm. */
export function chooseFirstCall(methods: readonly SdkMethod[]): SdkMethod | undefined {
  const drawbacksOf = ({ operation: { operation: kind, variableDefinitions = [] }, field }: SdkMethod): number[] => [
    Number(kind !== OperationTypeNode.QUERY || givesCredentials(kind, field?.name ?? '')),
    variableDefinitions.filter(({ type }) => type.kind === Kind.NON_NULL_TYPE).length,
    Number(field?.deprecationReason != null),
    Number(!['me', 'viewer'].includes(field?.name ?? '')),
    variableDefinitions.length,
  ];
  const compare = (a: SdkMethod, b: SdkMethod): number => {
    const others = drawbacksOf(b);
    return (
      drawbacksOf(a)
        .map((drawback, index) => drawback - (others[index] ?? 0))
        .find(Boolean) ?? 0
    );
  };
  return methods.filter(({ operation }) => operation.operation !== OperationTypeNode.SUBSCRIPTION).sort(compare)[0];
}
