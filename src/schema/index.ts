/**
 * {@link describeSchema} turns SDL or introspection into plain data, for your own generators and checks.
 *
 * @module graphql-keel/schema
 */

export { describeSchema, type DescribeSchemaOptions } from './describe-schema.js';
export type {
  AppliedDirective,
  Described,
  DirectiveDescription,
  EnumValueDescription,
  FieldDescription,
  InputValueDescription,
  JsonValue,
  SchemaDescription,
  TypeDescription,
  TypeReference,
} from './description.js';
export { SchemaError, type SchemaProblem } from './schema-error.js';
export type { SchemaFile, SchemaSource } from './source.js';
