import type { GraphQLSchema } from 'graphql';
import { readCodecs, type PluginConfig } from './config.js';
import { operationComment } from './doc-comment.js';
import { checkMethodNames, CLIENT, SUBSCRIPTION_CLIENT } from './method-names.js';
import { typeNames, writeOperationTypes } from './operation-types.js';
import type { GeneratedOperation, Operations } from './operations.js';
import { ScalarSteps } from './scalar-steps.js';
import { HEADER } from './write-data.js';
import { writeSubscription } from './write-subscription.js';

function writeDocument(operation: GeneratedOperation, steps: ScalarSteps): string {
  const { data, variables } = typeNames(operation);
  const properties = [
    ...Object.entries(operation.prepared).map(([key, value]) => [key, JSON.stringify(value)]),
    ['encode', steps.encode(operation.node)],
    ['decode', steps.decode(operation.node)],
  ];
  const lines = properties.flatMap(([key, value]) => (value ? `  ${key as string}: ${value},\n` : []));
  return `export const ${operation.name}Document: $keel.PreparedDocument<${data}, ${variables}> = {\n${lines.join('')}};`;
}

function writeMethod(
  { name, method, prepared, authenticated }: GeneratedOperation,
  { unwrapRootField }: PluginConfig,
): string {
  const hasOneRootField = new Set(prepared.rootFields).size === 1;
  const verb = unwrapRootField && hasOneRootField ? 'create' : 'make';
  const options = authenticated === undefined ? '' : `, { authenticated: ${JSON.stringify(authenticated)} }`;
  return `  readonly ${method} = this.${verb}${prepared.kind === 'query' ? 'Query' : 'Mutation'}(${name}Document${options});`;
}

/** Names that begin with `$` are the file's own: no GraphQL name can clash with one. */
export async function writeSdk(schema: GraphQLSchema, operations: Operations, config: PluginConfig): Promise<string> {
  const calls = operations.list.filter(({ prepared }) => prepared.kind !== 'subscription');
  const subscriptions = operations.list.filter(({ prepared }) => prepared.kind === 'subscription');
  checkMethodNames(calls, CLIENT);
  checkMethodNames(subscriptions, SUBSCRIPTION_CLIENT);

  const codecs = readCodecs(config, schema);
  const steps = new ScalarSteps(schema, codecs, operations.fragments);
  const types = await writeOperationTypes(schema, operations, { codecs, config });
  const documents = operations.list.map((operation) => writeDocument(operation, steps));
  const members = (list: GeneratedOperation[], write: (operation: GeneratedOperation) => string): string =>
    list.map((operation) => operationComment(schema, operation.node, '  ') + write(operation)).join('\n\n');

  const body = [
    types.content.trim(),
    ...steps.declarations.values(),
    ...documents,
    `/** Every query and mutation. Extend it with \`errorMap\` and \`onTokenExpired\`. */
export abstract class GeneratedClient extends $keel.GraphQLClient {\n${members(calls, (operation) => writeMethod(operation, config))}\n}`,
    `/** Every subscription. Extend it with the hooks of \`SubscriptionClient\`. */
export abstract class GeneratedSubscriptionClient extends $keel.SubscriptionClient {\n${members(subscriptions, (operation) => writeSubscription(operation, subscriptions))}\n}\n`,
  ].join('\n\n');
  const codecImports = [...codecs]
    .filter(([scalar]) => body.includes(`$codec${scalar}.`))
    .map(
      ([scalar, { module, exportName }]) =>
        `import { ${exportName} as $codec${scalar} } from ${JSON.stringify(module)};`,
    );
  return [HEADER, 'import * as $keel from "graphql-keel";', ...codecImports, ...types.imports, '', body].join('\n');
}
