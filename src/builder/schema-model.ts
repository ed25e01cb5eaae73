import type { OperationKind } from '../operation/document.js';
import { lookUp } from './faults.js';
import type { TypeInfo, Types } from './read-sdl.js';
import { baseOf } from './type-reference.js';

const USUAL_ROOTS = { query: 'Query', mutation: 'Mutation', subscription: 'Subscription' };

/** Throws, naming `path`, if the schema has no such type. */
export function typeNamed(types: Types, name: string, path: string): TypeInfo {
  return lookUp(types, name, { path, what: `type as ${name}` });
}

export function rootOf(types: Types, kind: OperationKind): string {
  return types.get('schema')?.members.get(kind)?.type ?? USUAL_ROOTS[kind];
}

export function hasField(types: Types, type: string, field: string): boolean {
  return types.get(type)?.members.has(field) ?? false;
}

/** The named type of a field, if the schema has that field. */
export function typeOfField(types: Types, type: string, field: string): string | undefined {
  const member = types.get(type)?.members.get(field);
  return member ? baseOf(member.type) : undefined;
}

export function isObjectType(types: Types, name: string): boolean {
  return types.get(name)?.kind === 'type';
}

export function isLeafType(types: Types, name: string): boolean {
  const kind = types.get(name)?.kind;
  return kind === 'scalar' || kind === 'enum';
}

/** Whether every `name` is an `abstract`. */
export function isA(types: Types, name: string, abstract: string): boolean {
  if (name === abstract) return true;
  const abstractType = types.get(abstract);
  if (abstractType?.kind === 'union') return abstractType.related.includes(name);
  if (abstractType?.kind === 'interface') return types.get(name)?.related.includes(abstract) ?? false;
  return false;
}

/** Whether one object can be of both types. */
export function canBeBoth(types: Types, first: string, second: string): boolean {
  // One of the two is usually the answer, which spares a search of the schema.
  const candidates = [first, second, ...types.keys()];
  return candidates.some((name) => isObjectType(types, name) && isA(types, name, first) && isA(types, name, second));
}

/** GitHub's `Query` implements `Node`, but an `id` there would be one more root field. */
export function isNode(types: Types, name: string): boolean {
  return name !== rootOf(types, 'query') && isA(types, name, 'Node') && hasField(types, name, 'id');
}
