import type { DefinitionNode, GraphQLSchema, OperationDefinitionNode } from 'graphql';
import { compareText, type PluginConfig } from '../../codegen/config.js';
import { methodNameOf } from '../../codegen/method-names.js';
import { fieldsSelectedBy, operationsIn } from '../operations/root-fields.js';
import type { Field } from '../operations/selection.js';

/** A method of the SDK, as its README tells of it. */
export interface SdkMethod {
  readonly name: string;
  readonly operation: OperationDefinitionNode;
  /** Its first root field. */
  readonly field?: Field;
}

const START = '<!-- The build rewrites this list. -->';
const END = '<!-- End of the list. -->';
const LONGEST_SUMMARY = 200;
const GROUPS = [
  { kind: 'query', heading: 'Queries', client: 'api' },
  { kind: 'mutation', heading: 'Mutations', client: 'api' },
  { kind: 'subscription', heading: 'Subscriptions', client: 'live' },
];

export function methodsOf(
  schema: GraphQLSchema,
  definitions: readonly DefinitionNode[],
  config: PluginConfig,
): SdkMethod[] {
  return operationsIn(definitions)
    .map((operation) => {
      const [fieldName = ''] = fieldsSelectedBy(operation, definitions);
      const field = schema.getRootType(operation.operation)?.getFields()[fieldName];
      return { name: methodNameOf(operation.name?.value ?? '', config), operation, field };
    })
    .sort((a, b) => compareText(a.name, b.name));
}

/** A description's first paragraph, on one line, with nothing that Markdown or HTML would act on. */
function summarize(description: string): string {
  const [paragraph = ''] = description.trim().split(/\n\s*\n/);
  const characters = Array.from(paragraph.replace(/[\s\p{Cc}]+/gu, ' '));
  const text = characters.slice(0, LONGEST_SUMMARY).join('') + (characters.length > LONGEST_SUMMARY ? '…' : '');
  return text
    .replace(/[\\`*_[\]|~$!{}]/g, '\\$&')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
}

function writeRow({ name, operation, field }: SdkMethod, client: string): string {
  const variables = (operation.variableDefinitions ?? []).map(({ variable }) => `\`${variable.name.value}\``);
  const notes = [field?.deprecationReason == null ? '' : '**Deprecated.**', summarize(field?.description ?? '')];
  return `| \`${client}.${name}\` | ${variables.join(', ')} | ${notes.join(' ').trim()} |`;
}

export function writeMethodList(methods: readonly SdkMethod[]): string {
  const tables = GROUPS.flatMap(({ kind, heading, client }) => {
    const rows = methods
      .filter(({ operation }) => (operation.operation as string) === kind)
      .map((method) => writeRow(method, client));
    return rows.length
      ? [`### ${heading}`, ['| Method | Variables | What it does |', '| --- | --- | --- |', ...rows].join('\n')]
      : [];
  });
  return [START, ...tables, END].join('\n\n');
}

/** A README with its list of methods made anew. One whose list the team has taken out stays as it is. */
export function withMethodList(readme: string, methods: readonly SdkMethod[]): string {
  const start = readme.indexOf(START);
  const end = readme.indexOf(END, start);
  if (start === -1 || end === -1) return readme;
  return readme.slice(0, start) + writeMethodList(methods) + readme.slice(end + END.length);
}
