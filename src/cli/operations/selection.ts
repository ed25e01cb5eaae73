import {
  getNamedType,
  isLeafType,
  isRequiredArgument,
  isUnionType,
  type GraphQLCompositeType,
  type GraphQLField,
} from 'graphql';

export type Field = GraphQLField<unknown, unknown>;

export interface SelectedField {
  readonly field: Field;
  /** The field's name, or its alias. */
  readonly key: string;
  /** Absent for a scalar or an enum. */
  readonly selection?: Selection;
}

export interface Selection {
  readonly type: GraphQLCompositeType;
  readonly fields: readonly SelectedField[];
  /** What is selected on each possible type of a union or an interface. */
  readonly members: readonly Selection[];
}

/** The fields that can be selected as they are: not deprecated, and needing no argument. */
export function plainFields(type: GraphQLCompositeType): Field[] {
  if (isUnionType(type)) return [];
  return Object.values(type.getFields()).filter(
    ({ deprecationReason, args }) => deprecationReason == null && !args.some(isRequiredArgument),
  );
}

export function scalarFields(type: GraphQLCompositeType): Field[] {
  return plainFields(type).filter((field) => isLeafType(getNamedType(field.type)));
}

/** The fields of a selection, whichever of its types they are selected on. */
export function allFieldsOf({ fields, members }: Selection): SelectedField[] {
  return [...fields, ...members.flatMap((member) => member.fields)];
}

/** How many fields it has at all levels. */
export function sizeOf(selection: Selection): number {
  return allFieldsOf(selection).reduce((size, field) => size + 1 + (field.selection ? sizeOf(field.selection) : 0), 0);
}
