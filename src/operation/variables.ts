import { tagOf } from '../runtime/tag-of.js';
import { describe, type PreparedDocument, type Variables } from './document.js';
import { encodeVariables } from './encode-variables.js';
import type { IsFile } from './file-kinds.js';

/** Each file of an upload, with the paths (`variables.photos.0`) at which it stood. */
export type Files = ReadonlyMap<unknown, readonly string[]>;

export interface WireVariables {
  variables: Variables;
  files?: Files;
  /** The path of the first `BigInt`. It can be part of a key, but only the `json` option can send it. */
  bigIntAt?: string;
}

const MAX_DEPTH = 100;
const MAX_PATH_IN_MESSAGE = 80;

/**
 * Copies a call's variables as plain JSON values, with `null` in place of each file. The copy is what a
 * queued or replayed call sends, whatever the caller does with its object meanwhile. Anything that JSON
 * would drop or alter silently is refused.
 */
export function toWireVariables(document: PreparedDocument, input: unknown, isFile?: IsFile): WireVariables {
  const given = input ?? {};
  if (tagOf(given) !== 'Object') {
    throw new TypeError(
      `The variables of ${describe(document)} were given as ${nameOf(given)}. Pass an object with a key for each.`,
    );
  }
  const copier = new WireCopier(document, isFile);
  const variables = copier.copy({ ...encodeVariables(document, given as Variables), ...document.variables });
  return { variables: variables as Variables, files: copier.files, bigIntAt: copier.bigIntAt };
}

/** What kind of value this is, for a message. It never shows the value. */
function nameOf(value: unknown): string {
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  const tag = tagOf(value);
  if (tag === 'Date') return 'an invalid Date';
  return `${/^[AEIO]/.test(tag) ? 'an' : 'a'} ${tag}`;
}

function isJsonLeaf(value: unknown): boolean {
  return value == null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

class WireCopier {
  files?: Map<unknown, string[]>;
  bigIntAt?: string;
  /** The keys that lead to the value being copied, and the objects that hold it. */
  readonly #keys: (string | number)[] = [];
  readonly #parents: unknown[] = [];
  readonly #document: PreparedDocument;
  readonly #isFile?: IsFile;

  constructor(document: PreparedDocument, isFile: IsFile | undefined) {
    this.#document = document;
    this.#isFile = isFile;
  }

  copy(value: unknown): unknown {
    if (isJsonLeaf(value)) return value;
    const isFile = this.#isFile;
    if (typeof value === 'object' && isFile?.(value as object)) return this.#setAside(value);
    if (this.#parents.includes(value)) this.#refuse('contains itself. Remove the cycle.');
    if (this.#parents.length > MAX_DEPTH) this.#refuse(`is nested more than ${MAX_DEPTH} levels deep. Flatten it.`);

    this.#parents.push(value);
    const copy = this.#copyContents(value as object);
    this.#parents.pop();
    return copy;
  }

  #copyContents(value: { toJSON?: () => unknown }): unknown {
    const tag = tagOf(value);
    if (tag === 'FileList') return this.copy(Array.from(value as FileList));
    const json = value.toJSON?.();
    if (json === undefined && typeof value === 'bigint') return this.#keepBigInt(value);
    // An invalid date's `toJSON` gives `null`, which would clear the field on the server.
    if (json == null && !Array.isArray(value) && tag !== 'Object') {
      this.#refuse(`is ${nameOf(value)}, which JSON cannot carry. Convert it to text, a number, a list or an object.`);
    }
    if (json !== undefined) return this.copy(json);
    if (Array.isArray(value)) return value.map((item, index) => this.#copyAt(index, item));

    // Spread first, so that a key named __proto__ is the copy's own before it is assigned to.
    const copy: Variables = { ...value };
    for (const key of Object.keys(copy)) copy[key] = this.#copyAt(key, copy[key]);
    return copy;
  }

  #copyAt(key: string | number, value: unknown): unknown {
    this.#keys.push(key);
    const copy = this.copy(value);
    this.#keys.pop();
    return copy;
  }

  #setAside(file: unknown): null {
    this.files ??= new Map();
    this.files.set(file, [...(this.files.get(file) ?? []), this.#path()]);
    return null;
  }

  #keepBigInt(value: bigint): bigint {
    this.bigIntAt ??= this.#path().slice(0, MAX_PATH_IN_MESSAGE);
    return value;
  }

  #refuse(problem: string): never {
    throw new TypeError(`In ${describe(this.#document)}, ${this.#path().slice(0, MAX_PATH_IN_MESSAGE)} ${problem}`);
  }

  #path(): string {
    return ['variables', ...this.#keys].join('.');
  }
}
