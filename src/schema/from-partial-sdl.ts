import {
  getNamedType,
  introspectionTypes,
  isScalarType,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  specifiedScalarTypes,
  visit,
  type DefinitionNode,
  type DocumentNode,
  type GraphQLSchema,
  type NamedTypeNode,
  type TypeDefinitionNode,
} from 'graphql';
import { buildFromDocument, parseFiles } from './from-sdl.js';
import { failOn } from './schema-error.js';
import { schemaProblems } from './schema-problems.js';
import type { TextFile } from './source.js';
import { wrongValues } from './wrong-values.js';

export interface PartialSchema {
  readonly schema: GraphQLSchema;
  /** The names of the empty types that stand in for those of other files. */
  readonly standIns: ReadonlySet<string>;
}

// Another file may add to any type, so a missing field or member is no fault. These are, whatever is added.
const BEYOND_MENDING =
  /must be (Input|Output|Object) type|can only include Object types|must only implement Interface types|must not begin with "__"|cannot implement itself|can only (implement|include type) \S+ once/i;

const ROOT_NAMES = ['Query', 'Mutation', 'Subscription'];

/** Builds a schema from some of its files, by making up what they only mention. */
export function schemaFromPartialSdl(files: readonly TextFile[]): PartialSchema {
  const own = defineLoneExtensions(parseFiles(files));
  const standIns = standInsFor(own);
  const document: DocumentNode = { kind: Kind.DOCUMENT, definitions: [...own, ...standIns] };
  const schema = buildFromDocument(document, { lenient: true });
  failOn(schemaProblems(schema).filter(({ message }) => BEYOND_MENDING.test(message)));
  // An enum or an input object may have more values or fields elsewhere.
  failOn(wrongValues(schema, document, (type) => isScalarType(getNamedType(type))));
  return { schema, standIns: new Set(standIns.map(({ name }) => name.value)) };
}

function definedNames(definitions: readonly DefinitionNode[]): Set<string> {
  return new Set(definitions.filter(isTypeDefinitionNode).map(({ name }) => name.value));
}

/** Makes the first extension of a type that is not defined into its definition. */
function defineLoneExtensions(definitions: readonly DefinitionNode[]): DefinitionNode[] {
  const defined = definedNames(definitions);
  return definitions.map((node) => {
    if (!isTypeExtensionNode(node) || defined.has(node.name.value)) return node;
    defined.add(node.name.value);
    // A type's extension and its definition have the same shape, and kinds that differ in this word.
    const definition: unknown = { ...node, kind: node.kind.replace('Extension', 'Definition') };
    return definition as TypeDefinitionNode;
  });
}

/** An unknown type is of the kind that its use demands, or else a scalar, which fits inputs and outputs alike. */
function standInsFor(definitions: readonly DefinitionNode[]): TypeDefinitionNode[] {
  const known = definedNames(definitions);
  for (const { name } of [...specifiedScalarTypes, ...introspectionTypes]) known.add(name);

  const standIns = new Map<string, TypeDefinitionNode>();
  visit(
    { kind: Kind.DOCUMENT, definitions },
    {
      enter(node) {
        if ('interfaces' in node) demand(node.interfaces, Kind.INTERFACE_TYPE_DEFINITION);
        if ('types' in node) demand(node.types, Kind.OBJECT_TYPE_DEFINITION);
        if (node.kind === Kind.OPERATION_TYPE_DEFINITION) demand([node.type], Kind.OBJECT_TYPE_DEFINITION);
        if (node.kind === Kind.NAMED_TYPE && !standIns.has(node.name.value)) {
          demand(
            [node],
            ROOT_NAMES.includes(node.name.value) ? Kind.OBJECT_TYPE_DEFINITION : Kind.SCALAR_TYPE_DEFINITION,
          );
        }
      },
    },
  );
  return [...standIns.values()];

  function demand(types: readonly NamedTypeNode[] | undefined, kind: TypeDefinitionNode['kind']): void {
    for (const { name } of types ?? []) if (!known.has(name.value)) standIns.set(name.value, { kind, name });
  }
}
