import {
  isEnumType,
  isInputObjectType,
  isObjectType,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  visit,
  type ASTNode,
  type GraphQLSchema,
  type DefinitionNode,
} from 'graphql';
import type { PluginConfig } from '../../codegen/config.js';
import { readOperations, type Operations } from '../../codegen/operations.js';
import { writeSdk } from '../../codegen/write-sdk.js';
import { parseFiles } from '../../schema/from-sdl.js';
import type { TextFile } from '../../schema/source.js';
import { buildDefinitions } from '../input/load-schema.js';
import { freeName, upperFirst } from '../operations/free-name.js';

export const OUTPUT_FILE = 'src/generated/sdk.ts';

const KEYWORDS = `abstract any arguments as asserts await bigint boolean break case catch class const continue debugger default
  delete do else enum eval export extends false finally for function if implements import in infer instanceof interface
  intrinsic keyof let never new null number object package private protected public readonly return static string super
  switch symbol this throw true try typeof undefined unique unknown var void while with yield`;
const USED_IN_GENERATED_CODE = `Array ReadonlyArray Record Exact Incremental globalThis GeneratedClient GeneratedSubscriptionClient`;

export interface Sources {
  readonly schema: GraphQLSchema;
  readonly schemaFiles: readonly TextFile[];
  readonly definitions: readonly DefinitionNode[];
}

/** Another name for each type whose own cannot be used in the generated file. */
function newTypeNames(schema: GraphQLSchema, { list, fragments }: Operations): Map<string, string> {
  const results = list.map(({ name, node }) => name + upperFirst(node.operation));
  const taken = new Set([
    ...`${KEYWORDS} ${USED_IN_GENERATED_CODE}`.split(/\s+/),
    ...results.flatMap((name) => [name, `${name}Variables`]),
    ...[...fragments.keys()].map((name) => `${name}Fragment`),
  ]);
  const isDeclared = (type: unknown): boolean => isEnumType(type) || isInputObjectType(type);
  // GraphQL Codegen looks types up in plain objects, where it finds a `constructor` that is not the schema's.
  const isInherited = (name: string): boolean => name in Object.prototype;
  return new Map(
    Object.values(schema.getTypeMap())
      .filter((type) => isInherited(type.name) || (isDeclared(type) && taken.has(type.name)))
      .map(({ name }) => [name, freeName([`${name}_`], (other) => Boolean(schema.getType(other)))]),
  );
}

function renameTypes<Node extends ASTNode>(root: Node, newNames: ReadonlyMap<string, string>): Node {
  return visit(root, {
    leave(node) {
      const namesType = node.kind === Kind.NAMED_TYPE || isTypeDefinitionNode(node) || isTypeExtensionNode(node);
      if (!namesType || !newNames.has(node.name.value)) return undefined;
      return { ...node, name: { ...node.name, value: newNames.get(node.name.value) } };
    },
  });
}

/** The plugin's SDK. Where the plugin would stop at a type's name, which a team cannot change, this gives it another. */
export async function writeCode({ schema, schemaFiles, definitions }: Sources, config: PluginConfig): Promise<string> {
  const operations = readOperations(schema, [{ document: { kind: Kind.DOCUMENT, definitions } }], config);
  const newNames = newTypeNames(schema, operations);
  const output = { config, outputFile: OUTPUT_FILE };
  if (!newNames.size) return writeSdk(schema, operations, output);

  // The text that is sent has been prepared by now, with the server's names.
  const list = operations.list.map((operation) => ({ ...operation, node: renameTypes(operation.node, newNames) }));
  const renamed = buildDefinitions(parseFiles(schemaFiles).map((node) => renameTypes(node, newNames)));
  const fragments = new Map([...operations.fragments].map(([name, node]) => [name, renameTypes(node, newNames)]));
  const code = await writeSdk(renamed, { ...operations, list, fragments }, output);
  // An object's name shows only as the value of `__typename`, which stays the server's.
  return [...newNames]
    .filter(([name]) => isObjectType(schema.getType(name)))
    .reduce((restored, [name, newName]) => restored.replaceAll(`'${newName}'`, `'${name}'`), code);
}
