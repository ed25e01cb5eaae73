import type { Variables } from '../operation/document.js';
import { hasField, isA, isNode, isObjectType, typeOfField, type Schema, type TypeName } from './schema-model.js';

/** A selection at run time. Every key that does not begin with `$` is a response key. */
export interface Selection {
  readonly [key: string]: unknown;
  readonly $field?: string;
  readonly $args?: Variables;
  readonly $directives?: Readonly<Record<string, Variables | boolean>>;
  readonly $on?: Readonly<Record<string, Selection>>;
  readonly $spread?: readonly Selection[];
  readonly $nodes?: Selection;
  readonly $computed?: Readonly<Record<string, (value: unknown) => unknown>>;
  readonly $transform?: (value: unknown) => unknown;
}

/** A response key, and what is selected under it. */
export interface Field {
  readonly key: string;
  readonly selection: Selection;
}

/** The type that a selection is on. */
export interface Scope {
  readonly schema: Schema | undefined;
  readonly type: TypeName;
}

/** Says which of a selection's fragments to go into. */
export interface FragmentFilter {
  /** Asked about each spread and branch that has directives. */
  readonly applies: (fragment: Selection) => boolean;
  /** Asked about each branch. */
  readonly matches: (condition: string) => boolean;
}

export const KEYWORDS = ['$field', '$args', '$directives', '$on', '$spread', '$nodes', '$computed', '$transform'];

const PAGE_INFO_FIELDS = ['hasNextPage', 'hasPreviousPage', 'startCursor', 'endCursor'];

/** Whether a key is written as a keyword, rightly spelt or not. */
export function isKeyword(key: string): boolean {
  return key.startsWith('$');
}

export function hasDirectives({ $directives }: Selection): boolean {
  return Object.values($directives ?? {}).some(Boolean);
}

/** Without the parts that are left out, as `flag && part` may be. */
export function spreadsOf({ $spread = [] }: Selection): Selection[] {
  return $spread.filter(Boolean);
}

/** What `$nodes` stands for: as much of `pageInfo` as the schema has, and the edges. */
function connectionFields({ schema, type }: Scope, node: Selection): Selection {
  const pageInfoType = typeOfField(schema, type, 'pageInfo');
  const names = PAGE_INFO_FIELDS.filter((name) => !schema || hasField(schema, pageInfoType, name));
  return { pageInfo: Object.fromEntries(names.map((name) => [name, true])), edges: { cursor: true, node } };
}

/**
 * A selection and all that it spreads, with the shorthands written out. A spread with directives is among them only if
 * it `applies`. Branches of `$on` are left to the caller.
 */
export function partsOf(scope: Scope, selection: Selection, applies: FragmentFilter['applies']): Selection[] {
  const parts = spreadsOf(selection)
    .filter((spread) => !hasDirectives(spread) || applies(spread))
    .flatMap((spread) => partsOf(scope, spread, applies));
  if (selection.$nodes) parts.push(connectionFields(scope, selection.$nodes));
  parts.push(selection);
  return parts;
}

export function branchesOf({ $on }: Selection): [condition: string, branch: Selection][] {
  return Object.entries<Selection | undefined>($on ?? {}).map(([condition, branch]) => [condition, branch ?? {}]);
}

/** The parts of a selection, with those of the branches that apply to one object. The innermost come first. */
export function applicableParts(scope: Scope, selection: Selection, filter: FragmentFilter): Selection[] {
  const parts = partsOf(scope, selection, filter.applies);
  const branchParts = parts
    .flatMap(branchesOf)
    .filter(([condition, branch]) => filter.matches(condition) && (!hasDirectives(branch) || filter.applies(branch)))
    .flatMap(([condition, branch]) => applicableParts({ ...scope, type: condition }, branch, filter));
  return [...branchParts, ...parts];
}

/** The fields that an operation's root may have, those in its fragments included. */
export function rootFieldsOf(scope: Scope, selection: Selection): Field[] {
  const matches = (condition: string): boolean => !scope.schema || isA(scope.schema, scope.type, condition);
  return fieldsOf(scope, applicableParts(scope, selection, { applies: () => true, matches }));
}

/** The fields that a part names itself. */
export function ownFieldsOf(part: Selection): Field[] {
  return Object.entries(part)
    .filter(([key, value]) => Boolean(value) && !isKeyword(key))
    .map(([key, value]) => ({ key, selection: value === true ? {} : (value as Selection) }));
}

function hasBranches(selection: Selection): boolean {
  return Boolean(selection.$on) || spreadsOf(selection).some(hasBranches);
}

/** The fields of some parts, and those that are added: `id` for a `Node`, and `__typename` to tell branches apart. */
export function fieldsOf({ schema, type }: Scope, parts: Selection[]): Field[] {
  const fields = parts.flatMap(ownFieldsOf);
  const addIfMissing = (key: string): void => {
    if (!fields.some((field) => field.key === key)) fields.push({ key, selection: {} });
  };
  if (isNode(schema, type)) addIfMissing('id');
  const mayBeAbstract = schema ? !isObjectType(schema, type) : type === undefined;
  if (mayBeAbstract && parts.some(hasBranches)) addIfMissing('__typename');
  return fields;
}

/** With no schema, this is all that tells an object from a scalar. */
export function selectsFields(selection: Selection): boolean {
  const hasOwn = ownFieldsOf(selection).length > 0 || Boolean(selection.$on) || Boolean(selection.$nodes);
  return hasOwn || spreadsOf(selection).some(selectsFields);
}

/**
 * With no schema, `__typename` does not say if an object is of a branch's type, which may be an interface. So a branch
 * that has functions to run asks for `__typename` under this alias, which only such an object then has.
 */
export function markerOf(condition: string): string {
  return `_on_${condition}`;
}

export function hasFunctions(selection: Selection): boolean {
  const inner = [
    ...spreadsOf(selection),
    ...branchesOf(selection).map(([, branch]) => branch),
    ...ownFieldsOf(selection).map((field) => field.selection),
    ...(selection.$nodes ? [selection.$nodes] : []),
  ];
  return Boolean(selection.$computed) || Boolean(selection.$transform) || inner.some(hasFunctions);
}
