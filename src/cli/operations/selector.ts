import {
  getNamedType,
  isAbstractType,
  isCompositeType,
  isInterfaceType,
  isObjectType,
  type GraphQLCompositeType,
  type GraphQLSchema,
} from 'graphql';
import { aliasClashes } from './alias-clashes.js';
import { plainFields, scalarFields, sizeOf, type Field, type SelectedField, type Selection } from './selection.js';

/** Servers limit a query's cost, so an operation stops at a lesser depth rather than select more fields than this. */
export const MOST_FIELDS = 300;

/** An interface with more types than this, as `Node` often has, gives only its own fields. */
const MOST_IMPLEMENTATIONS = 20;

function fieldOf(type: unknown, name: string): Field | undefined {
  return isObjectType(type) || isInterfaceType(type)
    ? plainFields(type).find((field) => field.name === name)
    : undefined;
}

/** A connection wants a page size and a cursor, whether or not the schema says that it must have them. */
function isPaged(field: Field): boolean {
  const takesPageSize = field.args.some(({ name }) => name === 'first' || name === 'last');
  return takesPageSize && fieldOf(getNamedType(field.type), 'pageInfo') !== undefined;
}

function asScalar(field: Field): SelectedField {
  return { field, key: field.name };
}

function isEmpty({ type, fields }: Selection): boolean {
  return !fields.length && !isAbstractType(type);
}

/** Chooses what an operation selects. A depth counts the levels of objects below the one at hand. */
export class Selector {
  readonly #schema: GraphQLSchema;
  readonly #rootTypes: readonly unknown[];
  readonly #known = new Map<string, Selection>();

  constructor(schema: GraphQLSchema) {
    this.#schema = schema;
    this.#rootTypes = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  }

  /** For a root field's type: as deep as is wanted, or as deep as fits. */
  select(type: GraphQLCompositeType, wantedDepth: number): { selection: Selection; depth: number } {
    const selectTo = (depth: number): Selection => this.#connection(type, depth) ?? this.#object(type, depth);
    let depth = 0;
    while (depth < wantedDepth && sizeOf(selectTo(depth + 1)) <= MOST_FIELDS) depth++;
    return { selection: selectTo(depth), depth };
  }

  /** A connection and its edges only wrap the items, so they take none of the depth. */
  #connection(type: GraphQLCompositeType, depth: number): Selection | undefined {
    const [pageInfo, nodes, edges] = ['pageInfo', 'nodes', 'edges'].map((name) => fieldOf(type, name));
    if (!pageInfo) return undefined;
    const edgeType = getNamedType(edges?.type);
    const node = fieldOf(edgeType, 'node');
    const wrap = (wrapper: GraphQLCompositeType, inner: SelectedField[]): Selection => {
      const scalars = scalarFields(wrapper).map(asScalar);
      return { type: wrapper, fields: [...scalars, ...inner.filter(({ selection }) => selection)], members: [] };
    };

    if (edges && node && isCompositeType(edgeType)) {
      const edgesSayMore = scalarFields(edgeType).some(({ name }) => name !== 'cursor');
      if (edgesSayMore || !nodes) {
        const selection = wrap(edgeType, [this.#field(node, depth)]);
        return wrap(type, [{ field: edges, key: edges.name, selection }, this.#field(pageInfo, 0)]);
      }
    }
    return nodes ? wrap(type, [this.#field(nodes, depth), this.#field(pageInfo, 0)]) : undefined;
  }

  #field(field: Field, depth: number): SelectedField {
    const type = getNamedType(field.type);
    return isCompositeType(type) ? { field, key: field.name, selection: this.#object(type, depth) } : asScalar(field);
  }

  #object(type: GraphQLCompositeType, depth: number): Selection {
    const key = `${type.name} ${depth}`;
    const known = this.#known.get(key);
    if (known) return known;
    const fields = [...scalarFields(type).map(asScalar), ...this.#nested(type, depth)];
    const selection = { type, fields, members: this.#members(type, fields, depth) };
    this.#known.set(key, selection);
    return selection;
  }

  #nested(type: GraphQLCompositeType, depth: number): SelectedField[] {
    if (depth === 0) return [];
    return plainFields(type)
      .filter((field) => !isPaged(field) && !this.#rootTypes.includes(getNamedType(field.type)))
      .map((field) => this.#field(field, depth - 1))
      .filter(({ selection }) => selection !== undefined && !isEmpty(selection));
  }

  #members(type: GraphQLCompositeType, shared: readonly SelectedField[], depth: number): Selection[] {
    if (!isAbstractType(type)) return [];
    // By name, since SDL and introspection list them in different orders, and the order decides who gets an alias.
    const possibleTypes = [...this.#schema.getPossibleTypes(type)].sort((a, b) => (a.name < b.name ? -1 : 1));
    if (isInterfaceType(type) && possibleTypes.length > MOST_IMPLEMENTATIONS) return [];

    const sharedByKey = new Map(shared.map((selected) => [selected.key, selected]));
    const isShared = ({ key }: SelectedField): boolean => sharedByKey.has(key);
    // Repeating a scalar does no harm, and lets the member's fragment be used.
    const canRepeat = ({ key, field, selection }: SelectedField): boolean =>
      !selection && String(field.type) === String(sharedByKey.get(key)?.field.type);
    const members = possibleTypes
      .map((member) => this.#object(member, depth))
      .filter(({ fields }) => !fields.every(isShared))
      .map((member) => ({ ...member, fields: member.fields.filter((field) => !isShared(field) || canRepeat(field)) }));
    return aliasClashes(shared, members);
  }
}
