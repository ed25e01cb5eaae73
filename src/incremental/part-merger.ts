import { toErrorList, type GraphQLErrorJson } from '../errors/graphql-error-json.js';
import type { Operation, OperationResponse } from '../operation/operation.js';
import { lastOf } from '../runtime/last-of.js';
import { GrowingData, type Path } from './growing-data.js';
import { isPart, malformed, type Part } from './part.js';

/** An entry of either format, with its place worked out. */
type Patch =
  | { readonly kind: 'fields'; readonly path: Path; readonly fields: unknown }
  | { readonly kind: 'items'; readonly path: Path; readonly items: readonly unknown[]; readonly start?: number };

function isPath(value: unknown): value is Path {
  return Array.isArray(value) && value.every((key) => typeof key === 'string' || typeof key === 'number');
}

/** Outer before inner, and a list before what is in its items. */
function byPlace(one: Patch, other: Patch): number {
  const startOf = (patch: Patch): number => (patch.kind === 'items' ? (patch.start ?? 0) : -1);
  return one.path.length - other.path.length || startOf(one) - startOf(other);
}

/**
 * Puts the parts of one reply together. An entry of `deferSpec=20220824` has its `path`. One of `incrementalSpec=v0.2`
 * has the `id` under which `pending` announced a path.
 */
export class PartMerger {
  readonly #operation: Operation;
  readonly #first: OperationResponse;
  readonly #data: GrowingData;
  readonly #errors: GraphQLErrorJson[];
  readonly #pending = new Map<string, Path>();
  /** Those that came before the data that they belong in. */
  readonly #early: Patch[] = [];
  #extensions: OperationResponse['extensions'];
  #hasLostData = false;

  constructor(operation: Operation, { laterParts: _taken, ...first }: OperationResponse) {
    this.#operation = operation;
    this.#first = first;
    this.#data = new GrowingData(first.data);
    this.#errors = [...(first.errors ?? [])];
    this.#extensions = first.extensions;
  }

  /** Throws if the part is of neither format. */
  add(part: Part): void {
    for (const { id, path } of this.#entriesIn(part.pending)) this.#pending.set(String(id), this.#checkPath(path));
    // Before there was a list of entries, each part was one.
    if ('path' in part) this.#addEntry(part);
    else this.#addOutsideEntries(part);
    for (const entry of this.#entriesIn(part.incremental)) this.#addEntry(entry);
    for (const { id, errors } of this.#entriesIn(part.completed)) {
      this.#pending.delete(String(id));
      this.#addFailure(errors);
    }
  }

  soFar(): OperationResponse {
    const errors = this.#errors.length > 0 ? [...this.#errors] : undefined;
    return { ...this.#first, data: this.#data.snapshot(), errors, extensions: this.#extensions };
  }

  /** After the last part. Throws if something that the server sent has no place, and no error says why. */
  whole(): OperationResponse {
    for (const patch of this.#early.sort(byPlace)) {
      if (this.#apply(patch) || this.#data.isNulled(patch.path)) continue;
      if (this.#errors.length === 0) throw malformed(this.#operation, 'whose path leads to no place in the data');
      this.#hasLostData = true;
    }
    return this.#hasLostData ? { ...this.soFar(), incomplete: true } : this.soFar();
  }

  #addOutsideEntries(part: Part): void {
    if (part.data) this.#addPatch({ kind: 'fields', path: [], fields: part.data });
    // These are about the whole reply, which a server gives up on with them.
    this.#addFailure(part.errors);
    this.#addExtensions(part.extensions);
  }

  #addEntry(entry: Part): void {
    const { data, items, errors } = entry;
    if (Array.isArray(items)) this.#addPatch(this.#itemsPatch(entry, items));
    else if (data) this.#addPatch({ kind: 'fields', path: this.#pathOf(entry), fields: data });
    else if (items) throw malformed(this.#operation, 'whose items are not a list');

    if (data || items) this.#addErrors(errors);
    else this.#addFailure(errors);
    this.#addExtensions(entry.extensions);
  }

  #itemsPatch(entry: Part, items: readonly unknown[]): Patch {
    const path = this.#pathOf(entry);
    const start = lastOf(path);
    const endsInIndex = 'path' in entry && typeof start === 'number';
    return endsInIndex ? { kind: 'items', path: path.slice(0, -1), items, start } : { kind: 'items', path, items };
  }

  #pathOf({ id, path, subPath }: Part): Path {
    if (path !== undefined) return this.#checkPath(path);
    const announced = this.#pending.get(String(id));
    if (!announced) throw malformed(this.#operation, 'with neither a path nor an id that is pending');
    return subPath ? [...announced, ...this.#checkPath(subPath)] : announced;
  }

  #addPatch(patch: Patch): void {
    if (!this.#apply(patch)) this.#early.push(patch);
  }

  #apply(patch: Patch): boolean {
    return patch.kind === 'fields'
      ? this.#data.addFields(patch.path, patch.fields)
      : this.#data.addItems(patch.path, patch.items, patch.start);
  }

  /** A fragment or the rest of a list has failed, and no `null` in the data shows it. */
  #addFailure(errors: unknown): void {
    if (toErrorList(errors)) this.#hasLostData = true;
    this.#addErrors(errors);
  }

  #addErrors(errors: unknown): void {
    for (const error of toErrorList(errors) ?? []) this.#errors.push(error);
  }

  #addExtensions(extensions: unknown): void {
    if (isPart(extensions)) this.#extensions = { ...this.#extensions, ...extensions };
  }

  #entriesIn(list: unknown): readonly Part[] {
    const entries: unknown = list ?? [];
    if (Array.isArray(entries) && entries.every(isPart)) return entries;
    throw malformed(this.#operation, 'whose pending, incremental or completed is not a list of objects');
  }

  #checkPath(path: unknown): Path {
    if (isPath(path)) return path;
    throw malformed(this.#operation, 'whose path is not a list of names and indexes');
  }
}
