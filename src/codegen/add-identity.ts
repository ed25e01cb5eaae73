import {
  getNamedType,
  isInterfaceType,
  isLeafType,
  isRequiredArgument,
  isUnionType,
  Kind,
  OverlappingFieldsCanBeMergedRule,
  TypeInfo,
  validate,
  visit,
  visitWithTypeInfo,
  type ASTNode,
  type FieldNode,
  type GraphQLCompositeType,
  type GraphQLSchema,
  type NameNode,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';
import { withFragments, type Definitions } from './definitions.js';

const nameNode = (value: string): NameNode => ({ kind: Kind.NAME, value });

function selects({ selections }: SelectionSetNode, name: string): boolean {
  return selections.some(
    (node) => node.kind === Kind.FIELD && node.name.value === name && !node.alias && !node.directives?.length,
  );
}

/** Adds `__typename` to every object's selection, and the id fields wherever its type has them. */
export function addIdentity(schema: GraphQLSchema, definitions: Definitions, idFields: readonly string[]): Definitions {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()] as unknown[];
  /** Each id field that was added, with the alias to give it if its plain name turns out to be taken. */
  const fallbacks = new Map<ASTNode, string>();

  const idsOf = (type: GraphQLCompositeType): string[] =>
    idFields.filter((name) => {
      const field = isUnionType(type) ? undefined : type.getFields()[name];
      if (!field) return false;
      return isLeafType(getNamedType(field.type)) && !field.args.some(isRequiredArgument);
    });
  const idNode = (type: GraphQLCompositeType, name: string): FieldNode => {
    const node: FieldNode = { kind: Kind.FIELD, name: nameNode(name) };
    fallbacks.set(node, `${name}Of${type.name}`);
    return node;
  };

  function additions(set: SelectionSetNode, type: GraphQLCompositeType, owner: ASTNode): SelectionNode[] {
    const own = idsOf(type);
    const added: SelectionNode[] = own.filter((name) => !selects(set, name)).map((name) => idNode(type, name));
    if (owner.kind === Kind.FIELD && !selects(set, '__typename')) {
      added.push({ kind: Kind.FIELD, name: nameNode('__typename') });
    }
    // The fields of an interface with no id still belong to objects that may have one.
    for (const member of isInterfaceType(type) ? schema.getPossibleTypes(type) : []) {
      const selections = idsOf(member)
        .filter((name) => !own.includes(name))
        .map((name) => idNode(member, name));
      if (!selections.length) continue;
      added.push({
        kind: Kind.INLINE_FRAGMENT,
        typeCondition: { kind: Kind.NAMED_TYPE, name: nameNode(member.name) },
        selectionSet: { kind: Kind.SELECTION_SET, selections },
      });
    }
    return added;
  }

  function extend<Node extends ASTNode>(definition: Node): Node {
    const info = new TypeInfo(schema);
    const leave = (set: SelectionSetNode, _key: unknown, parent: unknown): SelectionSetNode => {
      const type = info.getParentType();
      const owner = parent as ASTNode;
      const isAtRoot = owner.kind !== Kind.FIELD && roots.includes(type);
      if (!type || isAtRoot) return set;
      return { ...set, selections: [...set.selections, ...additions(set, type, owner)] };
    };
    return visit(definition, visitWithTypeInfo(info, { SelectionSet: { leave } }));
  }

  const operations = definitions.operations.map(extend);
  const fragments = new Map([...definitions.fragments].map(([name, fragment]) => [name, extend(fragment)]));
  // `id` may be an alias for something else, or have two types in one union. The cache goes by field names,
  // so an alias does it no harm.
  for (const operation of operations) {
    const document = withFragments(operation, fragments);
    const conflicts = validate(schema, document, [OverlappingFieldsCanBeMergedRule], { maxErrors: Infinity });
    for (const node of conflicts.flatMap(({ nodes = [] }) => nodes)) {
      const alias = fallbacks.get(node);
      if (alias) Object.assign(node, { alias: nameNode(alias) });
    }
  }
  return { operations, fragments };
}
