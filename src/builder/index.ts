export { createBuilder, type Builder } from './create-builder.js';
export { variable, type Placeholder } from './placeholder.js';
export type { TypeBundle } from './read-bundle.js';
export type { InferSchema } from './types/infer-schema.js';
export type { Resolvers } from './types/resolvers.js';
export type { ResultOf } from './types/result.js';
export type { SchemaTypes } from './types/schema.js';
export type { BuiltDocument } from './write-operation.js';
export type { DataOf, VariablesOf } from '../operation/document.js';
