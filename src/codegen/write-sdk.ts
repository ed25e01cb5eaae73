import type { GraphQLSchema } from 'graphql';
import { importOfCodec, readCodecs, type PluginConfig } from './config.js';
import { declarationsIn, importedNames } from './declared-names.js';
import { operationComment } from './doc-comment.js';
import type { GeneratedClass, Member } from './member.js';
import { checkMethodNames, CLIENT, SUBSCRIPTION_CLIENT } from './method-names.js';
import { writeOperationTypes, type TypedOperation } from './operation-types.js';
import type { Operations } from './operations.js';
import { ScalarSteps } from './scalar-steps.js';
import { exportNamer, writeClass, writeLazyClass } from './write-class.js';
import { HEADER } from './write-data.js';
import { subscriptionMember } from './write-subscription.js';

function writeDocument(operation: TypedOperation, steps: ScalarSteps): string {
  const { data, variables } = operation;
  const properties = [
    ...Object.entries(operation.prepared).map(([key, value]) => [key, JSON.stringify(value)]),
    ['encode', steps.encode(operation.node)],
    ['decode', steps.decode(operation.node)],
  ];
  const lines = properties.flatMap(([key, value]) => (value ? `  ${key as string}: ${value},\n` : []));
  return `export const ${operation.name}Document: $keel.PreparedDocument<${data}, ${variables}> = {\n${lines.join('')}};`;
}

function methodMember(operation: TypedOperation, { unwrapRootField }: PluginConfig): Omit<Member, 'comment'> {
  const { name, method, prepared, authenticated, data, variables, dataSoFar } = operation;
  const hasOneRootField = new Set(prepared.rootFields).size === 1;
  const unwraps = Boolean(unwrapRootField) && hasOneRootField;
  const definer = `${unwraps ? 'create' : 'make'}${prepared.kind === 'query' ? 'Query' : 'Mutation'}`;
  const options = authenticated === undefined ? '' : `, { authenticated: ${JSON.stringify(authenticated)} }`;
  const resultSoFar = unwraps ? `$keel.RootValueOf<$keel.PreparedDocument<${String(dataSoFar)}>>` : dataSoFar;
  const inParts = dataSoFar ? ` & $keel.InParts<${String(resultSoFar)}>` : '';
  return {
    name: method,
    type: `$keel.Method<${variables}, ${data}${unwraps ? `, $keel.RootValueOf<typeof ${name}Document>` : ''}>${inParts}`,
    definition: (client) => `${client}.${definer}(${name}Document${options})`,
    hooks: [],
  };
}

function classesOf(
  schema: GraphQLSchema,
  operations: readonly TypedOperation[],
  config: PluginConfig,
): GeneratedClass[] {
  const calls = operations.filter(({ prepared }) => prepared.kind !== 'subscription');
  const subscriptions = operations.filter(({ prepared }) => prepared.kind === 'subscription');
  checkMethodNames(calls, CLIENT);
  checkMethodNames(subscriptions, SUBSCRIPTION_CLIENT);

  const commentOn =
    ({ node }: TypedOperation): Member['comment'] =>
    (indent) =>
      operationComment(schema, node, indent);
  return [
    {
      name: 'GeneratedClient',
      base: '$keel.GraphQLClient',
      summary: 'Every query and mutation. Extend it with `errorMap` and `onTokenExpired`.',
      members: calls.map((call) => ({ ...methodMember(call, config), comment: commentOn(call) })),
    },
    {
      name: 'GeneratedSubscriptionClient',
      base: '$keel.SubscriptionClient',
      summary: 'Every subscription. Extend it with the hooks of `SubscriptionClient`.',
      members: subscriptions.map((one) => ({ ...subscriptionMember(one, subscriptions), comment: commentOn(one) })),
    },
  ];
}

/** Names that begin with `$` are the file's own: no GraphQL name can clash with one. */
export async function writeSdk(
  schema: GraphQLSchema,
  operations: Operations,
  { config, outputFile }: { config: PluginConfig; outputFile: string },
): Promise<string> {
  const codecs = readCodecs(config, schema);
  const steps = new ScalarSteps(schema, codecs, operations.fragments);
  const types = await writeOperationTypes(schema, operations, { codecs, config, outputFile });
  const documents = types.operations.map((operation) => writeDocument(operation, steps));
  const classes = classesOf(schema, types.operations, config);
  const nameExport = exportNamer([
    ...importedNames(types.imports),
    ...declarationsIn(types.content).flatMap(({ name, isValue }) => (isValue ? name : [])),
    ...types.operations.map(({ name }) => `${name}Document`),
    ...classes.map(({ name }) => name),
  ]);

  const body = `${[
    types.content.trim(),
    ...steps.declarations.values(),
    ...documents,
    ...classes.map((generated) => (config.lazyMethods ? writeLazyClass(generated, nameExport) : writeClass(generated))),
  ].join('\n\n')}\n`;
  const codecImports = [...codecs]
    .filter(([scalar]) => body.includes(`$codec${scalar}.`))
    .map(([scalar, codec]) => importOfCodec(scalar, codec));
  return [HEADER, 'import * as $keel from "graphql-keel";', ...codecImports, ...types.imports, '', body].join('\n');
}
