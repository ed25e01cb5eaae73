import { lastOf } from '../runtime/last-of.js';
import type { DocumentNode, FieldNode, FragmentDefinitionNode, OperationDefinitionNode } from './ast.js';

export type Fragments = ReadonlyMap<string, FragmentDefinitionNode>;

export function operationsOf({ definitions }: DocumentNode): OperationDefinitionNode[] {
  return definitions.filter((definition) => definition.kind === 'OperationDefinition');
}

export function fragmentsOf({ definitions }: DocumentNode): Fragments {
  const fragments = definitions.filter((definition) => definition.kind === 'FragmentDefinition');
  return new Map(fragments.map((fragment) => [fragment.name.value, fragment]));
}

export function responseKey({ alias, name }: FieldNode): string {
  return (alias ?? name).value;
}

/**
 * Visits items in the order of the text: `visit` returns an item's children, which come before its next sibling.
 * It does not recurse, because the nesting limit does not bound a chain of fragments that spread one another.
 */
export function walk<Item>(roots: readonly Item[], visit: (item: Item) => readonly Item[] | undefined): void {
  const open = [roots.values()];
  for (let siblings = lastOf(open); siblings; siblings = lastOf(open)) {
    const next = siblings.next();
    if (next.done) {
      open.pop();
    } else {
      const children = visit(next.value);
      if (children) open.push(children.values());
    }
  }
}
