import type { GraphQLSchema } from 'graphql';
import type { PluginConfig } from './config.js';
import type { DocumentFile } from './definitions.js';
import { readOperations } from './operations.js';
import { writeBundle } from './write-bundle.js';
import { manifestOf, possibleTypesOf, writeData } from './write-data.js';
import { writeSdk } from './write-sdk.js';

/** What GraphQL Codegen passes to a plugin. */
type PluginCall = [
  schema: GraphQLSchema,
  documents: readonly DocumentFile[],
  config?: PluginConfig,
  info?: { readonly outputFile?: string },
];

/**
 * The GraphQL Codegen plugin. Codegen calls it, once you list `graphql-keel/codegen` under `plugins` in `codegen.yml`.
 */
export async function plugin(...call: PluginCall): Promise<string> {
  const [schema, documents, config = {}, info] = call;
  switch (config.emit ?? 'sdk') {
    case 'sdk':
      return writeSdk(schema, readOperations(schema, documents, config), {
        config,
        outputFile: info?.outputFile ?? '',
      });
    case 'manifest':
      return writeData('manifest', manifestOf(readOperations(schema, documents, config)), info?.outputFile);
    case 'possibleTypes':
      return writeData('possibleTypes', possibleTypesOf(schema), info?.outputFile);
    case 'bundle':
      return writeBundle(schema, config);
    default:
      throw new TypeError(
        `The plugin cannot emit "${String(config.emit)}". Set emit to sdk, manifest, possibleTypes or bundle.`,
      );
  }
}
