// The tree of an executable document, in graphql-js's shapes. As in its version 17, a list that was not written is absent.

/** Offsets in the source: of the first character, and past the last. */
export interface Location {
  readonly start: number;
  readonly end: number;
}

export interface NameNode {
  readonly kind: 'Name';
  readonly value: string;
}

export interface DocumentNode {
  readonly kind: 'Document';
  readonly definitions: readonly DefinitionNode[];
}

export type DefinitionNode = OperationDefinitionNode | FragmentDefinitionNode;

export type OperationType = 'query' | 'mutation' | 'subscription';

interface Definition {
  readonly description?: StringValueNode;
  readonly variableDefinitions?: readonly VariableDefinitionNode[];
  readonly directives?: readonly DirectiveNode[];
  readonly selectionSet: SelectionSetNode;
  readonly loc: Location;
}

export interface OperationDefinitionNode extends Definition {
  readonly kind: 'OperationDefinition';
  readonly operation: OperationType;
  readonly name?: NameNode;
}

export interface FragmentDefinitionNode extends Definition {
  readonly kind: 'FragmentDefinition';
  readonly name: NameNode;
  readonly typeCondition: NamedTypeNode;
}

export interface VariableDefinitionNode {
  readonly kind: 'VariableDefinition';
  readonly description?: StringValueNode;
  readonly variable: VariableNode;
  readonly type: TypeNode;
  readonly defaultValue?: ValueNode;
  readonly directives?: readonly DirectiveNode[];
}

export interface SelectionSetNode {
  readonly kind: 'SelectionSet';
  readonly selections: readonly SelectionNode[];
  readonly loc: Location;
}

export type SelectionNode = FieldNode | FragmentSpreadNode | InlineFragmentNode;

export interface FieldNode {
  readonly kind: 'Field';
  readonly alias?: NameNode;
  readonly name: NameNode;
  readonly arguments?: readonly NamedValueNode<'Argument'>[];
  readonly directives?: readonly DirectiveNode[];
  readonly selectionSet?: SelectionSetNode;
}

export interface FragmentSpreadNode {
  readonly kind: 'FragmentSpread';
  readonly name: NameNode;
  readonly arguments?: readonly NamedValueNode<'FragmentArgument'>[];
  readonly directives?: readonly DirectiveNode[];
}

export interface InlineFragmentNode {
  readonly kind: 'InlineFragment';
  readonly typeCondition?: NamedTypeNode;
  readonly directives?: readonly DirectiveNode[];
  readonly selectionSet: SelectionSetNode;
}

export interface DirectiveNode {
  readonly kind: 'Directive';
  readonly name: NameNode;
  readonly arguments?: readonly NamedValueNode<'Argument'>[];
}

export type NamedValueKind = 'Argument' | 'FragmentArgument' | 'ObjectField';

/** `name: value`, wherever it stands. */
export interface NamedValueNode<Kind extends NamedValueKind = NamedValueKind> {
  readonly kind: Kind;
  readonly name: NameNode;
  readonly value: ValueNode;
}

export type ValueNode =
  | VariableNode
  | StringValueNode
  | UnreadValueNode
  | { readonly kind: 'IntValue' | 'FloatValue' | 'EnumValue'; readonly value: string }
  | { readonly kind: 'BooleanValue'; readonly value: boolean }
  | { readonly kind: 'NullValue' }
  | { readonly kind: 'ListValue'; readonly values: readonly ValueNode[] }
  | { readonly kind: 'ObjectValue'; readonly fields: readonly NamedValueNode<'ObjectField'>[] };

export interface VariableNode {
  readonly kind: 'Variable';
  readonly name: NameNode;
}

export interface StringValueNode {
  readonly kind: 'StringValue';
  readonly value: string;
  readonly block: boolean;
}

/**
 * A number or a string that the specification gives no meaning, such as `007` or `"\d"`. graphql-js has no such node:
 * we keep the literal as it is written, and the server judges it.
 */
export interface UnreadValueNode {
  readonly kind: 'UnreadValue';
  readonly value: string;
}

export type TypeNode =
  NamedTypeNode | ListTypeNode | { readonly kind: 'NonNullType'; readonly type: NamedTypeNode | ListTypeNode };

export interface NamedTypeNode {
  readonly kind: 'NamedType';
  readonly name: NameNode;
}

export interface ListTypeNode {
  readonly kind: 'ListType';
  readonly type: TypeNode;
}
