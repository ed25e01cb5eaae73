import { nearestName } from '../runtime/nearest-name.js';

const MAX_SHOWN_PATH_LENGTH = 300;

/** Where a name was written, and what it was meant to be, such as `argument` or `field on Person`. */
export interface NameUse {
  readonly path: string;
  readonly what: string;
}

/** `path` leads to the fault, as in `query.person.$args.id`. */
export function fail(path: string, problem: string): never {
  throw new TypeError(`${path.slice(0, MAX_SHOWN_PATH_LENGTH)}: ${problem}`);
}

export function failAsUnknown(name: string, known: Iterable<string>, { path, what }: NameUse): never {
  const nearest = nearestName(name, known);
  const suggestion = nearest ? ` Did you mean ${nearest}?` : '';
  return fail(path, `there is no such ${what}.${suggestion}`);
}

/** Looks a name up, or throws with the nearest one that there is. */
export function lookUp<Found>(known: ReadonlyMap<string, Found> | undefined, name: string, use: NameUse): Found {
  return known?.get(name) ?? failAsUnknown(name, known?.keys() ?? [], use);
}

/** Stops a circular value before it overflows the stack. */
export function checkDepth(path: string, maxDepth: number): void {
  if (path.split('.').length > maxDepth) fail(path, 'this is circular, or nested too deeply.');
}
