// Prints on one line and without descriptions. The layout is fixed: persisted queries' hashes and stored cache keys are
// made from this text. A tree may come from any parser or be made by hand, so a list can be empty as well as absent.
import type {
  DefinitionNode,
  DirectiveNode,
  DocumentNode,
  FieldNode,
  NamedValueNode,
  SelectionNode,
  SelectionSetNode,
  TypeNode,
  ValueNode,
  VariableDefinitionNode,
} from './ast.js';
import { NESTING_LIMIT } from './nesting-limit.js';

export function printDocument({ definitions }: DocumentNode): string {
  return definitions.map(printDefinition).join(' ');
}

export function printDefinition(node: DefinitionNode): string {
  if (node.kind !== 'OperationDefinition' && node.kind !== 'FragmentDefinition') {
    refuse(node, 'an operation or a fragment');
  }
  const name = node.name ? ` ${node.name.value}` : '';
  const variables = parenthesize(node.variableDefinitions?.map(printVariableDefinition));
  const head =
    node.kind === 'OperationDefinition'
      ? node.operation + name + variables
      : `fragment${name}${variables} on ${printType(node.typeCondition)}`;
  return head + printDirectives(node.directives, 0) + printSelectionSet(node.selectionSet, 0);
}

export function printType(node: TypeNode, depth = 0): string {
  if (node.kind === 'NonNullType') return `${printType(node.type, depth)}!`;
  return node.kind === 'ListType' ? `[${printType(node.type, deeper(depth))}]` : node.name.value;
}

function printVariableDefinition({ variable, type, defaultValue, directives }: VariableDefinitionNode): string {
  const fallback = defaultValue ? ` = ${printValue(defaultValue, 0)}` : '';
  return `$${variable.name.value}: ${printType(type)}${fallback}${printDirectives(directives, 0)}`;
}

function printSelectionSet({ selections }: SelectionSetNode, depth: number): string {
  const inside = deeper(depth);
  let text = ' {';
  for (const selection of selections) text += ` ${printSelection(selection, inside)}`;
  return `${text} }`;
}

function printSelection(node: SelectionNode, depth: number): string {
  const directives = printDirectives(node.directives, depth);
  switch (node.kind) {
    case 'Field': {
      const alias = node.alias ? `${node.alias.value}: ` : '';
      const selections = hasBraces(node) ? printSelectionSet(node.selectionSet, depth) : '';
      return alias + node.name.value + printArguments(node.arguments, depth) + directives + selections;
    }
    case 'FragmentSpread':
      return `...${node.name.value}${printArguments(node.arguments, depth)}${directives}`;
    case 'InlineFragment': {
      const condition = node.typeCondition ? ` on ${printType(node.typeCondition)}` : '';
      return `...${condition}${directives}${printSelectionSet(node.selectionSet, depth)}`;
    }
    default:
      return refuse(node, 'a field or a fragment');
  }
}

/** An empty selection set with a location was written as `{}`. One with none is how a tree made by hand marks a leaf. */
function hasBraces(field: FieldNode): field is FieldNode & { readonly selectionSet: SelectionSetNode } {
  return Boolean(field.selectionSet?.selections?.length) || Boolean(field.selectionSet?.loc);
}

/** Two spaces stand between one directive and the next, as in the text that stored hashes were made from. */
function printDirectives(directives: readonly DirectiveNode[] | undefined, depth: number): string {
  return directives?.map((node) => ` @${node.name.value}${printArguments(node.arguments, depth)}`).join(' ') ?? '';
}

function printArguments(nodes: readonly NamedValueNode[] | undefined, depth: number): string {
  return parenthesize(nodes?.map((node) => printNamedValue(node, depth)));
}

function printNamedValue({ name, value }: NamedValueNode, depth: number): string {
  return `${name.value}: ${printValue(value, depth)}`;
}

function printValue(node: ValueNode, depth: number): string {
  switch (node.kind) {
    case 'Variable':
      return `$${node.name.value}`;
    case 'StringValue':
      return JSON.stringify(node.value);
    case 'NullValue':
      return 'null';
    case 'ListValue': {
      const inside = deeper(depth);
      return `[${node.values.map((item) => printValue(item, inside)).join(' ')}]`;
    }
    case 'ObjectValue': {
      const inside = deeper(depth);
      return `{${node.fields.map((field) => printNamedValue(field, inside)).join(' ')}}`;
    }
    default:
      return node.value === undefined ? refuse(node, 'a value') : String(node.value);
  }
}

function parenthesize(items: readonly string[] | undefined): string {
  return items?.length ? `(${items.join(' ')})` : '';
}

function deeper(depth: number): number {
  if (depth < NESTING_LIMIT) return depth + 1;
  throw new SyntaxError(
    `This DocumentNode is circular, or nested more than ${NESTING_LIMIT} levels deep, which is the limit.`,
  );
}

function refuse({ kind }: { readonly kind: string }, expected: string): never {
  throw new SyntaxError(`This DocumentNode has a node of kind ${kind} where ${expected} belongs.`);
}
