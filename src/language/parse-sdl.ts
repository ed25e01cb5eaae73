// The grammar of SDL, apart from the rest so that a bundle that only sends operations does without it.
// It reads a schema and does not judge it, so it lets pass what some servers' schemas have and graphql-js refuses:
// empty braces, parentheses and extensions, a description on an extension, a default on any field, any name as a
// directive's location, and an enum value such as `null` or `2XL`.
import type { DefinitionNode, DirectiveNode, NameNode } from './ast.js';
import {
  atExecutableDefinition,
  isOperationType,
  parseDefinitions,
  parseExecutableDefinition,
  type Preamble,
} from './parse-executable.js';
import {
  parseDefaultValue,
  parseDescription,
  parseName,
  parseNamedType,
  parseNamedValue,
  parseTypeAnnotation,
} from './parse-parts.js';
import type {
  DirectiveDefinitionNode,
  EnumValueDefinitionNode,
  FieldDefinitionNode,
  Form,
  InputValueDefinitionNode,
  OperationTypeDefinitionNode,
  SchemaNode,
  SdlDocumentNode,
  TypeSystemNode,
} from './sdl-ast.js';
import type { TokenStream } from './token-stream.js';

type Parse<Node> = (tokens: TokenStream) => Node;

/** Parses a schema, which may have operations and fragments among its types, or throws a `SyntaxError`. */
export function parseSdl(text: string): SdlDocumentNode {
  return { kind: 'Document', definitions: parseDefinitions(text, parseDefinition) };
}

function parseDefinition(tokens: TokenStream, preamble: Preamble): TypeSystemNode | DefinitionNode {
  if (atExecutableDefinition(tokens)) return parseExecutableDefinition(tokens, preamble);
  const form = tokens.takeIf('extend') ? 'Extension' : 'Definition';
  return { description: preamble.description, ...parseTypeSystemNode(tokens, form) };
}

function parseTypeSystemNode(tokens: TokenStream, form: Form): TypeSystemNode {
  const keyword = tokens.current.text;
  switch (keyword) {
    case 'schema':
      return parseSchema(tokens, form);
    case 'directive':
      return parseDirectiveDefinition(tokens, form);
    case 'scalar':
      return { kind: `ScalarType${form}`, name: parseHeading(tokens), directives: parseDirectives(tokens) };
    case 'type':
    case 'interface':
      return {
        kind: keyword === 'type' ? `ObjectType${form}` : `InterfaceType${form}`,
        name: parseHeading(tokens),
        interfaces: tokens.takeIf('implements') ? parseSeparated(tokens, '&', parseNamedType) : undefined,
        directives: parseDirectives(tokens),
        fields: parseBody(tokens, parseFieldDefinition),
      };
    case 'union':
      return {
        kind: `UnionType${form}`,
        name: parseHeading(tokens),
        directives: parseDirectives(tokens),
        types: tokens.takeIf('=') ? parseSeparated(tokens, '|', parseNamedType) : undefined,
      };
    case 'enum':
      return {
        kind: `EnumType${form}`,
        name: parseHeading(tokens),
        directives: parseDirectives(tokens),
        values: parseBody(tokens, parseEnumValue),
      };
    case 'input':
      return {
        kind: `InputObjectType${form}`,
        name: parseHeading(tokens),
        directives: parseDirectives(tokens),
        fields: parseBody(tokens, parseInputValue),
      };
    default:
      return tokens.expected('a definition, such as "type"');
  }
}

/** Takes a type's keyword, and gives the name after it. */
function parseHeading(tokens: TokenStream): NameNode {
  const keyword = tokens.take().text;
  const name = parseName(tokens);
  tokens.subject = `${keyword} ${name.value}`;
  return name;
}

function parseSchema(tokens: TokenStream, form: Form): SchemaNode {
  tokens.expect('schema');
  tokens.subject = 'schema';
  const directives = parseDirectives(tokens);
  return { kind: `Schema${form}`, directives, operationTypes: parseBody(tokens, parseRootType) };
}

function parseRootType(tokens: TokenStream): OperationTypeDefinitionNode {
  const operation = tokens.current.text;
  if (!isOperationType(operation)) tokens.expected('"query", "mutation" or "subscription"');
  tokens.take();
  tokens.expect(':');
  return { kind: 'OperationTypeDefinition', operation, type: parseNamedType(tokens) };
}

function parseDirectiveDefinition(tokens: TokenStream, form: Form): DirectiveDefinitionNode {
  tokens.expect('directive');
  tokens.expect('@');
  const name = parseName(tokens);
  tokens.subject = `directive @${name.value}`;
  if (form === 'Extension') return { kind: 'DirectiveExtension', name, directives: parseDirectives(tokens) };

  const parameters = parseArgumentDefinitions(tokens);
  const directives = parseDirectives(tokens);
  const repeatable = tokens.takeIf('repeatable');
  tokens.expect('on');
  const locations = parseSeparated(tokens, '|', parseName);
  return { kind: 'DirectiveDefinition', name, arguments: parameters, directives, repeatable, locations };
}

function parseFieldDefinition(tokens: TokenStream): FieldDefinitionNode {
  const field: FieldDefinitionNode = {
    kind: 'FieldDefinition',
    description: parseDescription(tokens),
    name: parseName(tokens),
    arguments: parseArgumentDefinitions(tokens),
    type: parseTypeAnnotation(tokens),
  };
  // A default means nothing on an output field.
  parseDefaultValue(tokens);
  return { ...field, directives: parseDirectives(tokens) };
}

function parseInputValue(tokens: TokenStream): InputValueDefinitionNode {
  return {
    kind: 'InputValueDefinition',
    description: parseDescription(tokens),
    name: parseName(tokens),
    type: parseTypeAnnotation(tokens),
    defaultValue: parseDefaultValue(tokens),
    directives: parseDirectives(tokens),
  };
}

function parseEnumValue(tokens: TokenStream): EnumValueDefinitionNode {
  return {
    kind: 'EnumValueDefinition',
    description: parseDescription(tokens),
    name: tokens.current.kind === 'number' ? { kind: 'Name', value: tokens.take().text } : parseName(tokens),
    directives: parseDirectives(tokens),
  };
}

/** Unlike an operation's, these may have empty parentheses. */
function parseDirectives(tokens: TokenStream): DirectiveNode[] | undefined {
  if (!tokens.at('@')) return undefined;
  const directives: DirectiveNode[] = [];
  while (tokens.takeIf('@')) {
    const name = parseName(tokens);
    const given = tokens.takeIf('(') ? tokens.itemsUntil(')', () => parseNamedValue(tokens, 'Argument')) : undefined;
    directives.push({ kind: 'Directive', name, arguments: given });
  }
  return directives;
}

function parseArgumentDefinitions(tokens: TokenStream): InputValueDefinitionNode[] | undefined {
  return tokens.takeIf('(') ? tokens.itemsUntil(')', parseInputValue) : undefined;
}

function parseBody<Node>(tokens: TokenStream, parseMember: Parse<Node>): Node[] | undefined {
  return tokens.takeIf('{') ? tokens.itemsUntil('}', parseMember) : undefined;
}

/** One or more items, with the separator between them and perhaps before the first. */
function parseSeparated<Node>(tokens: TokenStream, separator: string, parseItem: Parse<Node>): Node[] {
  tokens.takeIf(separator);
  const items = [parseItem(tokens)];
  while (tokens.takeIf(separator)) items.push(parseItem(tokens));
  return items;
}
