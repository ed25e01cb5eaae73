import type { OperationKind, Variables } from '../operation/document.js';
import type { Types } from './read-sdl.js';
import { baseOf, isNode } from './schema-model.js';
import { fieldsOf, partsFor, type Selection } from './selection.js';

export interface Run {
  readonly types: Types;
  readonly kind: OperationKind;
  /** The values that the placeholders had. */
  readonly variables: Variables;
}

/** Where an object in a result came from, which is all that it takes to ask for it again. */
export interface Origin {
  readonly run: Run;
  /** As narrow as is known. */
  readonly type: string;
  /** All that was selected on it, with spreads and branches taken apart. */
  readonly parts: Selection[];
  /** The object as it was received. */
  readonly wire: Variables;
  /** Absent for the root. */
  readonly parent?: Origin;
  readonly key?: string;
  readonly field?: Selection;
  readonly inList?: boolean;
}

/** Beside the results and not in them, so that those stay plain data. */
export const origins = /* @__PURE__ */ new WeakMap<object, Origin>();

function readValue(
  run: Run,
  declared: string,
  selections: Selection[],
  value: unknown,
  place: Partial<Origin>,
): unknown {
  const { types } = run;
  if (value == null) return value;
  const isLeaf = /scalar|enum/.test(types.get(declared)?.kind ?? 'scalar');
  if (Array.isArray(value) && !isLeaf)
    return value.map((item) => readValue(run, declared, selections, item, { ...place, inList: true }));

  const wire = value as Variables;
  const type = typeof wire.__typename === 'string' && types.has(wire.__typename) ? wire.__typename : declared;
  const parts = selections.flatMap((selection) => partsFor(types, type, declared, selection));
  const origin: Origin = { ...place, run, type, parts, wire };

  let result: unknown = value;
  if (!isLeaf) {
    const object: Variables = (result = { ...wire });
    const fields = fieldsOf(types, type, parts);
    for (const [key, field] of new Map(fields)) {
      const inner = baseOf(types.get(type)?.members.get(field.$field ?? key)?.type ?? '');
      const same = fields.flatMap(([other, selection]) => (other === key ? [selection] : []));
      if (Object.hasOwn(wire, key))
        object[key] = readValue(run, inner, same, wire[key], { parent: origin, key, field });
    }
    // Once each, however many fragments lead to it.
    for (const computed of new Set(parts.map(({ $computed }) => $computed)))
      for (const [key, compute] of Object.entries(computed ?? {})) object[key] = compute(object);
  }
  const transform = parts.flatMap(({ $transform }) => $transform ?? []).pop();
  if (transform) result = transform(result);
  // A transform may give one of the objects inside, which keeps its own origin.
  if (!isLeaf && Object(result) === result && !origins.has(result as object) && (wire.pageInfo ?? isNode(types, type)))
    origins.set(result as object, origin);
  return result;
}

/** Copies a result, running its computed fields and transforms from the deepest up. */
export function readResult(run: Run, root: string, selection: Selection, data: unknown): unknown {
  return readValue(run, root, [selection], data, {});
}
