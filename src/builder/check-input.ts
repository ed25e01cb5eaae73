import type { Variables } from '../operation/document.js';
import { checkDepth, fail, lookUp, type NameUse } from './faults.js';
import { isPlaceholder, misplacedError } from './placeholder.js';
import type { Members, Types } from './read-sdl.js';
import { typeNamed } from './schema-model.js';
import { baseOf, isList, isNonNull, isRequired, listItemOf } from './type-reference.js';

const MAX_INPUT_DEPTH = 200;

const BUILT_IN_SCALARS = new Map<string, (value: unknown) => boolean>([
  ['Int', (value) => Number.isInteger(value)],
  ['Float', (value) => Number.isFinite(value)],
  ['String', (value) => typeof value === 'string'],
  ['Boolean', (value) => typeof value === 'boolean'],
  ['ID', (value) => typeof value === 'string' || Number.isInteger(value)],
]);

/** A value that was given, with the type that it should have and the path that an error names. */
export interface Input {
  readonly value: unknown;
  readonly reference: string;
  readonly path: string;
}

/** The arguments, input fields or variables that may be given at a path. */
export interface ExpectedMembers extends NameUse {
  readonly members: Members | undefined;
}

/** Pairs what was given with its types, by name. Throws if a name is unknown, or a required one is missing. */
export function matchMembers(given: Variables, { members, path, what }: ExpectedMembers): Map<string, Input> {
  const inputs = new Map<string, Input>();
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const memberPath = `${path}.${name}`;
    const { type } = lookUp(members, name, { path: memberPath, what });
    inputs.set(name, { value, reference: type, path: memberPath });
  }
  for (const [name, { type }] of members ?? []) {
    if (isRequired(type) && !inputs.has(name)) fail(`${path}.${name}`, `this ${what} is required.`);
  }
  return inputs;
}

/** Checks the fields of an input object, or an operation's variables, and returns a copy. */
export function checkFields(types: Types, given: Variables, expected: ExpectedMembers): Variables {
  const inputs = [...matchMembers(given, expected)];
  return Object.fromEntries(inputs.map(([name, input]) => [name, checkInput(types, input)]));
}

/** Checks a value against an input type, and returns a copy. No error shows the value. */
export function checkInput(types: Types, input: Input): unknown {
  const { value, reference, path } = input;
  if (isPlaceholder(value)) throw misplacedError(value);
  checkDepth(path, MAX_INPUT_DEPTH);
  if (value === null || value === undefined) {
    if (isNonNull(reference)) fail(path, 'this cannot be null.');
    return null;
  }
  return isList(reference) ? checkList(types, input) : checkNamedType(types, input);
}

function checkList(types: Types, { value, reference: listReference, path }: Input): unknown {
  const reference = listItemOf(listReference);
  // GraphQL lets a single value stand for a list of one.
  if (!Array.isArray(value)) return checkInput(types, { value, reference, path });
  return value.map((item: unknown, index) => checkInput(types, { value: item, reference, path: `${path}.${index}` }));
}

function checkNamedType(types: Types, { value, reference, path }: Input): unknown {
  const name = baseOf(reference);
  const { kind, members } = typeNamed(types, name, path);
  if (!hasShapeOf(value, kind, name)) fail(path, `this is no ${name}.`);
  if (kind === 'input') return checkFields(types, value as Variables, { members, path, what: `field of ${name}` });
  if (kind === 'enum') lookUp(members, value as string, { path, what: `value of ${name}` });
  return value;
}

function hasShapeOf(value: unknown, kind: string, name: string): boolean {
  if (kind === 'input') return typeof value === 'object' && !Array.isArray(value);
  if (kind === 'enum') return typeof value === 'string';
  const accepts = BUILT_IN_SCALARS.get(name);
  // Only the server knows what a custom scalar accepts.
  return accepts ? accepts(value) : true;
}
