// The options of typescript-operations. The unit tests try them on version 6, and .ci/runtimes on version 7.
export const SDL = `
  scalar DateTime
  "Who may do what."
  enum user_role { ADMIN, read_only }
  input user_filter { role: user_role, since: DateTime, ids: [ID!], limit: Int = 10 }
  interface Named { name: String }
  type User implements Named { id: ID!, name: String, role: user_role!, born: DateTime }
  type Team implements Named { name: String }
  type Query { users(filter: user_filter): [User!]!, named: Named }
  type Mutation { rename(name: String!): User }
  type Subscription { joined(role: user_role): User }
`;

export const OPERATIONS = `
  query get_users($filter: user_filter) { users(filter: $filter) { id ...user_parts } }
  query SKUQuery { named { ...NamedFragment } }
  mutation renameUser($name: String!) { rename(name: $name) { id } }
  subscription OnJoin($role: user_role) { joined(role: $role) { id } }
  fragment user_parts on User { name role born }
  fragment NamedFragment on Named { name }
`;

/** The modules that the configs refer to. */
export const NEIGHBOURS = {
  'codecs.ts': 'export const date = { decode: (wire: string) => new Date(wire), encode: (at: Date) => at.toJSON() };',
  'enums.ts': "export enum user_role { ADMIN = 'ADMIN', read_only = 'read_only' }",
  'scalars.ts': `type Both<T> = { input: T; output: T };
    export type DateTime = Both<string>; export type String = Both<string>; export type ID = Both<string>; export type Int = Both<number>;
    export type Moment = string;`,
  'types.ts': "export type user_role = 'ADMIN' | 'read_only'; export type user_filter = { role?: user_role };",
};

const CODECS = { DateTime: './codecs.js#date' };

const OPTIONS = [
  { namingConvention: 'change-case-all#pascalCase' },
  { namingConvention: 'change-case-all#constantCase', operationResultSuffix: 'Result' },
  { namingConvention: { typeNames: 'change-case-all#pascalCase', transformUnderscore: true } },
  { namingConvention: { enumValues: 'change-case-all#upperCase' }, enumType: 'native' },
  { typesPrefix: 'I', typesSuffix: 'Type' },
  { typesPrefix: 'I', enumPrefix: false, enumType: 'const' },
  { typesSuffix: 'T', enumSuffix: false, enumType: 'native-const' },
  { omitOperationSuffix: true },
  { dedupeOperationSuffix: true, inlineFragmentTypes: 'combine' },
  { inlineFragmentTypes: 'mask' },
  { enumValues: { user_role: './enums.js#user_role' } },
  { enumValues: './enums.js', useTypeImports: false, typesPrefix: 'I', enumPrefix: false },
  { futureProofEnums: true, disableDescriptions: true, ignoreEnumValuesFromSchema: true },
  { avoidOptionals: true, immutableTypes: true, arrayInputCoercion: false },
  { maybeValue: 'T | undefined', inputMaybeValue: 'T | null', allowUndefinedQueryVariables: true },
  { nonOptionalTypename: true, mergeFragmentTypes: true, exportFragmentSpreadSubTypes: true },
  { nonOptionalTypename: true, skipTypeNameForRoot: true, printFieldsOnNewLines: true },
  { importSchemaTypesFrom: 'types.ts', importExtension: '.js' },
  { importSchemaTypesFrom: 'types.ts', namespacedImportName: 'onJoin', importExtension: '.js' },
  { scalars: './scalars.js' },
  { scalars: { DateTime: './scalars.js#Moment' }, strictScalars: true },
  { defaultScalarType: 'string', declarationKind: 'interface' },
  { extractAllFieldsToTypes: true },
  { extractAllFieldsToTypesCompact: true, typesPrefix: 'I' },
  { flattenGeneratedTypes: true },
  { flattenGeneratedTypes: true, flattenGeneratedTypesIncludeFragments: true },
  { noExport: true, typesPrefix: 'I' },
  { addOperationExport: true },
];

/** Every option in both forms of SDK, and then those that meet a codec or can be used only once in a program. */
export const CONFIGS = [
  ...OPTIONS.flatMap((options) => [options, { ...options, lazyMethods: true }]),
  { scalars: './scalars.js', codecs: CODECS },
  { strictScalars: true, codecs: CODECS },
  { globalNamespace: true, typesPrefix: 'Global', codecs: CODECS },
].map((config) => ({ ...config, unwrapRootField: true }));

/** Compiles only if the members have their operations' types. */
export const usageOf = (module) => `
  import type { GeneratedClient, GeneratedSubscriptionClient } from '${module}';
  export async function use(api: GeneratedClient, live: GeneratedSubscriptionClient) {
    const ids: string[] = (await api.get_users({ filter: null })).map((user) => user.id);
    live.onJoin.listen({ role: null }, (event) => ids.push(event.joined?.id ?? ''));
    // @ts-expect-error The name is a string.
    await api.renameUser({ name: 1 });
    // @ts-expect-error The id was not selected.
    return (await api.skuQuery())?.id;
  }`;
