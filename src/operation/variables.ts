import { checkOption } from '../runtime/check-options.js';
import { describe, type PreparedDocument, type Variables } from './document.js';

/** Each file of an upload, with the paths (`variables.photos.0`) at which it stood. */
export type Files = ReadonlyMap<unknown, readonly string[]>;

export interface WireVariables {
  variables: Variables;
  files?: Files;
}

/** Recognises a `Blob` or `File`, and in React Native its `{ uri, name, type }` objects. */
export function isUploadable(value: object): boolean {
  const { uri, name, type } = value as Variables;
  return (
    /^(Blob|File)$/.test(tagOf(value)) ||
    (!!(uri && name && type) &&
      (globalThis as { navigator?: { product?: string } }).navigator?.product === 'ReactNative')
  );
}

function tagOf(value: unknown): string {
  return {}.toString.call(value).slice(8, -1);
}

/**
 * Copies a call's variables as plain JSON values, with `null` in place of each file. The copy is what a
 * queued or replayed call sends, whatever the caller does with its object meanwhile. Anything that JSON
 * would drop or alter silently is refused.
 */
export function toWireVariables(
  document: PreparedDocument,
  input: unknown,
  isFile?: (value: object) => boolean,
): WireVariables {
  let files: Map<unknown, string[]> | undefined;

  const copy = (value: unknown, path: string, parents: unknown[]): unknown => {
    if (value == null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
      return value;
    if (typeof value === 'object' && isFile?.(value)) {
      (files ??= new Map()).set(value, [...(files.get(value) ?? []), path]);
      return null;
    }
    const tag = tagOf(value);
    // An invalid date's `toJSON` gives `null`, which would clear the field on the server.
    const json = (value as { toJSON?: () => unknown }).toJSON?.();
    const expected = parents.includes(value)
      ? 'non-circular'
      : parents.length > 100
        ? 'nested at most 100 levels'
        : json == null && tag !== 'Object' && tag !== 'Array' && `JSON, not this ${tag}`;
    if (expected) checkOption(false, `In ${describe(document)}, ${path.slice(0, 80)}`, expected);

    const lineage = [...parents, value];
    if (json !== undefined) return copy(json, path, lineage);
    const child = (item: unknown, key: string | number): unknown => copy(item, `${path}.${key}`, lineage);
    return Array.isArray(value)
      ? value.map(child)
      : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, child(item, key)]));
  };

  const given = (input ?? {}) as Variables;
  checkOption(tagOf(given) === 'Object', `In ${describe(document)}, variables`, 'an object');
  return {
    variables: copy(
      Object.assign({}, document.encode?.(given) ?? given, document.variables),
      'variables',
      [],
    ) as Variables,
    files,
  };
}
