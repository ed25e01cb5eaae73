import type { NamedTypeNode } from '../language/ast.js';
import { parseSdl } from '../language/parse-sdl.js';
import { printType } from '../language/print.js';
import type {
  EnumValueDefinitionNode,
  FieldDefinitionNode,
  InputValueDefinitionNode,
  TypeSystemNode,
  SdlDocumentNode,
} from '../language/sdl-ast.js';
import { baseOf } from './type-reference.js';

export interface Member {
  /** As in SDL, and then `=` if there is a default. */
  readonly type: string;
  readonly args?: Members;
}

export type Members = Map<string, Member>;

export interface TypeInfo {
  /** The keyword that defines it. */
  readonly kind: string;
  /** Its fields, an enum's values, or a directive's arguments. */
  readonly members: Members;
  /** The interfaces that it implements, or a union's members. */
  readonly related: string[];
  /** For a directive: whether it is declared on inline fragments. */
  readonly goesOnFragments?: boolean;
}

/** By name. A directive is under `@name`, and the roots are the members of `schema`. */
export type Types = ReadonlyMap<string, TypeInfo>;

type MemberNode = FieldDefinitionNode | InputValueDefinitionNode | EnumValueDefinitionNode;

const BUILT_IN = `
  scalar Int
  scalar Float
  scalar String
  scalar Boolean
  scalar ID
  directive @include(if: Boolean!) on FIELD
  directive @skip(if: Boolean!) on FIELD
`;

/** Keeps no more of a schema than the builder needs. An extension is merged into what it extends. */
export function readSdl(sdl: string): Types {
  const types = new Map<string, TypeInfo>();
  for (const node of [...typeSystemOf(definitionsOf(BUILT_IN)), ...typeSystemOf(definitionsOf(sdl))]) {
    const [key, added] = readDefinition(node);
    const earlier = types.get(key);
    if (earlier) {
      for (const [name, member] of added.members) earlier.members.set(name, member);
      for (const name of added.related) earlier.related.push(name);
    } else {
      types.set(key, added);
    }
  }
  addUndeclaredScalars(types);
  return types;
}

/** Servers bring scalars such as `DateTime` and `Upload` that their SDL then has no need to declare. */
function addUndeclaredScalars(types: Map<string, TypeInfo>): void {
  const members = [...types.values()]
    .filter(({ kind }) => kind !== 'enum' && kind !== 'schema')
    .flatMap((type) => [...type.members.values()])
    .flatMap((member) => [member, ...(member.args?.values() ?? [])]);
  for (const { type } of members) {
    if (!types.has(baseOf(type))) types.set(baseOf(type), typeInfo('scalar'));
  }
}

export function definitionsOf(sdl: string): SdlDocumentNode['definitions'] {
  try {
    return parseSdl(sdl).definitions;
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new TypeError(`createBuilder cannot read its SDL. ${reason}`, { cause });
  }
}

/** The definitions and extensions, without any operations and fragments among them. */
function typeSystemOf(definitions: SdlDocumentNode['definitions']): TypeSystemNode[] {
  const nodes = definitions.filter((node) => node.kind !== 'OperationDefinition' && node.kind !== 'FragmentDefinition');
  if (nodes.length) return nodes;
  throw new TypeError(
    "The text given to createBuilder defines no types, only operations or fragments. Pass the schema's SDL.",
  );
}

function readDefinition(node: TypeSystemNode): [key: string, type: TypeInfo] {
  switch (node.kind) {
    case 'SchemaDefinition':
    case 'SchemaExtension': {
      const roots = node.operationTypes?.map(({ operation, type }) => [operation, { type: type.name.value }] as const);
      return ['schema', { kind: 'schema', members: new Map(roots), related: [] }];
    }
    case 'DirectiveDefinition':
    case 'DirectiveExtension': {
      const goesOnFragments = node.locations?.some(({ value }) => value === 'INLINE_FRAGMENT');
      return [`@${node.name.value}`, { ...typeInfo('directive', node.arguments), goesOnFragments }];
    }
    case 'ScalarTypeDefinition':
    case 'ScalarTypeExtension':
      return [node.name.value, typeInfo('scalar')];
    case 'ObjectTypeDefinition':
    case 'ObjectTypeExtension':
      return [node.name.value, typeInfo('type', node.fields, node.interfaces)];
    case 'InterfaceTypeDefinition':
    case 'InterfaceTypeExtension':
      return [node.name.value, typeInfo('interface', node.fields, node.interfaces)];
    case 'UnionTypeDefinition':
    case 'UnionTypeExtension':
      return [node.name.value, typeInfo('union', [], node.types)];
    case 'EnumTypeDefinition':
    case 'EnumTypeExtension':
      return [node.name.value, typeInfo('enum', node.values)];
    case 'InputObjectTypeDefinition':
    case 'InputObjectTypeExtension':
      return [node.name.value, typeInfo('input', node.fields)];
  }
}

function typeInfo(kind: string, members: readonly MemberNode[] = [], related: readonly NamedTypeNode[] = []): TypeInfo {
  return { kind, members: readMembers(members), related: related.map(({ name }) => name.value) };
}

function readMembers(nodes: readonly MemberNode[]): Members {
  return new Map(nodes.map((node) => [node.name.value, readMember(node)]));
}

function readMember(node: MemberNode): Member {
  switch (node.kind) {
    case 'EnumValueDefinition':
      return { type: '' };
    case 'InputValueDefinition':
      return { type: printType(node.type) + (node.defaultValue ? '=' : '') };
    case 'FieldDefinition':
      return { type: printType(node.type), args: node.arguments ? readMembers(node.arguments) : undefined };
  }
}
