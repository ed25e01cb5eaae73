import { DEFAULT_DEPRECATION_REASON } from 'graphql';
import { describeParts } from './describe-parts.js';
import type { SchemaDescription } from './description.js';
import { parseJson, schemaFromIntrospection } from './from-introspection.js';
import { schemaFromSdl } from './from-sdl.js';
import { readFile, type SchemaFile, type SchemaSource } from './source.js';

export interface DescribeSchemaOptions {
  /** Accepts directives that are used but never declared, as vendors' often are. Default: `false`. */
  lenient?: boolean;
}

function describeIntrospection(json: unknown, file?: string): SchemaDescription {
  const { schema, defaults } = schemaFromIntrospection(json, file);
  return describeParts(schema, defaults);
}

/** Validates a schema and returns everything in it as plain, JSON-safe data. Throws `SchemaError` if it is not valid. */
export function describeSchema(
  source: SchemaSource,
  { lenient = false }: DescribeSchemaOptions = {},
): SchemaDescription {
  if (typeof source === 'object' && source && ('__schema' in source || 'data' in source || 'errors' in source))
    return describeIntrospection(source);

  const files = Array.isArray(source)
    ? (source as SchemaFile[]).map((file, index) => readFile(file, `file ${index + 1}`))
    : [readFile(source as SchemaFile, 'schema')];
  const [only, another] = files;
  if (only && !another && /^\s*\{\s*["}]/.test(only.text))
    return describeIntrospection(parseJson(only.text, only.name), only.name);
  return describeParts(
    schemaFromSdl(files, { lenient }),
    new Map([['@deprecated.reason', JSON.stringify(DEFAULT_DEPRECATION_REASON)]]),
  );
}
