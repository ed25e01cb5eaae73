import type { OperationKind, Variables } from '../operation/document.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { lastOf } from '../runtime/last-of.js';
import { sideTable } from '../runtime/side-table.js';
import { decodeLeaf } from './codecs.js';
import { fragmentApplies } from './fragment-applies.js';
import { findType, isA, isLeafType, isNode, rootOf, type Schema, type TypeName } from './schema-model.js';
import {
  applicableParts,
  branchesOf,
  fieldsOf,
  markerOf,
  partsOf,
  selectsFields,
  type Field,
  type FragmentFilter,
  type Selection,
} from './selection.js';
import { baseOf } from './type-reference.js';

/** One call of a built operation. */
export interface Run {
  readonly schema: Schema | undefined;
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
  readonly type: TypeName;
  /** All that was selected on it, with spreads and branches taken apart. */
  readonly parts: Selection[];
  /** The object as it was received. */
  readonly wire: Variables;
  /** Absent for the root. */
  readonly place?: Place;
}

/** What the operation says about a value in its result. */
interface Expected {
  /** Absent with no schema, and for `__typename`, which no type declares. */
  readonly reference: string | undefined;
  /** Several, where several fragments select one field. */
  readonly selections: Selection[];
  readonly place?: Place;
}

/** Beside the results and not in them, so that those stay plain data. */
export const origins = /* @__PURE__ */ sideTable<object, Origin>('origins');

/** Copies a result, running its codecs, computed fields and transforms from the deepest up. */
export function readResult(run: Run, selection: Selection, data: unknown): unknown {
  return readValue(run, data, { reference: rootOf(run.schema, run.kind), selections: [selection] });
}

function readValue(run: Run, value: unknown, expected: Expected): unknown {
  if (value === null || value === undefined) return value;
  const { schema } = run;
  const { reference, selections, place } = expected;
  const declared = reference === undefined ? undefined : baseOf(reference);
  const isLeaf = schema ? declared === undefined || isLeafType(schema, declared) : !selections.some(selectsFields);
  if (isLeaf) return readLeaf(run, value, expected);
  if (Array.isArray(value)) {
    const expectedItem = { ...expected, place: place ? { ...place, inList: true } : undefined };
    return value.map((item) => readValue(run, item, expectedItem));
  }

  const wire = value as Variables;
  const named = typeof wire.__typename === 'string' ? wire.__typename : undefined;
  const actual = !schema || findType(schema, named) ? named : declared;
  const filter: FragmentFilter = {
    applies: (fragment) => fragmentApplies(fragment, wire, run.variables),
    matches: (condition) =>
      isA(schema, actual, condition) || (!schema && (!place || Object.hasOwn(wire, markerOf(condition)))),
  };
  const parts = selections.flatMap((selection) => applicableParts({ schema, type: declared }, selection, filter));
  return readObject({ run, type: actual, parts, wire, place });
}

function readLeaf({ schema }: Run, wire: unknown, { reference, selections }: Expected): unknown {
  // A JSON scalar or a list is copied, or a function that changed it in place would change the reply too.
  const copy = typeof wire === 'object' ? copyPlain(wire) : wire;
  const codec = reference === undefined ? undefined : schema?.codecs.get(baseOf(reference));
  const parts = selections.flatMap((selection) => partsOf({ schema, type: undefined }, selection, () => true));
  return applyTransform(parts, codec && reference ? decodeLeaf(codec, reference, copy) : copy);
}

function readObject(origin: Origin): unknown {
  const object = readFields(origin);
  addComputedFields(origin.parts, object);
  const result = applyTransform(origin.parts, object);
  // A transform may give one of the objects inside, which keeps its own origin.
  if (canHaveOrigin(result) && !origins.get(result) && mayBeNodeOrConnection(origin)) origins.set(result, origin);
  return result;
}

function readFields(origin: Origin): Variables {
  const { run, type, parts, wire } = origin;
  const selectionsByKey = new Map<string, Selection[]>();
  for (const { key, selection } of fieldsOf({ schema: run.schema, type }, parts)) {
    selectionsByKey.set(key, [...(selectionsByKey.get(key) ?? []), selection]);
  }

  const object = run.schema ? { ...wire } : withoutMarkers(wire, parts);
  for (const [key, selections] of selectionsByKey) {
    if (!Object.hasOwn(wire, key)) continue;
    // Selections under one key agree on the field and its arguments, or the server would have refused them.
    const selection = lastOf(selections) as Selection;
    object[key] = readValue(run, wire[key], {
      reference: findType(run.schema, type)?.members.get(selection.$field ?? key)?.type,
      selections,
      place: { parent: origin, key, selection, inList: false },
    });
  }
  return object;
}

function withoutMarkers(wire: Variables, parts: Selection[]): Variables {
  const markers = parts.flatMap(branchesOf).map(([condition]) => markerOf(condition));
  return Object.fromEntries(Object.entries(wire).filter(([key]) => !markers.includes(key)));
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

function mayBeNodeOrConnection({ run: { schema }, type, wire }: Origin): boolean {
  return Boolean(wire.pageInfo) || (schema ? isNode(schema, type) : wire.id !== undefined);
}
