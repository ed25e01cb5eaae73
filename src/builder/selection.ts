import type { Variables } from '../operation/document.js';
import type { Types } from './read-sdl.js';
import { baseOf, isA, isNode } from './schema-model.js';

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

export type Field = [key: string, selection: Selection];

/** What stands for the connection shorthand: as much of `pageInfo` as the schema has, and the edges. */
function connectionFields(types: Types, type: string, node: Selection): Selection {
  const info = types.get(baseOf(types.get(type)?.members.get('pageInfo')?.type ?? ''))?.members;
  const names = ['hasNextPage', 'hasPreviousPage', 'startCursor', 'endCursor'].filter((name) => info?.has(name));
  return { pageInfo: Object.fromEntries(names.map((name) => [name, true])), edges: { cursor: true, node } };
}

/** A selection and all that it spreads, with the shorthands written out. Branches of `$on` are left to the caller. */
export function partsOf(types: Types, type: string, selection: Selection = {}): Selection[] {
  const { $spread = [], $nodes } = selection;
  return [
    ...$spread.flatMap((inner) => partsOf(types, type, inner)),
    ...($nodes ? [connectionFields(types, type, $nodes)] : []),
    selection,
  ];
}

/** The parts of a selection on `type` with those of the branches that apply to a `concrete`, the innermost first. */
export function partsFor(types: Types, concrete: string, type: string, selection: Selection): Selection[] {
  const parts = partsOf(types, type, selection);
  return [
    ...parts.flatMap(({ $on = {} }) =>
      Object.entries($on).flatMap(([condition, branch]) =>
        isA(types, concrete, condition) ? partsFor(types, concrete, condition, branch) : [],
      ),
    ),
    ...parts,
  ];
}

/** The fields at an operation's root, those in its branches included. */
export function rootFieldsOf(types: Types, root: string, selection: Selection): Field[] {
  return fieldsOf(types, root, partsFor(types, root, root, selection));
}

/** The fields of some parts, and those that are added: `id` for a `Node`, and `__typename` to tell branches apart. */
export function fieldsOf(types: Types, type: string, parts: Selection[]): Field[] {
  const fields = parts.flatMap((part) =>
    Object.entries(part).flatMap(([key, value]): Field[] =>
      key[0] === '$' || !value ? [] : [[key, value === true ? {} : (value as Selection)]],
    ),
  );
  const needed = {
    id: isNode(types, type),
    __typename: types.get(type)?.kind !== 'type' && parts.some(({ $on }) => $on),
  };
  for (const [key, wanted] of Object.entries(needed))
    if (wanted && !fields.some(([taken]) => taken === key)) fields.push([key, {}]);
  return fields;
}
