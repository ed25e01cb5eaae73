import type { OperationKind, Variables } from '../operation/document.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { lastOf } from '../runtime/last-of.js';
import { sideTable } from '../runtime/side-table.js';
import type { Types } from './read-sdl.js';
import { isLeafType, isNode, rootOf, typeOfField } from './schema-model.js';
import { applicableParts, fieldsOf, type Field, type Selection } from './selection.js';

/** One call of a built operation. */
export interface Run {
  readonly types: Types;
  readonly kind: OperationKind;
  /** The values that the placeholders had. */
  readonly variables: Variables;
}

/** The field of another object that holds a value. */
export interface Place extends Field {
  readonly parent: Origin;
  readonly inList: boolean;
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
  readonly place?: Place;
}

/** What the operation says about a value in its result. */
interface Expected {
  /** Absent for `__typename`, which no type declares. */
  readonly type: string | undefined;
  /** Several, where several fragments select one field. */
  readonly selections: Selection[];
  readonly place?: Place;
}

/** Beside the results and not in them, so that those stay plain data. */
export const origins = /* @__PURE__ */ sideTable<object, Origin>('origins');

/** Copies a result, running its computed fields and transforms from the deepest up. */
export function readResult(run: Run, selection: Selection, data: unknown): unknown {
  return readValue(run, data, { type: rootOf(run.types, run.kind), selections: [selection] });
}

function readValue(run: Run, value: unknown, expected: Expected): unknown {
  if (value === null || value === undefined) return value;
  const { types } = run;
  const { type: declared, selections, place } = expected;
  if (declared === undefined) return applyTransform(selections, value);

  const isLeaf = isLeafType(types, declared);
  if (Array.isArray(value) && !isLeaf) {
    const expectedItem = { ...expected, place: place ? { ...place, inList: true } : undefined };
    return value.map((item) => readValue(run, item, expectedItem));
  }

  const wire = value as Variables;
  const actual = typeof wire.__typename === 'string' && types.has(wire.__typename) ? wire.__typename : declared;
  const parts = selections.flatMap((selection) => applicableParts(types, selection, { declared, actual }));
  // A JSON scalar or a list is copied, or a transform that changed it in place would change the reply too.
  return isLeaf ? applyTransform(parts, copyPlain(value)) : readObject({ run, type: actual, parts, wire, place });
}

function readObject(origin: Origin): unknown {
  const object = readFields(origin);
  addComputedFields(origin.parts, object);
  const result = applyTransform(origin.parts, object);
  // A transform may give one of the objects inside, which keeps its own origin.
  if (canHaveOrigin(result) && !origins.get(result) && isNodeOrConnection(origin)) origins.set(result, origin);
  return result;
}

function readFields(origin: Origin): Variables {
  const { run, type, parts, wire } = origin;
  const selectionsByKey = new Map<string, Selection[]>();
  for (const { key, selection } of fieldsOf(run.types, type, parts)) {
    selectionsByKey.set(key, [...(selectionsByKey.get(key) ?? []), selection]);
  }

  const object = { ...wire };
  for (const [key, selections] of selectionsByKey) {
    if (!Object.hasOwn(wire, key)) continue;
    // Selections under one key agree on the field and its arguments, or the server would have refused them.
    const selection = lastOf(selections) as Selection;
    object[key] = readValue(run, wire[key], {
      type: typeOfField(run.types, type, selection.$field ?? key),
      selections,
      place: { parent: origin, key, selection, inList: false },
    });
  }
  return object;
}

function addComputedFields(parts: Selection[], object: Variables): void {
  // Once each, however many fragments lead to it.
  for (const computed of new Set(parts.map(({ $computed }) => $computed))) {
    for (const [key, compute] of Object.entries(computed ?? {})) object[key] = compute(object);
  }
}

/** Of several transforms, only the outermost runs. */
function applyTransform(parts: Selection[], value: unknown): unknown {
  const transform = lastOf(parts.flatMap(({ $transform }) => $transform ?? []));
  return transform ? transform(value) : value;
}

function canHaveOrigin(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

function isNodeOrConnection({ run, type, wire }: Origin): boolean {
  return Boolean(wire.pageInfo) || isNode(run.types, type);
}
