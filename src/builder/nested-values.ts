// Walks over an argument's value, in which placeholders and stated types may stand at any depth.
import type { Variables } from '../operation/document.js';
import { tagOf } from '../runtime/tag-of.js';
import { fail } from './faults.js';
import { isPlaceholder, type Placeholder } from './placeholder.js';
import { isTyped, Typed } from './typed.js';

const MAX_DEPTH = 200;

/** A list or an input object, and not an instance of a class, which is some scalar's value. */
export function isContainer(value: unknown): value is Variables {
  if (Array.isArray(value)) return true;
  if (tagOf(value) !== 'Object') return false;
  // Not a comparison with `Object.prototype`, which differs between realms.
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Throws, naming `path`, for a circular value. */
export function holdsPlaceholder(value: unknown, path: string, depth = 0): boolean {
  if (depth > MAX_DEPTH) fail(path, 'this is circular, or nested too deeply.');
  if (isTyped(value)) return holdsPlaceholder(value.value, path, depth + 1);
  if (!isContainer(value)) return isPlaceholder(value);
  // All of it is visited, so that the other walks can trust it to end.
  return Object.values(value).filter((part) => holdsPlaceholder(part, path, depth + 1)).length > 0;
}

/** Whether it is a list or an object whose every part states its own type. */
export function isTypedPartByPart(value: unknown): boolean {
  const parts = isContainer(value) ? Object.values(value).filter((part) => part !== undefined) : [];
  return parts.length > 0 && parts.every((part) => isTyped(part) || isTypedPartByPart(part));
}

export function mapParts(container: Variables, change: (part: unknown, key: string) => unknown): unknown {
  if (Array.isArray(container)) return Array.from(container, (item, index) => change(item, String(index)));
  return Object.fromEntries(Object.entries(container).map(([key, part]) => [key, change(part, key)]));
}

/** A copy with each placeholder replaced. `replace` is also given the type that was stated for it, if any. */
export function replacePlaceholders(
  value: unknown,
  replace: (placeholder: Placeholder, statedType?: string) => unknown,
): unknown {
  if (isPlaceholder(value)) return replace(value);
  if (isContainer(value)) return mapParts(value, (part) => replacePlaceholders(part, replace));
  if (!isTyped(value)) return value;
  const { type, value: inner } = value;
  return new Typed(type, isPlaceholder(inner) ? replace(inner, type) : replacePlaceholders(inner, replace));
}

/** Plain data that is equal for two values exactly when they are. `found` is told each placeholder's name. */
export function outlineOf(value: unknown, found: (name: string) => unknown): unknown {
  if (isTyped(value)) return outlineOf(value.value, found);
  if (isContainer(value)) return { parts: mapParts(value, (part) => outlineOf(part, found)) };
  if (!isPlaceholder(value)) return { value };
  found(value.name);
  return { variable: value.name };
}
