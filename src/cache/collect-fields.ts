import type { FieldNode, NamedTypeNode, SelectionNode, SelectionSetNode } from '../language/ast.js';
import { responseKey, walk, type Fragments } from '../language/walk.js';
import { argumentValues, fragmentScope, type Scope } from './variable-scope.js';

/** A node with the variables that it sees. */
export interface Scoped<Node> {
  readonly node: Node;
  readonly scope: Scope;
}

/** The fields that share a response key. */
export type FieldGroup = [Scoped<FieldNode>, ...Scoped<FieldNode>[]];

export interface Collecting {
  readonly fragments: Fragments;
  readonly isIncluded: (selection: Scoped<SelectionNode>) => boolean;
  /** Whether a fragment on this type applies. */
  readonly applies: (typeCondition: string) => boolean;
}

export function selectionsIn(set: SelectionSetNode, scope: Scope): Scoped<SelectionNode>[] {
  return set.selections.map((node) => ({ node, scope }));
}

/** What `@include` and `@skip` decide. */
export function passesDirectives({ node, scope }: Scoped<SelectionNode>): boolean {
  return (node.directives ?? []).every((directive) => {
    const name = directive.name.value;
    if (name !== 'include' && name !== 'skip') return true;
    const holds = Boolean(argumentValues(directive.arguments, scope).if);
    return name === 'include' ? holds : !holds;
  });
}

/** Groups the fields of one object by response key, as a server does: a fragment counts where it is first spread. */
export function collectFields(
  selections: readonly Scoped<SelectionNode>[],
  { fragments, isIncluded, applies }: Collecting,
): Map<string, FieldGroup> {
  const groups = new Map<string, FieldGroup>();
  const spread = new Set<string>();
  const matches = (condition: NamedTypeNode | undefined): boolean => !condition || applies(condition.name.value);

  walk(selections, (selection) => {
    if (!isIncluded(selection)) return undefined;
    const { node, scope } = selection;
    switch (node.kind) {
      case 'Field': {
        const group = groups.get(responseKey(node));
        if (group) group.push({ node, scope });
        else groups.set(responseKey(node), [{ node, scope }]);
        return undefined;
      }
      case 'InlineFragment':
        return matches(node.typeCondition) ? selectionsIn(node.selectionSet, scope) : undefined;
      case 'FragmentSpread': {
        const fragment = fragments.get(node.name.value);
        if (!fragment || spread.has(node.name.value)) return undefined;
        spread.add(node.name.value);
        if (!matches(fragment.typeCondition)) return undefined;
        return selectionsIn(fragment.selectionSet, fragmentScope(fragment, node, scope));
      }
    }
  });
  return groups;
}
