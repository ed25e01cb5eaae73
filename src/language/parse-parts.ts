// The parts of the grammar that operations and SDL share: names, values, directives and types.
import type {
  DirectiveNode,
  ListTypeNode,
  NamedTypeNode,
  NamedValueKind,
  NamedValueNode,
  NameNode,
  StringValueNode,
  TypeNode,
  ValueNode,
  VariableNode,
} from './ast.js';
import { numberNode, numberNodesInList } from './number-nodes.js';
import { hasInvalidEscape, isBlockString, stringValue } from './string-value.js';
import type { TokenStream } from './token-stream.js';

export function parseName(tokens: TokenStream): NameNode {
  if (tokens.current.kind !== 'name') tokens.expected('a name');
  return { kind: 'Name', value: tokens.take().text };
}

export function parseVariable(tokens: TokenStream): VariableNode {
  tokens.expect('$');
  return { kind: 'Variable', name: parseName(tokens) };
}

export function parseDescription(tokens: TokenStream): StringValueNode | undefined {
  return tokens.current.kind === 'string' ? parseString(tokens) : undefined;
}

function parseString(tokens: TokenStream): StringValueNode {
  const { text } = tokens.take();
  return { kind: 'StringValue', value: stringValue(text), block: isBlockString(text) };
}

/** Whether a variable may stand in this place, as it may not in a default, is left to the server. */
export function parseValue(tokens: TokenStream): ValueNode {
  const { kind, text } = tokens.current;
  if (kind === 'number') return numberNode(tokens.take().text);
  if (kind === 'string') {
    return hasInvalidEscape(text) ? { kind: 'UnreadValue', value: tokens.take().text } : parseString(tokens);
  }
  if (tokens.at('$')) return parseVariable(tokens);
  if (tokens.takeIf('[')) return { kind: 'ListValue', values: tokens.itemsUntil(']', parseListItems).flat() };
  if (tokens.takeIf('{')) {
    return { kind: 'ObjectValue', fields: tokens.itemsUntil('}', () => parseNamedValue(tokens, 'ObjectField')) };
  }
  if (kind !== 'name') tokens.expected('a value');

  tokens.take();
  if (text === 'true' || text === 'false') return { kind: 'BooleanValue', value: text === 'true' };
  return text === 'null' ? { kind: 'NullValue' } : { kind: 'EnumValue', value: text };
}

function parseListItems(tokens: TokenStream): ValueNode[] {
  return tokens.current.kind === 'number' ? numberNodesInList(tokens.take().text) : [parseValue(tokens)];
}

export function parseNamedValue<Kind extends NamedValueKind>(tokens: TokenStream, kind: Kind): NamedValueNode<Kind> {
  const name = parseName(tokens);
  tokens.expect(':');
  return { kind, name, value: parseValue(tokens) };
}

/** One or more items in parentheses, if a parenthesis is next. */
export function parseParenthesized<Item>(
  tokens: TokenStream,
  parseItem: (tokens: TokenStream) => Item,
): Item[] | undefined {
  return tokens.takeIf('(') ? [parseItem(tokens), ...tokens.itemsUntil(')', parseItem)] : undefined;
}

export function parseArguments<Kind extends NamedValueKind>(
  tokens: TokenStream,
  kind: Kind,
): NamedValueNode<Kind>[] | undefined {
  return parseParenthesized(tokens, () => parseNamedValue(tokens, kind));
}

export function parseDirectives(tokens: TokenStream): DirectiveNode[] | undefined {
  if (!tokens.at('@')) return undefined;
  const directives: DirectiveNode[] = [];
  while (tokens.takeIf('@')) {
    directives.push({ kind: 'Directive', name: parseName(tokens), arguments: parseArguments(tokens, 'Argument') });
  }
  return directives;
}

export function parseNamedType(tokens: TokenStream): NamedTypeNode {
  return { kind: 'NamedType', name: parseName(tokens) };
}

function parseListType(tokens: TokenStream): ListTypeNode {
  tokens.expect('[');
  const type = parseType(tokens);
  tokens.expect(']');
  return { kind: 'ListType', type };
}

function parseType(tokens: TokenStream): TypeNode {
  const type = tokens.at('[') ? parseListType(tokens) : parseNamedType(tokens);
  return tokens.takeIf('!') ? { kind: 'NonNullType', type } : type;
}

/** `: Type`, after the name of a variable, an argument or a field. */
export function parseTypeAnnotation(tokens: TokenStream): TypeNode {
  tokens.expect(':');
  return parseType(tokens);
}

export function parseDefaultValue(tokens: TokenStream): ValueNode | undefined {
  return tokens.takeIf('=') ? parseValue(tokens) : undefined;
}
