import type { FieldNode, NamedTypeNode, SelectionNode, SelectionSetNode } from '../language/ast.js';
import { responseKey, walk, type Fragments } from '../language/walk.js';
import { argumentValues, fragmentScope, type Scope } from './variable-scope.js';

/** A node with the variables that it sees. */
export interface Scoped<Node> {
  readonly node: Node;
  readonly scope: Scope;
}

export interface CollectedField extends Scoped<FieldNode> {
  readonly alias: string;
  /** The types that the object has to be for the field to apply, of which it is not known whether it is. Sorted. */
  readonly assumes: string;
}

/** The fields that share a response key. */
export type FieldGroup = [CollectedField, ...CollectedField[]];

export interface Collecting {
  readonly fragments: Fragments;
  readonly isIncluded: (selection: Scoped<SelectionNode>) => boolean;
  /** Whether a fragment on this type applies. */
  readonly applies: (typeCondition: string) => boolean | 'unknown';
}

export type Selections = readonly Scoped<SelectionNode>[];

type Visit = Scoped<SelectionNode> & { readonly assumed?: readonly string[] };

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

/** What is selected inside these fields. */
export function selectionsInside(fields: readonly Scoped<FieldNode>[]): Selections {
  return fields.flatMap(({ node, scope }) => (node.selectionSet ? selectionsIn(node.selectionSet, scope) : []));
}

/** Lists the fields of one object as a server does: a fragment counts where it is first spread. */
export function collectFields(
  selections: Selections,
  { fragments, isIncluded, applies }: Collecting,
): CollectedField[] {
  const fields: CollectedField[] = [];
  const spread = new Set<string>();

  function enter(inside: Selections, condition: NamedTypeNode | undefined, outer: readonly string[]): Visit[] {
    const type = condition?.name.value;
    const answer = type === undefined || applies(type);
    if (answer === false) return [];
    const assumed = type === undefined || answer === true || outer.includes(type) ? outer : [...outer, type].sort();
    return inside.map((selection) => ({ ...selection, assumed }));
  }

  walk<Visit>(selections, (selection) => {
    if (!isIncluded(selection)) return undefined;
    const { node, scope, assumed = [] } = selection;
    const assumes = assumed.join(' ');
    switch (node.kind) {
      case 'Field':
        fields.push({ node, scope, alias: responseKey(node), assumes });
        return undefined;
      case 'InlineFragment':
        return enter(selectionsIn(node.selectionSet, scope), node.typeCondition, assumed);
      case 'FragmentSpread': {
        const fragment = fragments.get(node.name.value);
        const spreading = `${node.name.value} ${assumes}`;
        if (!fragment || spread.has(spreading)) return undefined;
        spread.add(spreading);
        const inside = selectionsIn(fragment.selectionSet, fragmentScope(fragment, node, scope));
        return enter(inside, fragment.typeCondition, assumed);
      }
    }
  });
  return fields;
}

export function groupFields(fields: readonly CollectedField[], by: 'alias' | 'assumes'): Map<string, FieldGroup> {
  const groups = new Map<string, FieldGroup>();
  for (const field of fields) {
    const group = groups.get(field[by]);
    if (group) group.push(field);
    else groups.set(field[by], [field]);
  }
  return groups;
}
