import type { Variables } from '../operation/document.js';
import type { Codec } from './codecs.js';
import { checkDepth, fail, lookUp, type NameUse } from './faults.js';
import { isContainer, mapParts } from './nested-values.js';
import { isPlaceholder, misplacedError } from './placeholder.js';
import type { Members } from './read-sdl.js';
import { typeNamed, type Schema } from './schema-model.js';
import { baseOf, fits, isList, isNonNull, isRequired, listItemOf, variableTypeOf } from './type-reference.js';
import { isTyped, type Typed } from './typed.js';
import { WireValue } from './wire-value.js';

const MAX_INPUT_DEPTH = 200;

const BUILT_IN_SCALARS = new Map<string, (value: unknown) => boolean>([
  ['Int', (value) => Number.isInteger(value)],
  ['Float', (value) => Number.isFinite(value)],
  ['String', (value) => typeof value === 'string'],
  ['Boolean', (value) => typeof value === 'boolean'],
  ['ID', (value) => typeof value === 'string' || Number.isInteger(value)],
]);

/** A value that was given, with the path that an error names, and the type that it should have if that is known. */
export interface Given {
  readonly value: unknown;
  readonly reference?: string;
  readonly path: string;
}

export interface Input extends Given {
  readonly reference: string;
}

/** The arguments, input fields or variables that may be given at a path. */
export interface ExpectedMembers extends NameUse {
  readonly members: Members | undefined;
}

export function isLeftOut(value: unknown): boolean {
  return isTyped(value) ? value.value === undefined && !isRequired(value.type) : value === undefined;
}

/** Pairs what was given with its types, by name. Throws if a name is unknown, or a required one is missing. */
export function matchMembers(given: Variables, { members, path, what }: ExpectedMembers): Map<string, Input> {
  const inputs = new Map<string, Input>();
  for (const [name, value] of Object.entries(given)) {
    if (isLeftOut(value)) continue;
    const memberPath = `${path}.${name}`;
    const { type } = lookUp(members, name, { path: memberPath, what });
    inputs.set(name, { value, reference: type, path: memberPath });
  }
  for (const [name, { type }] of members ?? []) {
    if (isRequired(type) && !inputs.has(name)) fail(`${path}.${name}`, `this ${what} is required.`);
  }
  return inputs;
}

/** The value inside `typed`, with the stated type. Throws if that is not the expected one, or a stricter one. */
export function withStatedType({ type, value }: Typed, { reference, path }: Given): Input {
  if (reference !== undefined && !fits(type, reference)) {
    fail(path, `the type here is ${variableTypeOf(reference)}, not ${type}.`);
  }
  return { value, reference: type, path };
}

/** Checks the fields of an input object, or an operation's variables, and returns a copy in wire form. */
export function checkFields(schema: Schema | undefined, given: Variables, expected: ExpectedMembers): Variables {
  const inputs = [...matchMembers(given, expected)];
  return Object.fromEntries(inputs.map(([name, input]) => [name, checkInput(schema, input)]));
}

/** Checks a value against an input type, and returns a copy in wire form. No error shows the value. */
export function checkInput(schema: Schema | undefined, input: Input): unknown {
  const { value, reference, path } = input;
  if (isPlaceholder(value)) throw misplacedError(value);
  checkDepth(path, MAX_INPUT_DEPTH);
  if (isTyped(value)) return checkInput(schema, withStatedType(value, input));
  if (value instanceof WireValue) {
    return checkInput(schema ? { ...schema, codecs: new Map() } : undefined, { ...input, value: value.wire });
  }
  if (value === null || value === undefined) {
    if (isNonNull(reference)) fail(path, 'this cannot be null.');
    return null;
  }
  if (isList(reference)) return checkList(schema, input);
  return schema ? checkNamedType(schema, input) : checkUnknownType(input);
}

function checkList(schema: Schema | undefined, { value, reference: listReference, path }: Input): unknown {
  const reference = listItemOf(listReference);
  // GraphQL lets a single value stand for a list of one.
  if (!Array.isArray(value)) return checkInput(schema, { value, reference, path });
  return value.map((item: unknown, index) => checkInput(schema, { value: item, reference, path: `${path}.${index}` }));
}

function checkNamedType(schema: Schema, { value: given, reference, path }: Input): unknown {
  const name = baseOf(reference);
  const { kind, members } = typeNamed(schema, name, path);
  const codec = schema.codecs.get(name);
  const value = codec ? encode(codec, { value: given, reference, path }) : given;
  if (!hasShapeOf(value, kind, name)) fail(path, `this is no ${name}.`);
  if (kind === 'input') return checkFields(schema, value as Variables, { members, path, what: `field of ${name}` });
  if (kind === 'enum') lookUp(members, value as string, { path, what: `value of ${name}` });
  return value;
}

/** With no schema, only the built-in scalars and the types that are stated further in can be checked. */
function checkUnknownType({ value, reference, path }: Given): unknown {
  const name = baseOf(reference ?? '');
  if (!hasShapeOf(value, 'scalar', name)) fail(path, `this is no ${name}.`);
  checkDepth(path, MAX_INPUT_DEPTH);
  if (isTyped(value)) {
    return isLeftOut(value) ? undefined : checkInput(undefined, withStatedType(value, { value, path }));
  }
  if (!isContainer(value)) return value;
  return mapParts(value, (part, key) => checkUnknownType({ value: part, path: `${path}.${key}` }));
}

/** A value of the wrong type fails in the engine's words, which do not say where. Any other error is the codec's own. */
function encode(codec: Codec, { value, reference, path }: Input): unknown {
  try {
    return codec.encode(value as never);
  } catch (error) {
    const isFromEngine = error instanceof Error && [TypeError, RangeError].some((Class) => error.constructor === Class);
    if (!isFromEngine) throw error;
    const problem = `the codec of ${baseOf(reference)} could not encode this. Check the type of what was passed`;
    throw new TypeError(`${path}: ${problem}: ${error.message}`, { cause: error });
  }
}

function hasShapeOf(value: unknown, kind: string, name: string): boolean {
  if (kind === 'input') return typeof value === 'object' && !Array.isArray(value);
  if (kind === 'enum') return typeof value === 'string';
  const accepts = BUILT_IN_SCALARS.get(name);
  // Only the server knows what a custom scalar accepts.
  return accepts ? accepts(value) : true;
}
