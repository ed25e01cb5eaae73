// The tree of SDL, in graphql-js's shapes.
import type {
  DefinitionNode,
  DirectiveNode,
  NamedTypeNode,
  NameNode,
  OperationType,
  StringValueNode,
  TypeNode,
  ValueNode,
} from './ast.js';

export interface SdlDocumentNode {
  readonly kind: 'Document';
  readonly definitions: readonly (TypeSystemNode | DefinitionNode)[];
}

interface Annotated {
  readonly description?: StringValueNode;
  readonly directives?: readonly DirectiveNode[];
}

interface Named extends Annotated {
  readonly name: NameNode;
}

/** A definition and its extension have one shape. */
export type Form = 'Definition' | 'Extension';

export type TypeSystemNode =
  SchemaNode | ScalarNode | ObjectNode | UnionNode | EnumNode | InputObjectNode | DirectiveDefinitionNode;

export interface SchemaNode extends Annotated {
  readonly kind: `Schema${Form}`;
  readonly operationTypes?: readonly OperationTypeDefinitionNode[];
}

export interface OperationTypeDefinitionNode {
  readonly kind: 'OperationTypeDefinition';
  readonly operation: OperationType;
  readonly type: NamedTypeNode;
}

export interface ScalarNode extends Named {
  readonly kind: `ScalarType${Form}`;
}

export interface ObjectNode extends Named {
  readonly kind: `${'Object' | 'Interface'}Type${Form}`;
  readonly interfaces?: readonly NamedTypeNode[];
  readonly fields?: readonly FieldDefinitionNode[];
}

export interface UnionNode extends Named {
  readonly kind: `UnionType${Form}`;
  readonly types?: readonly NamedTypeNode[];
}

export interface EnumNode extends Named {
  readonly kind: `EnumType${Form}`;
  readonly values?: readonly EnumValueDefinitionNode[];
}

export interface InputObjectNode extends Named {
  readonly kind: `InputObjectType${Form}`;
  readonly fields?: readonly InputValueDefinitionNode[];
}

/** An extension has only a name and directives. */
export interface DirectiveDefinitionNode extends Named {
  readonly kind: `Directive${Form}`;
  readonly arguments?: readonly InputValueDefinitionNode[];
  readonly repeatable?: boolean;
  readonly locations?: readonly NameNode[];
}

export interface FieldDefinitionNode extends Named {
  readonly kind: 'FieldDefinition';
  readonly arguments?: readonly InputValueDefinitionNode[];
  readonly type: TypeNode;
}

export interface InputValueDefinitionNode extends Named {
  readonly kind: 'InputValueDefinition';
  readonly type: TypeNode;
  readonly defaultValue?: ValueNode;
}

export interface EnumValueDefinitionNode extends Named {
  readonly kind: 'EnumValueDefinition';
}
