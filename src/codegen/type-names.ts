import type { TypeScriptDocumentsVisitor } from '@graphql-codegen/typescript-operations';
import { isEnumType, isInputObjectType, type GraphQLSchema } from 'graphql';
import { declarationsIn } from './declared-names.js';
import type { GeneratedOperation, Operations } from './operations.js';

/** The part of `typescript-operations` that applies its naming options. */
export type Namer = Pick<
  TypeScriptDocumentsVisitor,
  'config' | 'convertName' | 'getOperationSuffix' | 'getFragmentSuffix'
>;

export interface TypeNames {
  readonly data: string;
  readonly variables: string;
}

type Renaming = [plain: string, configured: string];

const KIND_SUFFIXES = { query: 'Query', mutation: 'Mutation', subscription: 'Subscription' };

const NEEDED_NAMES = [
  ...['Array', 'ReadonlyArray', 'object', 'string', 'number', 'boolean', 'any', 'unknown', 'never'],
  ...['GeneratedClient', 'GeneratedSubscriptionClient'],
];

export function typeNamesOf({ name, node }: GeneratedOperation, namer: Namer): TypeNames {
  const stem = namer.convertName(name, { useTypesPrefix: false, useTypesSuffix: false });
  const suffix = namer.getOperationSuffix(stem, KIND_SUFFIXES[node.operation]);
  return {
    data: namer.convertName(stem, { suffix: suffix + namer.config.operationResultSuffix }),
    variables: namer.convertName(stem, { suffix: `${suffix}Variables` }),
  };
}

/** An input or an enum has its name from the schema, which may be an operation's too, or one that the types need. */
export function checkTypeNames(content: string): void {
  const seen = new Set(NEEDED_NAMES);
  for (const { name } of declarationsIn(content).filter(({ isType }) => isType)) {
    if (seen.has(name)) {
      throw new Error(
        `Two generated types would be named ${name}. Rename the operation or fragment, or set operationResultSuffix or typesPrefix to keep them apart.`,
      );
    }
    seen.add(name);
  }
}

function renamings(schema: GraphQLSchema, { list, fragments }: Operations, namer: Namer): Renaming[] {
  const ofOperations = list.flatMap((operation): Renaming[] => {
    const plain = operation.name + KIND_SUFFIXES[operation.node.operation];
    const { data, variables } = typeNamesOf(operation, namer);
    return [
      [plain, data],
      [`${plain}Variables`, variables],
    ];
  });
  const ofFragments = [...fragments.keys()].map((name): Renaming => [
    `${name}Fragment`,
    namer.convertName(name, { suffix: namer.getFragmentSuffix(name) }),
  ]);
  const forEnums = { useTypesPrefix: namer.config.enumPrefix, useTypesSuffix: namer.config.enumSuffix };
  const ofSchema = Object.values(schema.getTypeMap())
    .filter((type) => isEnumType(type) || isInputObjectType(type))
    .map((type): Renaming => [type.name, namer.convertName(type.name, isEnumType(type) ? forEnums : {})]);
  return [...ofOperations, ...ofFragments, ...ofSchema];
}

/** With `enumPrefix` or `enumSuffix` off, `typescript-operations` still refers to an input's enums with the affixes. */
export function writeMissingEnumNames(content: string, schema: GraphQLSchema, namer: Namer): string[] {
  const { enumPrefix, enumSuffix } = namer.config;
  if (enumPrefix && enumSuffix) return [];
  const mentioned = new Set(content.replace(/\/\*\*[^]*?\*\//g, '').match(/(?<![\w.'])\w+(?![\w']|\??:)/g));
  const declared = new Set(declarationsIn(content).map(({ name }) => name));
  return Object.values(schema.getTypeMap())
    .filter(isEnumType)
    .flatMap(({ name }) => {
      const affixed = namer.convertName(name);
      const actual = namer.convertName(name, { useTypesPrefix: enumPrefix, useTypesSuffix: enumSuffix });
      const isMissing = affixed !== actual && mentioned.has(affixed) && !declared.has(affixed);
      return isMissing ? `type ${affixed} = ${actual};` : [];
    });
}

/**
 * Exports each renamed type under its plain name too, where that is free. The first release ignored the naming options,
 * so code that was written against it imports the plain names.
 */
export function writePlainNames(
  content: string,
  { schema, operations, namer }: { schema: GraphQLSchema; operations: Operations; namer: Namer },
): string[] {
  if (namer.config.noExport || namer.config.globalNamespace) return [];
  const declarations = declarationsIn(content);
  const declared = new Set(declarations.map(({ name }) => name));
  const values = new Set(declarations.filter(({ isValue }) => isValue).map(({ name }) => name));
  const aliases = [...new Map(renamings(schema, operations, namer))]
    .filter(([plain, configured]) => declared.has(configured) && !declared.has(plain))
    .map(([plain, configured]) => `export ${values.has(configured) ? '' : 'type '}{ ${configured} as ${plain} };`);
  return aliases.length
    ? ['// The same types, by the names that they have without the naming options.', ...aliases]
    : [];
}
