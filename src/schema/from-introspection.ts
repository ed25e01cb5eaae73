import { buildClientSchema, type GraphQLSchema, type IntrospectionInputValue, type IntrospectionQuery } from 'graphql';
import { SchemaError, toProblem } from './schema-error.js';
import { schemaProblems } from './schema-problems.js';

/** A schema, with each default as the server printed it, by `Type.field`, `Type.field.argument` or `@name.argument`. */
export interface Introspected {
  readonly schema: GraphQLSchema;
  readonly defaults: ReadonlyMap<string, string>;
}

export function beginsLikeJson(text: string): boolean {
  return /^\s*\{\s*["}]/.test(text);
}

export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new SchemaError([
      { file, message: `This begins like introspection JSON, but is not JSON: ${(error as Error).message}` },
    ]);
  }
}

/** graphql-js cannot print a default back if it is an object for a custom scalar, so the text is kept. */
function readDefaults({ __schema }: IntrospectionQuery): Map<string, string> {
  const defaults = new Map<string, string>();
  const add = (owner: string, values: readonly IntrospectionInputValue[] = []): void => {
    for (const { name, defaultValue } of values) {
      if (defaultValue != null) defaults.set(`${owner}.${name}`, defaultValue);
    }
  };
  for (const type of __schema.types) {
    if (type.kind === 'INPUT_OBJECT') add(type.name, type.inputFields);
    if (type.kind === 'OBJECT' || type.kind === 'INTERFACE') {
      for (const { name, args } of type.fields) add(`${type.name}.${name}`, args);
    }
  }
  for (const { name, args } of __schema.directives ?? []) add(`@${name}`, args);
  return defaults;
}

export function schemaFromIntrospection(json: unknown, file?: string): Introspected {
  const { data, errors } = json as { data?: unknown; errors?: { message?: string }[] };
  const introspection = (data ?? json) as IntrospectionQuery;
  if (!introspection.__schema) {
    const answer = errors?.[0]?.message;
    throw new SchemaError([
      { file, message: `There is no __schema in this JSON.${answer ? ` The server said: ${answer}` : ''}` },
    ]);
  }
  let schema: GraphQLSchema;
  try {
    schema = buildClientSchema(introspection);
  } catch (error) {
    throw new SchemaError([{ file, message: (error as Error).message }]);
  }
  const problems = schemaProblems(schema).map((error) => ({ ...toProblem(error), file }));
  if (problems.length) throw new SchemaError(problems);
  return { schema, defaults: readDefaults(introspection) };
}
