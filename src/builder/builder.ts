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

/**
 * Takes a selection on a root type, and a name for the operation.
 *
 * @inline
 */
type BuildOperation<Schema extends SchemaTypes, Root> = <const S extends object>(
  selection: Selecting<Schema, Root, S>,
  name?: string,
) => Built<Schema, Root, S>[S extends unknown ? 'document' : never];

/** As a member, so that the compiler does not work out a result before `S` is known. */
interface Built<Schema extends SchemaTypes, Root, S> {
  document: BuiltDocument<ResultOf<Schema, Root, S>, PlaceholdersOf<Schema, Root, S>>;
}

/**
 * Takes built documents by key, and a name for the joined operation.
 *
 * @inline
 */
type Combine = <Documents extends Record<string, BuiltDocument>>(
  documents: Documents,
  name?: string,
) => BuiltDocument<
  { [Key in keyof Documents]: DataOf<Documents[Key]> },
  Simplify<Intersection<VariablesOf<Documents[keyof Documents]>>>
>;

/**
 * What {@link createBuilder} returns. It writes operations from selections: plain objects with `true` or a further
 * selection for each field. Its functions need no `this`. A faulty selection throws, with the path of the first fault.
 *
 * A selection may also have these keys:
 *
 * - `$args`: the field's arguments, which are always sent as variables.
 * - `$field`: the field that this key is an alias of.
 * - `$directives`: arguments by directive, such as `{ include: { if: true } }`.
 * - `$on`: selections by type, for an interface or a union.
 * - `$spread`: a list of selections to merge in.
 * - `$nodes`: on a Relay connection, short for `pageInfo` and `edges { cursor node }`.
 * - `$transform`: on a scalar, a function of its value.
 */
export interface Builder<in out Schema extends SchemaTypes> {
  /** Builds a query from a selection and an optional name. The type of its result is exactly what was selected. */
  readonly query: BuildOperation<Schema, Schema['query']>;
  /** Builds a mutation, as `query` builds a query. */
  readonly mutation: BuildOperation<Schema, Schema['mutation']>;
  /** Builds a subscription, for `makeSubscription`, as `query` builds a query. */
  readonly subscription: BuildOperation<Schema, Schema['subscription']>;
  /**
   * Has the compiler check a selection against a type, to use again: for a field, or in `$spread`, `$on` or `$nodes`.
   */
  readonly fragment: <Type extends TypeName<Schema>, const S extends object>(
    type: Type,
    selection: Selecting<Schema, Type, S>,
  ) => S;
  /** The fragments that an SDL constant defines, as selections, by name. */
  readonly fragments: FragmentsOf<Schema>;
  /** Gives a selection with more fields, each worked out by a function from every object that arrives. */
  readonly compute: <
    Type extends TypeName<Schema>,
    const S extends object,
    Computed extends Record<string, (value: Untransformed<Schema, Type, S>) => unknown>,
  >(
    type: Type,
    selection: Selecting<Schema, Type, S>,
    computed: Computed,
  ) => S & {
    /** The functions that work out the added fields. */
    readonly $computed: Computed;
  };
  /** Gives a selection in whose result each object is replaced by what `transform` makes of it. */
  readonly transform: <Type extends TypeName<Schema>, const S extends object, Result>(
    type: Type,
    selection: Selecting<Schema, Type, S>,
    transform: (
      value: S extends { readonly $transform: (value: never) => infer Earlier }
        ? Earlier
        : Untransformed<Schema, Type, S>,
    ) => Result,
  ) => Omit<S, '$transform'> & {
    /** The function that replaces each object. */
    readonly $transform: (value: never) => Result;
  };
  /** Joins several queries, or several mutations, into one request. The result has each one's data under its key. */
  readonly combine: Combine;
}

/**
 * The caller may say what `Data` and `Vars` are. Nothing checks that.
 *
 * @inline
 */
type BuildUntypedOperation = <Data = Record<string, unknown>, Vars = Variables>(
  selection: object,
  name?: string,
) => BuiltDocument<Data, Vars>;

/** A builder that knows no schema, not even as types. Each argument states its type, with {@link typed}. */
export interface UntypedBuilder {
  /** Builds a query from a selection and an optional name. You may name its types, but nothing checks them. */
  readonly query: BuildUntypedOperation;
  /** Builds a mutation, as `query` builds a query. */
  readonly mutation: BuildUntypedOperation;
  /** Builds a subscription, for `makeSubscription`, as `query` builds a query. */
  readonly subscription: BuildUntypedOperation;
  /** Gives a selection to use again: for a field, or in `$spread`, `$on` or `$nodes`. */
  readonly fragment: <const S extends object>(type: string, selection: S) => S;
  /** Is empty, since there is no SDL to take fragments from. */
  readonly fragments: Readonly<Record<string, object>>;
  /** Gives a selection with more fields, each worked out by a function from every object that arrives. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- it takes the type that the functions declare
  readonly compute: <Value = Record<string, unknown>>(
    type: string,
    selection: object,
    computed: Record<string, (value: Value) => unknown>,
  ) => object;
  /** Gives a selection in whose result each object is replaced by what `transform` makes of it. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- it takes the type that the function declares
  readonly transform: <Value = Record<string, unknown>>(
    type: string,
    selection: object,
    transform: (value: Value) => unknown,
  ) => object;
  /** Joins several queries, or several mutations, into one request. The result has each one's data under its key. */
  readonly combine: Combine;
}
