import {
  Kind,
  OperationTypeNode,
  type DefinitionNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import type { Field } from './selection.js';

export interface RootField {
  readonly kind: OperationTypeNode;
  readonly field: Field;
  /** As `query.me`. */
  readonly id: string;
}

export function rootFieldsOf(schema: GraphQLSchema): RootField[] {
  return Object.values(OperationTypeNode).flatMap((kind) =>
    Object.values(schema.getRootType(kind)?.getFields() ?? {}).map((field) => ({
      kind,
      field,
      id: `${kind}.${field.name}`,
    })),
  );
}

export function operationsIn(definitions: readonly DefinitionNode[]): OperationDefinitionNode[] {
  return definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION);
}

/** The names of the root fields that an operation selects, directly or through fragments. */
export function fieldsSelectedBy(operation: OperationDefinitionNode, definitions: readonly DefinitionNode[]): string[] {
  const names: string[] = [];
  const sets = new Set<SelectionSetNode>([operation.selectionSet]);
  for (const { selections } of sets) {
    for (const node of selections) {
      if (node.kind === Kind.FIELD) names.push(node.name.value);
      else if (node.kind === Kind.INLINE_FRAGMENT) sets.add(node.selectionSet);
      else {
        const fragment = definitions
          .filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION)
          .find(({ name }) => name.value === node.name.value);
        if (fragment) sets.add(fragment.selectionSet);
      }
    }
  }
  return names;
}
