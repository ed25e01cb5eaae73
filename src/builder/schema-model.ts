// What the builder knows of a schema at run time. With none, each question has the answer that assumes the least.
import type { OperationKind } from '../operation/document.js';
import type { Codecs } from './codecs.js';
import { lookUp } from './faults.js';
import type { TypeInfo, Types } from './read-sdl.js';
import { baseOf } from './type-reference.js';

export interface Schema {
  readonly types: Types;
  readonly codecs: Codecs;
}

/** The name of a type. With no schema, only a root's and a branch's are known. */
export type TypeName = string | undefined;

const USUAL_ROOTS = { query: 'Query', mutation: 'Mutation', subscription: 'Subscription' };

/** Throws, naming `path`, if the schema has no such type. */
export function typeNamed({ types }: Schema, name: string, path: string): TypeInfo {
  return lookUp(types, name, { path, what: `type as ${name}` });
}

export function findType(schema: Schema | undefined, name: TypeName): TypeInfo | undefined {
  return name === undefined ? undefined : schema?.types.get(name);
}

export function rootOf(schema: Schema | undefined, kind: OperationKind): string {
  return findType(schema, 'schema')?.members.get(kind)?.type ?? USUAL_ROOTS[kind];
}

export function hasField(schema: Schema | undefined, type: TypeName, field: string): boolean {
  return findType(schema, type)?.members.has(field) ?? false;
}

/** The named type of a field, if the schema has that field. */
export function typeOfField(schema: Schema | undefined, type: TypeName, field: string): TypeName {
  const member = findType(schema, type)?.members.get(field);
  return member ? baseOf(member.type) : undefined;
}

export function isObjectType(schema: Schema | undefined, name: TypeName): boolean {
  return findType(schema, name)?.kind === 'type';
}

export function isLeafType(schema: Schema | undefined, name: TypeName): boolean {
  const kind = findType(schema, name)?.kind;
  return kind === 'scalar' || kind === 'enum';
}

/** Whether every `name` is known to be an `abstract`. */
export function isA(schema: Schema | undefined, name: TypeName, abstract: string): boolean {
  if (name === undefined) return false;
  if (name === abstract) return true;
  const abstractType = findType(schema, abstract);
  if (abstractType?.kind === 'union') return abstractType.related.includes(name);
  if (abstractType?.kind === 'interface') return findType(schema, name)?.related.includes(abstract) ?? false;
  return false;
}

/** Whether one object can be of both types. */
export function canBeBoth(schema: Schema, first: string, second: string): boolean {
  // One of the two is usually the answer, which spares a search of the schema.
  const candidates = [first, second, ...schema.types.keys()];
  return candidates.some((name) => isObjectType(schema, name) && isA(schema, name, first) && isA(schema, name, second));
}

/** GitHub's `Query` implements `Node`, but an `id` there would be one more root field. */
export function isNode(schema: Schema | undefined, name: TypeName): boolean {
  return name !== rootOf(schema, 'query') && isA(schema, name, 'Node') && hasField(schema, name, 'id');
}
