import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import type { OperationResponse } from '../operation/operation.js';
import type { JsonObject } from '../runtime/json.js';

/** Stands in data where a field failed. In a stored list it keeps the place of the item, so snapshots hold it. */
export const FAILED: JsonObject = { '!': true };

export function isFailed(link: unknown): boolean {
  return (link as JsonObject | null | undefined)?.['!'] === true;
}

/** The place of a field in a query, whichever item of a list it is in. */
export function pathToField(parent: string, alias: string): string {
  return `${parent}.${alias}`;
}

export function pathToItem(list: string): string {
  return list.endsWith('[]') ? list : `${list}[]`;
}

export interface PartialData {
  /** With `FAILED` in place of each `null` that an error left. */
  readonly data: JsonObject;
  readonly failedPaths: ReadonlySet<string>;
}

function isContainer(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null;
}

/** An error with no path may be about any part of the data, and a list that broke off looks like a whole one. */
export function hasDataToStore(reply: Pick<OperationResponse, 'data' | 'errors' | 'incomplete'>): boolean {
  const { data, errors, incomplete } = reply;
  if (incomplete) return false;
  return isContainer(data) && (errors ?? []).every((error) => Array.isArray(error.path) && error.path.length > 0);
}

/** Follows each error's path to its end, or to the `null` that it left further up. `data` is not changed. */
export function markFailures(data: JsonObject, errors: readonly GraphQLErrorJson[]): PartialData {
  const copies = new Set<unknown>();
  const copyOf = (container: JsonObject): JsonObject => {
    if (copies.has(container)) return container;
    // A list is indexed like an object here.
    const copy = (Array.isArray(container) ? [...container] : { ...container }) as JsonObject;
    copies.add(copy);
    return copy;
  };
  const marked = copyOf(data);
  const failedPaths = new Set<string>();

  for (const { path: steps = [] } of errors) {
    let container = marked;
    let path = '';
    for (const [index, step] of steps.entries()) {
      if (!Object.hasOwn(container, step) || container[step] === FAILED) break;
      const value = container[step];
      const isItem = Array.isArray(container);
      if (!isItem) path = pathToField(path, String(step));
      if (!isContainer(value) || index === steps.length - 1) {
        container[step] = FAILED;
        failedPaths.add(isItem ? pathToItem(path) : path);
        break;
      }
      const copy = copyOf(value);
      container[step] = copy;
      container = copy;
    }
  }
  return { data: marked, failedPaths };
}

/** For data that was read with `null` at the failed paths and is now written back: those are still not facts. */
export function markNulls(data: JsonObject, failedPaths: ReadonlySet<string>): JsonObject {
  function mark(value: unknown, path: string): unknown {
    if (value === null) return failedPaths.has(path) ? FAILED : null;
    if (Array.isArray(value)) return value.map((item) => mark(item, item === null ? pathToItem(path) : path));
    const leadsToFailure = [...failedPaths].some((failed) => failed.startsWith(`${path}.`));
    if (!isContainer(value) || !leadsToFailure) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mark(item, pathToField(path, key))]));
  }
  return mark(data, '') as JsonObject;
}

export function holdsFailure(value: unknown): boolean {
  return value === FAILED || (isContainer(value) && Object.values(value).some(holdsFailure));
}

/** Whether `whole` is equal to `partial` wherever that has not failed. */
export function agreesWithPartial(whole: unknown, partial: unknown): boolean {
  if (partial === FAILED || whole === partial) return true;
  if (!isContainer(whole) || !isContainer(partial)) return false;
  const keys = Object.keys(partial);
  return keys.length === Object.keys(whole).length && keys.every((key) => agreesWithPartial(whole[key], partial[key]));
}
