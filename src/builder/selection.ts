import type { Variables } from '../operation/document.js';
import type { Types } from './read-sdl.js';
import { hasField, isA, isNode, isObjectType, typeOfField } from './schema-model.js';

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

export const KEYWORDS = ['$field', '$args', '$directives', '$on', '$spread', '$nodes', '$computed', '$transform'];

const PAGE_INFO_FIELDS = ['hasNextPage', 'hasPreviousPage', 'startCursor', 'endCursor'];

/** Whether a key is written as a keyword, rightly spelt or not. */
export function isKeyword(key: string): boolean {
  return key.startsWith('$');
}

/** What `$nodes` stands for: as much of `pageInfo` as the schema has, and the edges. */
function connectionFields(types: Types, type: string, node: Selection): Selection {
  const pageInfoType = typeOfField(types, type, 'pageInfo');
  const names = pageInfoType ? PAGE_INFO_FIELDS.filter((name) => hasField(types, pageInfoType, name)) : [];
  return { pageInfo: Object.fromEntries(names.map((name) => [name, true])), edges: { cursor: true, node } };
}

/** A selection and all that it spreads, with the shorthands written out. Branches of `$on` are left to the caller. */
export function partsOf(types: Types, type: string, selection: Selection = {}): Selection[] {
  const { $spread = [], $nodes } = selection;
  const parts = $spread.flatMap((spread) => partsOf(types, type, spread));
  if ($nodes) parts.push(connectionFields(types, type, $nodes));
  parts.push(selection);
  return parts;
}

/**
 * The parts of a selection on the `declared` type, with those of the branches that apply to an object of the `actual`
 * type. The innermost come first.
 */
export function applicableParts(
  types: Types,
  selection: Selection,
  { declared, actual }: { declared: string; actual: string },
): Selection[] {
  const parts = partsOf(types, declared, selection);
  const branchParts = parts
    .flatMap(({ $on = {} }) => Object.entries($on))
    .filter(([condition]) => isA(types, actual, condition))
    .flatMap(([condition, branch]) => applicableParts(types, branch, { declared: condition, actual }));
  return [...branchParts, ...parts];
}

/** The fields at an operation's root, those in its branches included. */
export function rootFieldsOf(types: Types, root: string, selection: Selection): Field[] {
  return fieldsOf(types, root, applicableParts(types, selection, { declared: root, actual: root }));
}

/** The fields of some parts, and those that are added: `id` for a `Node`, and `__typename` to tell branches apart. */
export function fieldsOf(types: Types, type: string, parts: Selection[]): Field[] {
  const fields: Field[] = [];
  for (const part of parts) {
    for (const [key, value] of Object.entries(part)) {
      if (value && !isKeyword(key)) fields.push({ key, selection: value === true ? {} : (value as Selection) });
    }
  }
  const addIfMissing = (key: string): void => {
    if (!fields.some((field) => field.key === key)) fields.push({ key, selection: {} });
  };
  if (isNode(types, type)) addIfMissing('id');
  const hasBranches = parts.some(({ $on }) => $on);
  if (hasBranches && !isObjectType(types, type)) addIfMissing('__typename');
  return fields;
}
