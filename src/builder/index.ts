/**
 * Writes typed operations from plain objects. Start with {@link createBuilder}.
 *
 * @module graphql-keel/builder
 */

export type { Builder, UntypedBuilder } from './builder.js';
export { createBuilder, type BuilderOptions } from './create-builder.js';
export { variable, type Placeholder } from './placeholder.js';
export type { TypeBundle } from './read-bundle.js';
export { typed, type Typed } from './typed.js';
export type { InferSchema } from './types/infer-schema.js';
export type { Resolvers } from './types/resolvers.js';
export type { ResultOf } from './types/result.js';
export type { SchemaTypes, TypesOnly } from './types/schema.js';
export type { BuiltDocument } from './write-operation.js';
export type { DataOf, VariablesOf } from '../operation/document.js';
