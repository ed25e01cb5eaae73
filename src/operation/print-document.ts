/** The union of the properties of executable syntax nodes. */
interface SyntaxNode {
  kind: string;
  operation?: string;
  value?: unknown;
  alias?: SyntaxNode;
  name?: SyntaxNode;
  variable?: SyntaxNode;
  type?: SyntaxNode;
  typeCondition?: SyntaxNode;
  defaultValue?: SyntaxNode;
  selectionSet?: SyntaxNode;
  definitions?: SyntaxNode[];
  selections?: SyntaxNode[];
  variableDefinitions?: SyntaxNode[];
  arguments?: SyntaxNode[];
  directives?: SyntaxNode[];
  values?: SyntaxNode[];
  fields?: SyntaxNode[];
}

const PREFIXES: Record<string, string> = {
  Variable: '$',
  Directive: ' @',
  FragmentSpread: '...',
  InlineFragment: '...',
  FragmentDefinition: 'fragment',
  NullValue: 'null',
};

function list(nodes: SyntaxNode[] | undefined, open = '', close = ''): string {
  return nodes?.length ? open + nodes.map(printNode).join(' ') + close : '';
}

function part(before: string, node: unknown, after = ''): string {
  return node ? before + printNode(node as SyntaxNode) + after : '';
}

/** Prints a `DocumentNode`, or a part of one, on one line and without descriptions. */
export function printNode(node: SyntaxNode): string {
  const { kind, value, type } = node;
  if (kind === 'StringValue') return JSON.stringify(value);
  if (typeof value === 'string' || typeof value === 'boolean') return String(value);
  if (kind === 'ListValue') return `[${list(node.values)}]`;
  if (kind === 'ObjectValue') return `{${list(node.fields)}}`;
  if (kind === 'ListType') return part('[', type, ']');
  if (kind === 'NonNullType') return part('', type, '!');
  // Every other node is some of these parts, always in this order.
  return (
    (node.operation ?? PREFIXES[kind] ?? '') +
    part('', node.alias, ': ') +
    part(kind.endsWith('Definition') ? ' ' : '', node.name) +
    part('', node.variable) +
    part(': ', type ?? value) +
    part(' = ', node.defaultValue) +
    list(node.variableDefinitions ?? node.arguments, '(', ')') +
    part(' on ', node.typeCondition) +
    list(node.directives) +
    list(node.selectionSet?.selections, ' { ', ' }') +
    list(node.definitions)
  );
}
