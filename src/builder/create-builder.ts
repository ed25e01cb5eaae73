import type { DataOf, OperationKind, VariablesOf } from '../operation/document.js';
import { copyPlain } from '../runtime/copy-plain.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { combine } from './combine.js';
import { readBundle, type TypeBundle } from './read-bundle.js';
import { readSdl, type Types } from './read-sdl.js';
import type { Selection } from './selection.js';
import type { Checked } from './types/checked.js';
import type { InferSchema } from './types/infer-schema.js';
import type { PlaceholdersOf } from './types/placeholders.js';
import type { ResultOf, Untransformed } from './types/result.js';
import type { Intersection, SchemaTypes, Simplify } from './types/schema.js';
import { writeOperation, type BuiltDocument } from './write-operation.js';

type TypeName<Schema extends SchemaTypes> = keyof Schema['objects'] & string;

/** A selection that has to fit a type. `S` is inferred from the first half, and the second checks it. */
type Selecting<Schema extends SchemaTypes, Type, S> = S & NoInfer<Checked<Schema, Type, S>>;

type BuildOperation<Schema extends SchemaTypes, Root> = <const S extends object>(
  selection: Selecting<Schema, Root, S>,
  name?: string,
) => BuiltDocument<ResultOf<Schema, Root, S>, PlaceholdersOf<Schema, Root, S>>;

/** Its functions work detached. Building checks the selection, and throws with the path of the first fault. */
export interface Builder<in out Schema extends SchemaTypes> {
  readonly query: BuildOperation<Schema, Schema['query']>;
  readonly mutation: BuildOperation<Schema, Schema['mutation']>;
  readonly subscription: BuildOperation<Schema, Schema['subscription']>;
  /** A selection to use again: for a field, in `$spread`, in `$on` or in `$nodes`. */
  readonly fragment: <Type extends TypeName<Schema>, const S extends object>(
    type: Type,
    selection: Selecting<Schema, Type, S>,
  ) => S;
  /** The selection with more fields, worked out from each object that arrives. */
  readonly compute: <
    Type extends TypeName<Schema>,
    const S extends object,
    Computed extends Record<string, (value: Untransformed<Schema, Type, S>) => unknown>,
  >(
    type: Type,
    selection: Selecting<Schema, Type, S>,
    computed: Computed,
  ) => S & { readonly $computed: Computed };
  /** The selection with each object that arrives replaced by what `transform` makes of it. */
  readonly transform: <Type extends TypeName<Schema>, const S extends object, Result>(
    type: Type,
    selection: Selecting<Schema, Type, S>,
    transform: (
      value: S extends { readonly $transform: (value: never) => infer Earlier }
        ? Earlier
        : Untransformed<Schema, Type, S>,
    ) => Result,
  ) => Omit<S, '$transform'> & { readonly $transform: (value: never) => Result };
  /** One request for several queries, or several mutations. The result has each one's under its key. */
  readonly combine: <Documents extends Record<string, BuiltDocument>>(
    documents: Documents,
    name?: string,
  ) => BuiltDocument<
    { [Key in keyof Documents]: DataOf<Documents[Key]> },
    Simplify<Intersection<VariablesOf<Documents[keyof Documents]>>>
  >;
}

function checkSource(source: TypeBundle | string | undefined): void {
  if (typeof source === 'string' || source?.version === 1) return;
  if (typeof source?.version === 'number') {
    throw new TypeError(
      `createBuilder was given a typeBundle of version ${source.version}, and this release reads version 1. Upgrade graphql-keel, or generate the bundle again with this release.`,
    );
  }
  throw new TypeError(
    'createBuilder was given neither SDL nor a typeBundle. Pass the schema as a string, or the typeBundle that graphql-keel/codegen writes with emit: bundle.',
  );
}

/** A builder whose types are inferred from an SDL string constant. */
export function createBuilder<const Sdl extends string>(typeDefs: Sdl): Builder<InferSchema<Sdl>>;
/** A builder from a generated `Schema` and `typeBundle`, or from `InferSchema` with a scalar map and the SDL. */
export function createBuilder<Schema extends SchemaTypes>(source: TypeBundle | string): Builder<Schema>;
export function createBuilder(source: TypeBundle | string): unknown {
  checkSource(source);
  let typesIfRead: Types | undefined;

  // On first use, so that importing an SDK costs nothing.
  function readTypes(): Types {
    typesIfRead ??= typeof source === 'string' ? readSdl(source) : readBundle(source);
    return typesIfRead;
  }

  function builderOf(kind: OperationKind): (selection: Selection, name?: string) => BuiltDocument {
    return (selection, name) => writeOperation(readTypes(), { kind, name, selection: copyPlain(selection) });
  }

  return {
    query: builderOf('query'),
    mutation: builderOf('mutation'),
    subscription: builderOf('subscription'),
    fragment,
    compute,
    transform,
    combine: (documents: Record<string, BuiltDocument>, name?: string) => combine(readTypes(), documents, name),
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
