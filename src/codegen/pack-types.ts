import { RADIX, stemOf, type TypeBundle } from '../builder/read-bundle.js';
import type { Members, TypeInfo, Types } from '../builder/read-sdl.js';

/** A shorter stem saves less than its number costs. */
const SHORTEST_STEM = 6;

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

function packName(name: string, type: string): string {
  const stem = stemOf(type);
  let shared = sharedLength(name, stem);
  // The rest cannot begin with a digit, which would be read as part of the number.
  while (/\d/.test(name.charAt(shared))) shared--;
  return shared < SHORTEST_STEM ? name : `${stem.length - shared}${name.slice(shared)}`;
}

/**
 * Version 1 of the bundle. It takes out the repetition that gzip is bad at, which makes it a third smaller than SDL.
 *
 * - `names` has the types' names, apart by spaces. Each begins with one base-36 digit: how many characters it shares
 *   with the one before. Everywhere else, a type is its index in `names`, in base 36.
 * - `types` has `kind,related,members` for each name, apart by semicolons. Interfaces come before object types, which
 *   leave out the fields that their interfaces already give.
 * - A member is `name(arguments):type`. A name that begins with a number begins as its type's name does, in lower camel
 *   case and less that many characters at the end.
 */
export function packTypes(types: Types): TypeBundle {
  const order = ([name, { kind }]: [string, TypeInfo]): string => `${kind} ${name}`;
  const sorted = [...types].sort((a, b) => (order(a) < order(b) ? -1 : 1));
  const indices = new Map(sorted.map(([name], index) => [name, index.toString(RADIX)]));
  const packReference = (reference: string): string => reference.replace(/\w+/, (name) => indices.get(name) as string);
  const packMembers = (members: Members): string[] =>
    Array.from(
      members,
      ([name, { type, args }]) =>
        `${packName(name, type)}${args?.size ? `(${packMembers(args).join(' ')})` : ''}:${packReference(type)}`,
    );
  const ownMembers = ({ kind, related, members }: TypeInfo): string[] => {
    const inherited: Members = new Map(
      kind === 'type' ? related.flatMap((name) => [...(types.get(name) as TypeInfo).members]) : [],
    );
    const given = new Set(packMembers(inherited));
    return packMembers(members).filter((member) => !given.has(member));
  };

  return {
    version: 1,
    names: sorted
      .map(([name], index) => {
        const shared = Math.min(sharedLength(name, sorted[index - 1]?.[0] ?? ''), RADIX - 1);
        return shared.toString(RADIX) + name.slice(shared);
      })
      .join(' '),
    types: sorted
      .map(([, type]) => [type.kind, type.related.map(packReference).join(' '), ownMembers(type).join(' ')].join(','))
      .join(';'),
  };
}
