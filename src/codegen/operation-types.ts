import { Kind, type DocumentNode, type GraphQLSchema } from 'graphql';
import { asksForParts } from '../operation/asks-for-parts.js';
import { readScalars, type Codec, type PluginConfig } from './config.js';
import { importedNames } from './declared-names.js';
import { selectionsSoFar, withoutDefer } from './deferred-fields.js';
import type { GeneratedOperation, Operations } from './operations.js';
import { passedOptions, type PassedOptions } from './passed-options.js';
import { checkTypeNames, typeNamesOf, writeMissingEnumNames, writePlainNames, type TypeNames } from './type-names.js';

// Not `ReturnType`, which an enum of the schema could hide.
const VALUE = 'type $Value<Decode> = Decode extends (wire: never) => infer Value ? Value : never;';

const NO_DEFINITIONS: DocumentNode = { kind: Kind.DOCUMENT, definitions: [] };

export interface TypedOperation extends GeneratedOperation, TypeNames {
  /** Present if it defers fields: `data`, with those optional. */
  readonly dataSoFar?: string;
}

export interface OperationTypes {
  readonly imports: readonly string[];
  readonly content: string;
  readonly operations: readonly TypedOperation[];
}

interface Settings {
  readonly codecs: ReadonlyMap<string, Codec>;
  readonly config: PluginConfig;
  readonly outputFile: string;
}

function optionsFor(schema: GraphQLSchema, { fragments }: Operations, { codecs, config }: Settings): PassedOptions {
  const given = passedOptions(config);
  const fromCodecs = [...codecs.keys()].map((scalar) => [scalar, `$Value<typeof $codec${scalar}.decode>`] as const);
  return {
    useTypeImports: true,
    defaultScalarType: 'unknown',
    ...given,
    namingConvention: given.namingConvention ?? 'keep',
    scalars: codecs.size ? { ...readScalars(config, schema), ...Object.fromEntries(fromCodecs) } : config.scalars,
    // As they are sent: `addIdentity` may have added fields.
    externalFragments: given.externalFragments?.map((lent) => ({
      ...lent,
      node: withoutDefer(fragments.get(lent.name) ?? lent.node),
    })),
    // The methods cannot do without.
    generateOperationTypes: true,
  };
}

/** An enum from `enumValues` is a value that the file exports, which our default of `useTypeImports` must not hide. */
function importEnumsAsValues(imports: readonly string[], content: string): string[] {
  const uses = [...imports, content].join('\n').matchAll(/^(?:export \{|import \w+ =) (\w+)/gm);
  const values = new Set([...uses].map(([, name]) => name));
  return imports.map((statement) =>
    importedNames([statement]).some((name) => values.has(name))
      ? statement.replace(/^import type /, 'import ')
      : statement,
  );
}

/** An operation that is never sent, whose type is that of a result while its deferred fields are still to come. */
function operationSoFar(operation: GeneratedOperation, { fragments }: Operations): GeneratedOperation | undefined {
  const selectionSet = asksForParts(operation.prepared) ? selectionsSoFar(operation.node, fragments) : undefined;
  if (!selectionSet) return undefined;
  const name = `$${operation.name}SoFar`;
  const node = {
    ...operation.node,
    name: { kind: Kind.NAME, value: name } as const,
    variableDefinitions: [],
    selectionSet,
  };
  return { ...operation, name, node };
}

/** The types of results, variables, fragments, inputs and enums, as GraphQL Codegen's own plugin writes them. */
export async function writeOperationTypes(
  schema: GraphQLSchema,
  operations: Operations,
  settings: Settings,
): Promise<OperationTypes> {
  const { plugin, TypeScriptDocumentsVisitor } = await import('@graphql-codegen/typescript-operations').catch(
    (cause: unknown) => {
      throw new Error(
        'graphql-keel/codegen needs @graphql-codegen/typescript-operations. Install it as a dev dependency.',
        { cause },
      );
    },
  );
  const { outputFile } = settings;
  const options = optionsFor(schema, operations, settings);
  const typedElsewhere = new Set(options.externalFragments?.map(({ name }) => name));
  const soFar = operations.list.map((operation) => operationSoFar(operation, operations));
  const definitions = [
    ...[...operations.fragments.values()].filter(({ name }) => !typedElsewhere.has(name.value)),
    ...[...operations.list, ...soFar].flatMap((operation) => operation?.node ?? []),
  ].map(withoutDefer);
  const output = await plugin(schema, [{ document: { kind: Kind.DOCUMENT, definitions } }], options, { outputFile });
  checkTypeNames(output.content);

  const namer = new TypeScriptDocumentsVisitor(schema, options, NO_DEFINITIONS, NO_DEFINITIONS, outputFile);
  const imports = output.prepend?.flatMap((line) => (line ? [line] : [])) ?? [];
  const usesOurDefault = passedOptions(settings.config).useTypeImports === undefined;
  return {
    imports: usesOurDefault ? importEnumsAsValues(imports, output.content) : imports,
    content: [
      ...(output.content.includes('$Value<') ? [VALUE] : []),
      output.content,
      ...writeMissingEnumNames(output.content, schema, namer),
      ...writePlainNames(output.content, { schema, operations, namer }),
    ].join('\n'),
    operations: operations.list.map((operation, index) => {
      const partial = soFar[index];
      return {
        ...operation,
        ...typeNamesOf(operation, namer),
        dataSoFar: partial ? typeNamesOf(partial, namer).data : undefined,
      };
    }),
  };
}
