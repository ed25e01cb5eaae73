import {
  DirectiveLocation,
  GraphQLBoolean,
  GraphQLDirective,
  GraphQLInt,
  GraphQLString,
  Kind,
  visit,
  type ASTNode,
  type DirectiveNode,
  type FieldNode,
  type GraphQLSchema,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';
import type { Definitions, NamedOperation } from './definitions.js';

type Fragments = Definitions['fragments'];

/** One place where a field is selected. */
interface Occurrence {
  readonly node: FieldNode;
  /** The deferred fragments around it, at any depth, outermost first. */
  readonly defers: readonly SelectionNode[];
  /** The type conditions between it and its parent field. */
  readonly conditions: readonly string[];
}

/** GraphQL Codegen types a field with this as optional. Its own reading of `@defer` misses nested fragments. */
const MAY_BE_ABSENT: DirectiveNode = {
  kind: Kind.DIRECTIVE,
  name: { kind: Kind.NAME, value: 'include' },
  arguments: [
    {
      kind: Kind.ARGUMENT,
      name: { kind: Kind.NAME, value: 'if' },
      value: { kind: Kind.VARIABLE, name: { kind: Kind.NAME, value: 'hasArrived' } },
    },
  ],
};

/** The schema's directives with `@defer` and `@stream`, which servers such as Yoga add only when they run. */
export function withIncrementalDirectives(schema: GraphQLSchema): GraphQLDirective[] {
  const args = { if: { type: GraphQLBoolean }, label: { type: GraphQLString } };
  const { FIELD, FRAGMENT_SPREAD, INLINE_FRAGMENT } = DirectiveLocation;
  const added = [
    new GraphQLDirective({ name: 'defer', locations: [FRAGMENT_SPREAD, INLINE_FRAGMENT], args }),
    new GraphQLDirective({ name: 'stream', locations: [FIELD], args: { ...args, initialCount: { type: GraphQLInt } } }),
  ];
  return [...schema.getDirectives(), ...added.filter(({ name }) => !schema.getDirective(name))];
}

/** For the types of a whole result. */
export function withoutDefer<Node extends ASTNode>(node: Node): Node {
  return visit(node, { Directive: ({ name }) => (name.value === 'defer' ? null : undefined) });
}

/** For the types of a result so far: the selections, with each field that may be still to come made optional. */
export function selectionsSoFar(operation: NamedOperation, fragments: Fragments): SelectionSetNode | undefined {
  const selectionSet = inlineFragments(operation.selectionSet, fragments);
  const late = new Set<FieldNode>();
  findLateFields([{ selectionSet, defers: [] }], late);
  if (late.size === 0) return undefined;
  return visit(selectionSet, {
    Field: (node) => (late.has(node) ? { ...node, directives: [MAY_BE_ABSENT] } : undefined),
  });
}

/** Every field in the result is a node of its own, so that it can be optional in one place and not in another. */
function inlineFragments(set: SelectionSetNode, fragments: Fragments): SelectionSetNode {
  const selections = set.selections.flatMap((node): SelectionNode | [] => {
    if (node.kind === Kind.FIELD) {
      return { ...node, selectionSet: node.selectionSet ? inlineFragments(node.selectionSet, fragments) : undefined };
    }
    const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
    if (!fragment) return [];
    const selectionSet = inlineFragments(fragment.selectionSet, fragments);
    return {
      kind: Kind.INLINE_FRAGMENT,
      typeCondition: fragment.typeCondition,
      directives: node.directives,
      selectionSet,
    };
  });
  return { ...set, selections };
}

function isDeferred({ directives = [] }: SelectionNode): boolean {
  const defer = directives.find(({ name }) => name.value === 'defer');
  const condition = defer?.arguments?.find(({ name }) => name.value === 'if')?.value;
  return defer !== undefined && (condition?.kind !== Kind.BOOLEAN || condition.value);
}

function occurrencesIn({ selections }: SelectionSetNode, around: Omit<Occurrence, 'node'>): Occurrence[] {
  return selections.flatMap((node) => {
    if (node.kind !== Kind.INLINE_FRAGMENT) return node.kind === Kind.FIELD ? { ...around, node } : [];
    return occurrencesIn(node.selectionSet, {
      defers: isDeferred(node) ? [...around.defers, node] : around.defers,
      conditions: node.typeCondition ? [...around.conditions, node.typeCondition.name.value] : around.conditions,
    });
  });
}

/** One place where an object is selected. */
interface Parent extends Pick<Occurrence, 'defers'> {
  readonly selectionSet: SelectionSetNode;
}

/** Any of `parents` may be the first to bring the object. A field is late unless it comes no later than each of them. */
function findLateFields(parents: readonly Parent[], late: Set<FieldNode>): void {
  const byKey = new Map<string, Occurrence[]>();
  for (const { selectionSet, defers } of parents) {
    for (const occurrence of occurrencesIn(selectionSet, { defers, conditions: [] })) {
      const key = (occurrence.node.alias ?? occurrence.node.name).value;
      byKey.set(key, [...(byKey.get(key) ?? []), occurrence]);
    }
  }

  for (const occurrences of byKey.values()) {
    for (const { node, conditions } of occurrences) {
      const applying = occurrences.filter((other) => other.conditions.every((type) => conditions.includes(type)));
      const comesWith = (parent: Parent): boolean =>
        applying.some(({ defers }) => defers.every((defer) => parent.defers.includes(defer)));
      if (!parents.every(comesWith)) late.add(node);
    }
    const inner = occurrences.flatMap(({ node: { selectionSet }, defers }) =>
      selectionSet ? { selectionSet, defers } : [],
    );
    if (inner.length > 0) findLateFields(inner, late);
  }
}
