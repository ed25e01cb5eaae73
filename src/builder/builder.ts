import type { DataOf, Variables, VariablesOf } from '../operation/document.js';
import type { Checked } from './types/checked.js';
import type { PlaceholdersOf } from './types/placeholders.js';
import type { ResultOf, Untransformed } from './types/result.js';
import type { FragmentsOf, Intersection, SchemaTypes, Simplify } from './types/schema.js';
import type { BuiltDocument } from './write-operation.js';

type TypeName<Schema extends SchemaTypes> = keyof Schema['objects'] & string;

/**
 * A selection that has to fit a type. `S` is inferred from the first half, and the second checks it. Under another name,
 * the compiler neither infers from the check nor works on it before `S` is known.
 */
type Selecting<Schema extends SchemaTypes, Type, S> = S &
  ([S] extends [infer Written] ? Checked<Schema, Type, Written> : never);

type BuildOperation<Schema extends SchemaTypes, Root> = <const S extends object>(
  selection: Selecting<Schema, Root, S>,
  name?: string,
) => Built<Schema, Root, S>[S extends unknown ? 'document' : never];

/** As a member, so that the compiler does not work out a result before `S` is known. */
interface Built<Schema extends SchemaTypes, Root, S> {
  document: BuiltDocument<ResultOf<Schema, Root, S>, PlaceholdersOf<Schema, Root, S>>;
}

type Combine = <Documents extends Record<string, BuiltDocument>>(
  documents: Documents,
  name?: string,
) => BuiltDocument<
  { [Key in keyof Documents]: DataOf<Documents[Key]> },
  Simplify<Intersection<VariablesOf<Documents[keyof Documents]>>>
>;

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
  /** The fragments that an SDL constant defines, as selections. */
  readonly fragments: FragmentsOf<Schema>;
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
  readonly combine: Combine;
}

/** The caller may say what `Data` and `Vars` are. Nothing checks that. */
type BuildUntypedOperation = <Data = Record<string, unknown>, Vars = Variables>(
  selection: object,
  name?: string,
) => BuiltDocument<Data, Vars>;

/** A builder that knows no schema, not even as types. Its functions are those of `Builder`. */
export interface UntypedBuilder {
  readonly query: BuildUntypedOperation;
  readonly mutation: BuildUntypedOperation;
  readonly subscription: BuildUntypedOperation;
  readonly fragment: <const S extends object>(type: string, selection: S) => S;
  readonly fragments: Readonly<Record<string, object>>;
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- it takes the type that the functions declare
  readonly compute: <Value = Record<string, unknown>>(
    type: string,
    selection: object,
    computed: Record<string, (value: Value) => unknown>,
  ) => object;
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- it takes the type that the function declares
  readonly transform: <Value = Record<string, unknown>>(
    type: string,
    selection: object,
    transform: (value: Value) => unknown,
  ) => object;
  readonly combine: Combine;
}
