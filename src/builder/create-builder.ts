import type { OperationKind } from '../operation/document.js';
import { copyPlain } from '../runtime/copy-plain.js';
import type { Builder, UntypedBuilder } from './builder.js';
import type { CodecTable } from './codecs.js';
import { combine } from './combine.js';
import type { TypeBundle } from './read-bundle.js';
import { checkSource, readSchema } from './read-schema.js';
import type { Schema as RuntimeSchema } from './schema-model.js';
import { fragmentsOf } from './sdl-fragments.js';
import type { Selection } from './selection.js';
import type { ConstantSdl, InferSchema, SdlOf } from './types/infer-schema.js';
import type { CodecsOf, SchemaTypes, TypesOnly } from './types/schema.js';
import { writeOperation, type BuiltDocument } from './write-operation.js';

/** The options of {@link createBuilder}. */
export interface BuilderOptions<Codecs = CodecTable> {
  /**
   * Converts custom scalars, by name: `decode` for results, and `encode` for arguments and variables. Neither is given
   * `null`, and a throw from `decode` rejects the call.
   *
   * @defaultValue Those of the bundle, if it has any.
   */
  readonly codecs?: Codecs;
}

/** Makes a builder with no schema and no types. Each argument states its type, with {@link typed}. */
export function createBuilder(): UntypedBuilder;
/**
 * Makes a builder that the compiler checks, and that ships no schema. Each argument states its type, with
 * {@link typed}.
 */
export function createBuilder<Schema extends SchemaTypes>(): Builder<TypesOnly<Schema>>;
/**
 * Makes a builder whose types the compiler infers from an SDL string constant.
 *
 * @example
 * ```ts
 * import { createBuilder } from 'graphql-keel/builder';
 *
 * const library = createBuilder('type Query { books: [Book!]! } type Book { title: String! }');
 * const { books } = await api.request(library.query({ books: { title: true } }));
 * ```
 */
export function createBuilder<const Sdl extends string, Codecs extends object = object>(
  typeDefs: Sdl & ConstantSdl<Sdl>,
  options?: BuilderOptions<Codecs & CodecTable>,
): Builder<InferSchema<Sdl, Codecs>>;
/**
 * Makes a builder from the `Schema` and `typeBundle` that the plugin's `emit: bundle` writes, or from an
 * {@link InferSchema} and its SDL.
 *
 * @example
 * ```ts
 * import { createBuilder } from 'graphql-keel/builder';
 * import { typeBundle, type Schema } from './generated/bundle.js';
 *
 * const shop = createBuilder<Schema>(typeBundle);
 * const { products } = await api.request(shop.query({ products: { $args: { first: 2 }, $nodes: { title: true } } }));
 * ```
 */
export function createBuilder<Schema extends SchemaTypes>(
  source: TypeBundle | SdlOf<Schema>,
  options?: BuilderOptions<CodecsOf<Schema>>,
): Builder<Schema>;
export function createBuilder(...args: [source?: unknown, options?: BuilderOptions<object>]): unknown {
  const [source, options] = args as [TypeBundle | string | undefined, BuilderOptions?];
  // By the count, because an import that failed gives `undefined`.
  if (args.length > 0) checkSource(source);
  let schemaIfRead: RuntimeSchema | undefined;
  let fragmentsIfRead: object | undefined;

  // On first use, so that importing an SDK costs nothing.
  function schemaIfAny(): RuntimeSchema | undefined {
    if (source !== undefined) schemaIfRead ??= readSchema(source, options?.codecs);
    return schemaIfRead;
  }

  function builderOf(kind: OperationKind): (selection: Selection, name?: string) => BuiltDocument {
    return (selection, name) => writeOperation(schemaIfAny(), { kind, name, selection: copyPlain(selection) });
  }

  return {
    query: builderOf('query'),
    mutation: builderOf('mutation'),
    subscription: builderOf('subscription'),
    fragment,
    get fragments() {
      fragmentsIfRead ??= typeof source === 'string' ? fragmentsOf(schemaIfAny(), source) : Object.freeze({});
      return fragmentsIfRead;
    },
    compute,
    transform,
    combine: (documents: Record<string, BuiltDocument>, name?: string) => combine(schemaIfAny(), documents, name),
  };
}

// In these three, the type's name is for the compiler alone.

function fragment(_type: string, selection: Selection): Selection {
  return Object.freeze({ ...selection });
}

function compute(_type: string, selection: Selection, computed: Selection['$computed']): Selection {
  // What the selection computed already moves into a spread, so it runs first and the new fields can read it.
  const $spread = [...(selection.$spread ?? []), { $computed: selection.$computed }];
  return Object.freeze({ ...selection, $spread, $computed: computed });
}

function transform(_type: string, selection: Selection, convert: (value: unknown) => unknown): Selection {
  const earlier = selection.$transform;
  return Object.freeze({ ...selection, $transform: (value: unknown) => convert(earlier ? earlier(value) : value) });
}
