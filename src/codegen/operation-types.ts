import { Kind, type GraphQLSchema } from 'graphql';
import type { Codec, PluginConfig } from './config.js';
import type { GeneratedOperation, Operations } from './operations.js';

// Not `ReturnType`, which an enum of the schema could hide.
const VALUE = 'type $Value<Decode> = Decode extends (wire: never) => infer Value ? Value : never;';

/** An operation with the names of its two types. */
export interface TypedOperation extends GeneratedOperation {
  readonly data: string;
  readonly variables: string;
}

export interface OperationTypes {
  readonly imports: readonly string[];
  readonly content: string;
  readonly operations: readonly TypedOperation[];
}

function withTypeNames(operation: GeneratedOperation): TypedOperation {
  const data = operation.name + operation.node.operation.replace(/^./, (first) => first.toUpperCase());
  return { ...operation, data, variables: `${data}Variables` };
}

/** An input or an enum keeps its name from the schema, which may be an operation's too, or one that the types need. */
function checkTypeNames(content: string): void {
  const seen = new Set(['Array', 'ReadonlyArray', 'object', 'string', 'number', 'boolean', 'any', 'unknown', 'never']);
  for (const [, name = ''] of content.matchAll(/^(?:export )?(?:type|enum|interface) (\w+)/gm)) {
    if (seen.has(name)) {
      throw new Error(
        `Two generated types would be named ${name}. Rename the operation or fragment, or the schema's type.`,
      );
    }
    seen.add(name);
  }
}

/** The types of results, variables, fragments, inputs and enums, as GraphQL Codegen's own plugin writes them. */
export async function writeOperationTypes(
  schema: GraphQLSchema,
  { list, fragments }: Operations,
  { codecs, config }: { codecs: ReadonlyMap<string, Codec>; config: PluginConfig },
): Promise<OperationTypes> {
  const { plugin } = await import('@graphql-codegen/typescript-operations').catch((cause: unknown) => {
    throw new Error(
      'graphql-keel/codegen needs @graphql-codegen/typescript-operations. Install it as a dev dependency.',
      { cause },
    );
  });
  const fromCodecs = [...codecs.keys()].map((scalar) => [scalar, `$Value<typeof $codec${scalar}.decode>`] as const);
  const output = await plugin(
    schema,
    [{ document: { kind: Kind.DOCUMENT, definitions: [...fragments.values(), ...list.map(({ node }) => node)] } }],
    {
      useTypeImports: true,
      defaultScalarType: 'unknown',
      ...config,
      scalars: { ...config.scalars, ...Object.fromEntries(fromCodecs) },
      // The rest of the file refers to these types by name.
      namingConvention: 'keep',
      typesPrefix: '',
      typesSuffix: '',
      operationResultSuffix: '',
      omitOperationSuffix: false,
      dedupeOperationSuffix: false,
    },
    { outputFile: '' },
  );
  checkTypeNames(output.content);
  const content = output.content.includes('$Value<') ? `${VALUE}\n${output.content}` : output.content;
  return {
    imports: output.prepend?.flatMap((line) => (line ? [line] : [])) ?? [],
    content,
    operations: list.map(withTypeNames),
  };
}
