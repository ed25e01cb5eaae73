// What paging needs to know from a query's text.
import type { DefinitionNode, NamedValueNode, SelectionNode, ValueNode } from '../language/ast.js';
import { readTokens } from '../language/lexer.js';
import { parseDocument } from '../language/parse-document.js';
import { fragmentsOf, operationsOf, walk } from '../language/walk.js';
import { describe, type PreparedDocument } from '../operation/document.js';

interface CursorOptions {
  readonly direction?: 'forward' | 'backward';
  readonly cursorVariable?: string;
}

export function selectsPageInfo({ text }: PreparedDocument): boolean {
  return readTokens(text).some((token) => token.text === 'pageInfo');
}

/** The variable that takes the cursor: the one named in the options, or else the one passed as `after` or `before`. */
export function findCursorVariable(document: PreparedDocument, { direction, cursorVariable }: CursorOptions): string {
  if (cursorVariable) {
    if (hasVariable(document, cursorVariable)) return cursorVariable;
    throw new TypeError(
      `The cursorVariable option is "${cursorVariable}", but the ${describe(document)} has no such variable. Give the name of one, without its $.`,
    );
  }
  const argument = direction === 'backward' ? 'before' : 'after';
  // The builder's `$_0`, `$_1` and so on hold values that are bound to the document, which a call cannot change.
  const [first, ...others] = variablesPassedAs(argument, document).filter((name) => !name.startsWith('_'));
  if (!first) {
    throw new TypeError(
      `The ${describe(document)} passes no variable as "${argument}". Pass one, or name the variable that takes the cursor in the cursorVariable option.`,
    );
  }
  if (others.length) {
    throw new TypeError(
      `The ${describe(document)} passes several variables as "${argument}" ($${[first, ...others].join(', $')}). Name the one to page with in the cursorVariable option.`,
    );
  }
  return first;
}

function hasVariable({ text }: PreparedDocument, name: string): boolean {
  return readTokens(text).some((token, index, tokens) => token.text === name && tokens[index - 1]?.text === '$');
}

/** The operation's variables that reach an argument or input field of this name, directly or as fragments' arguments. */
function variablesPassedAs(argument: string, document: PreparedDocument): string[] {
  const tree = parseDocument(document.text);
  const fragments = fragmentsOf(tree);
  // An operation's variable goes by its name here, and a fragment's own by `Fragment.name`.
  const passed = new Set<string>();
  const sourcesOf = new Map<string, Set<string>>();

  const reached = new Set<DefinitionNode>(
    operationsOf(tree).filter(({ name }) => !document.name || name?.value === document.name),
  );
  for (const definition of reached) {
    const qualify = qualifierFor(definition);
    walk<SelectionNode>(definition.selectionSet.selections, (selection) => {
      for (const { name, value } of namedValuesOf(selection)) {
        if (value.kind === 'Variable' && name.value.toLowerCase() === argument) passed.add(qualify(value.name.value));
      }
      if (selection.kind !== 'FragmentSpread') return selection.selectionSet?.selections;

      const fragment = fragments.get(selection.name.value);
      if (fragment) reached.add(fragment);
      for (const { name, value } of selection.arguments ?? []) {
        if (value.kind !== 'Variable') continue;
        const target = `${selection.name.value}.${name.value}`;
        sourcesOf.set(target, (sourcesOf.get(target) ?? new Set<string>()).add(qualify(value.name.value)));
      }
      return undefined;
    });
  }
  for (const variable of passed) for (const source of sourcesOf.get(variable) ?? []) passed.add(source);
  return [...passed].filter((variable) => !variable.includes('.'));
}

function qualifierFor(definition: DefinitionNode): (variable: string) => string {
  if (definition.kind === 'OperationDefinition') return (variable) => variable;
  const own = new Set(definition.variableDefinitions?.map(({ variable }) => variable.name.value));
  return (variable) => (own.has(variable) ? `${definition.name.value}.${variable}` : variable);
}

/** A selection's arguments and its directives', with the fields of the input objects in them. */
function namedValuesOf(selection: SelectionNode): NamedValueNode[] {
  const owners = [...(selection.kind === 'InlineFragment' ? [] : [selection]), ...(selection.directives ?? [])];
  const found: NamedValueNode[] = [];
  walk<NamedValueNode | ValueNode>(
    owners.flatMap<NamedValueNode>((owner) => owner.arguments ?? []),
    (node) => {
      if (node.kind === 'Argument' || node.kind === 'ObjectField') found.push(node);
      if (node.kind === 'Argument' || node.kind === 'ObjectField' || node.kind === 'FragmentArgument') {
        return [node.value];
      }
      if (node.kind === 'ListValue') return node.values;
      return node.kind === 'ObjectValue' ? node.fields : undefined;
    },
  );
  return found;
}
