import { isAbstractType, isRequiredArgument, getNullableType, type GraphQLCompositeType } from 'graphql';
import type { RootField } from './root-fields.js';
import { scalarFields, type SelectedField, type Selection } from './selection.js';

const LINE_WIDTH = 120;

/** Gives the name of the fragment that holds a type's scalar fields, or nothing to have them written out. */
export type FragmentFor = (type: GraphQLCompositeType) => string | undefined;

export interface OperationPlan {
  readonly root: RootField;
  readonly name: string;
  readonly directives: readonly string[];
  readonly selection?: Selection;
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function block(head: string, lines: readonly string[]): string[] {
  return [`${head} {`, ...indent(lines), '}'];
}

function withList(head: string, items: readonly string[]): string[] {
  if (!items.length) return [head];
  const line = `${head}(${items.join(', ')})`;
  return line.length < LINE_WIDTH - 4 ? [line] : [`${head}(`, ...indent(items), ')'];
}

function appendToLast(lines: readonly string[], text: string): string[] {
  return lines.map((line, index) => (index === lines.length - 1 ? line + text : line));
}

function printField({ field, key, selection }: SelectedField, fragmentFor: FragmentFor): string[] {
  const head = key === field.name ? key : `${key}: ${field.name}`;
  return selection ? block(head, printSelection(selection, fragmentFor)) : [head];
}

/** A fragment stands for all of a type's scalar fields under their own names. Beside `node`, `cursor` needs none. */
function fragmentOf({ type, fields }: Selection, fragmentFor: FragmentFor): string | undefined {
  const scalars = fields.filter(({ selection, key, field }) => !selection && key === field.name);
  const isWrapper = fields.some(({ key }) => key === 'pageInfo' || key === 'cursor');
  const hasAllScalars = scalars.length > 0 && scalars.length === scalarFields(type).length;
  return hasAllScalars && !isWrapper ? fragmentFor(type) : undefined;
}

function printMember(member: Selection, fragmentFor: FragmentFor): string[] {
  const lines = printSelection(member, fragmentFor);
  const isOneSpread = lines.length === 1 && lines.join('').startsWith('...');
  return isOneSpread ? lines : block(`... on ${member.type.name}`, lines);
}

function printSelection(selection: Selection, fragmentFor: FragmentFor): string[] {
  const { type, fields, members } = selection;
  const fragment = fragmentOf(selection, fragmentFor);
  const writtenOut = fragment ? fields.filter((field) => field.selection) : fields;
  return [
    ...(isAbstractType(type) || !fields.length ? ['__typename'] : []),
    ...(fragment ? [`...${fragment}`] : []),
    ...writtenOut.flatMap((field) => printField(field, fragmentFor)),
    ...members.flatMap((member) => printMember(member, fragmentFor)),
  ];
}

export function printFragment(name: string, type: GraphQLCompositeType): string {
  const names = scalarFields(type).map((field) => field.name);
  return `${block(`fragment ${name} on ${type.name}`, names).join('\n')}\n`;
}

export function printOperation({ root, name, directives, selection }: OperationPlan, fragmentFor: FragmentFor): string {
  const { kind, field } = root;
  // An argument with a default is optional, and the default stays the server's to change.
  const variables = field.args.map(
    (argument) =>
      `$${argument.name}: ${String(isRequiredArgument(argument) ? argument.type : getNullableType(argument.type))}`,
  );
  const passed = field.args.map((argument) => `${argument.name}: $${argument.name}`);
  const call = withList(field.name, passed);
  const body = selection ? [...appendToLast(call, ' {'), ...indent(printSelection(selection, fragmentFor)), '}'] : call;
  const head = appendToLast(withList(`${kind} ${name}`, variables), ` ${[...directives, '{'].join(' ')}`);
  return `${[...head, ...indent(body), '}'].join('\n')}\n`;
}
