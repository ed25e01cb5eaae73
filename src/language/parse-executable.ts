// The grammar of operations and fragments, with graphql 17's fragment arguments and empty selection sets.
// A node's properties are written in the order of the source, since each one takes its tokens as it is evaluated.
import type {
  DefinitionNode,
  FieldNode,
  FragmentDefinitionNode,
  OperationDefinitionNode,
  OperationType,
  SelectionNode,
  SelectionSetNode,
  StringValueNode,
  VariableDefinitionNode,
} from './ast.js';
import {
  parseArguments,
  parseDefaultValue,
  parseDescription,
  parseDirectives,
  parseName,
  parseNamedType,
  parseParenthesized,
  parseTypeAnnotation,
  parseVariable,
} from './parse-parts.js';
import { TokenStream } from './token-stream.js';

/** What has been read of a definition before its keyword. */
export interface Preamble {
  readonly start: number;
  readonly description: StringValueNode | undefined;
}

/** Reads a whole text as one or more definitions. */
export function parseDefinitions<Definition>(
  source: string,
  parseDefinition: (tokens: TokenStream, preamble: Preamble) => Definition,
): Definition[] {
  const tokens = new TokenStream(source);
  const definitions: Definition[] = [];
  do {
    tokens.subject = undefined;
    definitions.push(parseDefinition(tokens, { start: tokens.current.start, description: parseDescription(tokens) }));
  } while (tokens.current.kind !== 'end');
  return definitions;
}

export function isOperationType(word: string): word is OperationType {
  return word === 'query' || word === 'mutation' || word === 'subscription';
}

export function atExecutableDefinition(tokens: TokenStream): boolean {
  return tokens.at('{') || tokens.at('fragment') || isOperationType(tokens.current.text);
}

export function parseExecutableDefinition(tokens: TokenStream, preamble: Preamble): DefinitionNode {
  if (!atExecutableDefinition(tokens)) tokens.expected('an operation or a fragment');
  return tokens.takeIf('fragment') ? parseFragment(tokens, preamble) : parseOperation(tokens, preamble);
}

function parseOperation(tokens: TokenStream, { start, description }: Preamble): OperationDefinitionNode {
  const keyword = tokens.current.text;
  const operation = isOperationType(keyword) ? keyword : 'query';
  tokens.takeIf(operation);
  const name = tokens.current.kind === 'name' ? parseName(tokens) : undefined;
  tokens.subject = name ? `${operation} ${name.value}` : operation;
  return {
    kind: 'OperationDefinition',
    description,
    operation,
    name,
    variableDefinitions: parseParenthesized(tokens, parseVariableDefinition),
    directives: parseDirectives(tokens),
    selectionSet: parseSelectionSet(tokens),
    loc: tokens.locationFrom(start),
  };
}

function parseFragment(tokens: TokenStream, { start, description }: Preamble): FragmentDefinitionNode {
  // A fragment may be called `on`, but it is far more likely that its name was forgotten.
  const lacksName = tokens.at('on') && tokens.following.text !== 'on' && tokens.following.text !== '(';
  if (lacksName) tokens.expected("the fragment's name");
  const name = parseName(tokens);
  tokens.subject = `fragment ${name.value}`;
  const variableDefinitions = parseParenthesized(tokens, parseVariableDefinition);
  tokens.expect('on');
  return {
    kind: 'FragmentDefinition',
    description,
    name,
    variableDefinitions,
    typeCondition: parseNamedType(tokens),
    directives: parseDirectives(tokens),
    selectionSet: parseSelectionSet(tokens),
    loc: tokens.locationFrom(start),
  };
}

function parseVariableDefinition(tokens: TokenStream): VariableDefinitionNode {
  return {
    kind: 'VariableDefinition',
    description: parseDescription(tokens),
    variable: parseVariable(tokens),
    type: parseTypeAnnotation(tokens),
    defaultValue: parseDefaultValue(tokens),
    directives: parseDirectives(tokens),
  };
}

function parseSelectionSet(tokens: TokenStream): SelectionSetNode {
  const { start } = tokens.current;
  tokens.expect('{');
  return { kind: 'SelectionSet', selections: tokens.itemsUntil('}', parseSelection), loc: tokens.locationFrom(start) };
}

function parseSelection(tokens: TokenStream): SelectionNode {
  if (!tokens.takeIf('...')) return parseField(tokens);
  if (tokens.current.kind === 'name' && !tokens.at('on')) {
    return {
      kind: 'FragmentSpread',
      name: parseName(tokens),
      arguments: parseArguments(tokens, 'FragmentArgument'),
      directives: parseDirectives(tokens),
    };
  }
  return {
    kind: 'InlineFragment',
    typeCondition: tokens.takeIf('on') ? parseNamedType(tokens) : undefined,
    directives: parseDirectives(tokens),
    selectionSet: parseSelectionSet(tokens),
  };
}

function parseField(tokens: TokenStream): FieldNode {
  const firstName = parseName(tokens);
  const isAliased = tokens.takeIf(':');
  return {
    kind: 'Field',
    alias: isAliased ? firstName : undefined,
    name: isAliased ? parseName(tokens) : firstName,
    arguments: parseArguments(tokens, 'Argument'),
    directives: parseDirectives(tokens),
    selectionSet: tokens.at('{') ? parseSelectionSet(tokens) : undefined,
  };
}
