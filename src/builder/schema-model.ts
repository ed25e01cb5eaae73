import type { OperationKind } from '../operation/document.js';
import type { TypeInfo, Types } from './read-sdl.js';

function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const [i, letter] of Array.from(a).entries()) {
    let left = i + 1;
    row = row.map((above, j, last) =>
      j ? (left = Math.min(left + 1, above + 1, (last[j - 1] as number) + Number(letter !== b[j - 1]))) : left,
    );
  }
  return row[b.length] as number;
}

export function fail(path: string, problem: string): never {
  throw new TypeError(`${path.slice(0, 300)}: ${problem}`);
}

/** Looks a name up, or throws with the nearest one that there is. */
export function lookUp<T>(known: ReadonlyMap<string, T> | undefined, name: string, path: string, what: string): T {
  const found = known?.get(name);
  if (found) return found;
  const [nearest] = [...(known?.keys() ?? [])]
    .map((candidate) => [distance(name.slice(0, 99).toLowerCase(), candidate.toLowerCase()), candidate] as const)
    .sort((a, b) => a[0] - b[0]);
  return fail(
    path,
    `there is no such ${what}.${nearest && nearest[0] <= name.length / 2 + 1 ? ` Did you mean ${nearest[1]}?` : ''}`,
  );
}

export const baseOf = (reference: string): string => reference.replace(/\W/g, '');

export const typeNamed = (types: Types, name: string, path: string): TypeInfo =>
  lookUp(types, name, path, `type as ${name}`);

/** Whether every `name` is an `abstract`. */
export function isA(types: Types, name: string, abstract: string): boolean {
  const { kind, related } = types.get(abstract) ?? {};
  return (
    name === abstract ||
    !!(kind === 'union' ? related?.includes(name) : kind === 'interface' && types.get(name)?.related.includes(abstract))
  );
}

/** GitHub's `Query` implements `Node`, but an `id` there would be one more root field. */
export function isNode(types: Types, name: string): boolean {
  return name !== rootOf(types, 'query') && isA(types, name, 'Node') && !!types.get(name)?.members.has('id');
}

export function rootOf(types: Types, kind: OperationKind): string {
  return types.get('schema')?.members.get(kind)?.type ?? kind.replace(/./, (first) => first.toUpperCase());
}
