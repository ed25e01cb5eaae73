import type { Variables } from '../operation/document.js';
import { Placeholder } from './placeholder.js';
import type { Members, Types } from './read-sdl.js';
import { baseOf, fail, lookUp, typeNamed } from './schema-model.js';

const SCALARS: Record<string, (value: unknown) => boolean> = {
  Int: Number.isInteger,
  Float: Number.isFinite,
  String: (value) => typeof value === 'string',
  Boolean: (value) => typeof value === 'boolean',
  ID: (value) => typeof value === 'string' || Number.isInteger(value),
};

/** The given arguments or input fields with their types, once it is sure that each exists and none is missing. */
export function checkMembers(
  members: Members | undefined,
  given: Variables,
  path: string,
  what: string,
): [name: string, value: unknown, type: string][] {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  const typed = entries.map(([name, value]): [string, unknown, string] => [
    name,
    value,
    lookUp(members, name, `${path}.${name}`, what).type,
  ]);
  for (const [name, { type }] of members ?? [])
    if (type.endsWith('!') && !entries.some(([key]) => key === name))
      fail(`${path}.${name}`, `this ${what} is required.`);
  return typed;
}

/** Checks a value against an input type, and returns a copy. No error shows the value. */
export function checkInput(types: Types, value: unknown, reference: string, path: string): unknown {
  if (value instanceof Placeholder) value.toJSON();
  if (path.split('.').length > 200) fail(path, 'this is circular, or nested too deeply.');
  if (value == null) return /!=?$/.test(reference) ? fail(path, 'this cannot be null.') : null;
  if (reference[0] === '[') {
    const item = reference.slice(1, reference.lastIndexOf(']'));
    return Array.isArray(value)
      ? value.map((one, index) => checkInput(types, one, item, `${path}.${index}`))
      : checkInput(types, value, item, path);
  }

  const name = baseOf(reference);
  const { kind, members } = typeNamed(types, name, path);
  const fits =
    kind === 'input'
      ? typeof value === 'object' && !Array.isArray(value)
      : SCALARS[kind === 'enum' ? 'String' : name]?.(value);
  if (fits === false) fail(path, `this is no ${name}.`);
  if (kind === 'enum') lookUp(members, value as string, path, `value of ${name}`);
  return kind === 'input' ? checkFields(types, members, value as Variables, path, `field of ${name}`) : value;
}

export function checkFields(types: Types, members: Members, given: Variables, path: string, what: string): Variables {
  return Object.fromEntries(
    checkMembers(members, given, path, what).map(([key, value, type]) => [
      key,
      checkInput(types, value, type, `${path}.${key}`),
    ]),
  );
}
