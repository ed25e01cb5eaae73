import { lastOf } from '../runtime/last-of.js';
import type { CodecTable } from './codecs.js';
import type { Members, TypeInfo, Types } from './read-sdl.js';
import { baseOf } from './type-reference.js';

/** What the builder needs of a schema at run time. The plugin's `emit: bundle` writes it, in a packed format. */
export interface TypeBundle {
  /** The version of the format. */
  readonly version: number;
  /** The names of the schema's types, packed into one string. */
  readonly names: string;
  /** The fields and arguments of those types, packed into one string. */
  readonly types: string;
  /** The schema's own directives that go on inline fragments. */
  readonly fragmentDirectives?: readonly string[];
  /** The plugin's `codecs`. The fields of these scalars have their lists in `types`, where others have only a name. */
  readonly codecs?: CodecTable;
}

/** The base in which a bundle writes lengths and indices. */
export const RADIX = 36;

/** The groups: how much to cut from the stem, the rest of the name, the arguments, and the type. */
const PACKED_MEMBER = /(\d*)(\w*)(?:\((.*?)\))?:(\S*)/g;

/** What the name of a member of this type is likely to begin with: the type's name in lower camel case. */
export function stemOf(reference: string): string {
  const name = baseOf(reference);
  return name.charAt(0).toLowerCase() + name.slice(1);
}

/** Undoes `packTypes`, where the format is described. */
export function readBundle(bundle: TypeBundle): Types {
  const names = unpackNames(bundle.names);
  const types = new Map<string, TypeInfo>();
  for (const [index, entry] of bundle.types.split(';').entries()) {
    const [kind = '', packedRelated = '', packedMembers = ''] = entry.split(',');
    const related = restoreTypeNames(packedRelated, names).split(' ');
    const inherited = kind === 'type' ? related.flatMap((name) => [...(types.get(name)?.members ?? [])]) : [];
    const members = new Map([...inherited, ...unpackMembers(packedMembers, names)]);
    const name = names[index] as string;
    const goesOnFragments = bundle.fragmentDirectives?.some((directive) => `@${directive}` === name);
    types.set(name, { kind, related, members, goesOnFragments });
  }
  return types;
}

function unpackNames(packed: string): string[] {
  const names: string[] = [];
  for (const entry of packed.split(' ')) {
    const previous = lastOf(names) ?? '';
    const sharedLength = parseInt(entry.charAt(0), RADIX);
    names.push(previous.slice(0, sharedLength) + entry.slice(1));
  }
  return names;
}

function restoreTypeNames(packed: string, names: readonly string[]): string {
  return packed.replace(/\w+/g, (index) => names[parseInt(index, RADIX)] as string);
}

function unpackMembers(packed: string, names: readonly string[]): Members {
  const members: Members = new Map();
  for (const [, cutLength, restOfName = '', packedArguments = '', packedType = ''] of packed.matchAll(PACKED_MEMBER)) {
    const type = restoreTypeNames(packedType, names);
    const startOfName = cutLength ? dropEnd(stemOf(type), Number(cutLength)) : '';
    members.set(startOfName + restOfName, { type, args: unpackMembers(packedArguments, names) });
  }
  return members;
}

function dropEnd(text: string, length: number): string {
  return text.slice(0, text.length - length);
}
