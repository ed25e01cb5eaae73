import { DEFAULT_DEPRECATION_REASON } from 'graphql';
import { describeParts } from './describe-parts.js';
import type { SchemaDescription } from './description.js';
import { beginsLikeJson, parseJson, schemaFromIntrospection } from './from-introspection.js';
import { schemaFromPartialSdl } from './from-partial-sdl.js';
import { schemaFromSdl } from './from-sdl.js';
import { readFile, type SchemaFile, type SchemaSource } from './source.js';

/** The options of {@link describeSchema}. */
export interface DescribeSchemaOptions {
  /**
   * Accepts directives that are used but never declared, as vendors' often are.
   *
   * @defaultValue `false`
   */
  lenient?: boolean;
  /**
   * Describes part of a schema whose SDL is split over files: it may use types and directives that it does not define,
   * and extend types that it does not have.
   *
   * @defaultValue `false`
   */
  partial?: boolean;
}

function describeIntrospection(json: unknown, file?: string): SchemaDescription {
  const { schema, defaults } = schemaFromIntrospection(json, file);
  return describeParts(schema, defaults);
}

/**
 * Validates a schema and returns everything in it as plain, JSON-safe data. Throws a {@link SchemaError} if it is not
 * valid.
 *
 * @example
 * ```ts
 * import { describeSchema } from 'graphql-keel/schema';
 *
 * const { types } = describeSchema('type Query { hello: String }');
 * for (const type of types) if (type.kind === 'OBJECT') console.log(type.name, type.fields.length);
 * ```
 */
export function describeSchema(
  source: SchemaSource,
  { lenient = false, partial = false }: DescribeSchemaOptions = {},
): SchemaDescription {
  if (isParsedJson(source)) return describeIntrospection(source);

  const files = isList(source)
    ? source.map((file, index) => readFile(file, `file ${index + 1}`))
    : [readFile(source, 'schema')];
  const [only, another] = files;
  if (only && !another && beginsLikeJson(only.text)) {
    return describeIntrospection(parseJson(only.text, only.name), only.name);
  }

  const builtInDefaults = new Map([['@deprecated.reason', JSON.stringify(DEFAULT_DEPRECATION_REASON)]]);
  if (!partial) return describeParts(schemaFromSdl(files, { lenient }), builtInDefaults);
  const { schema, standIns } = schemaFromPartialSdl(files);
  const description = describeParts(schema, builtInDefaults);
  return { ...description, types: description.types.filter(({ name }) => !standIns.has(name)) };
}

/** A reply with only `errors` counts too, so that the error can pass on what the server said. */
function isParsedJson(source: SchemaSource): source is Exclude<SchemaSource, SchemaFile | readonly SchemaFile[]> {
  return typeof source === 'object' && source !== null && ['__schema', 'data', 'errors'].some((key) => key in source);
}

function isList(source: SchemaSource): source is readonly SchemaFile[] {
  return Array.isArray(source);
}
