import type {
  Base,
  FieldName,
  FieldsOf,
  Get,
  Intersection,
  Keys,
  LeafOutput,
  Possible,
  ReferenceOf,
  SchemaTypes,
  Simplify,
  Wrap,
} from './schema.js';

type PageInfoKey = 'hasNextPage' | 'hasPreviousPage' | 'startCursor' | 'endCursor';

/**
 * A selection together with what it spreads and what is added to it. Intersecting selections merges them at every
 * depth, which intersecting their results would not do for lists.
 */
export type Merged<Schema extends SchemaTypes, Type, S> = (S extends { readonly $spread: infer List }
  ? Spread<Schema, Type, List> & Selected<S>
  : S) &
  (S extends { readonly $nodes: infer Node }
    ? {
        pageInfo: Record<PageInfoKey & keyof FieldsOf<Schema, Base<ReferenceOf<Schema, Type, 'pageInfo'>>>, true>;
        edges: { cursor: true; node: Node };
      }
    : unknown) &
  AddedId<Schema, Type, S>;

type AddedId<Schema extends SchemaTypes, Type, S> = Type extends Schema['query']
  ? unknown
  : Type extends Schema['nodes']
    ? 'id' extends keyof S
      ? unknown
      : { id: true }
    : unknown;

/** Without the fields that are left out, which another part may yet select. */
type Selected<S> = { [Key in keyof S as S[Key] extends false | undefined ? never : Key]: S[Key] };

/** A part that may or may not be in the list makes this a union. */
type Spread<Schema extends SchemaTypes, Type, List> = List extends readonly [infer First, ...infer Rest]
  ? Part<Schema, Type, First> & Spread<Schema, Type, Rest>
  : List extends readonly [...infer Rest, infer Last]
    ? Spread<Schema, Type, Rest> & Part<Schema, Type, Last>
    : Part<Schema, Type, Get<List, number> | undefined>;

type Part<Schema extends SchemaTypes, Type, S> = S extends object ? Fragment<Schema, Type, Selected<S>> : object;

interface Conditional {
  readonly $directives: { readonly include: unknown } | { readonly skip: unknown };
}

/** A spread or a branch. One that is deferred counts in full, as it does in the result that a call resolves with. */
type Fragment<Schema extends SchemaTypes, Type, S> = S extends Conditional
  ? MaybeAbsent<Merged<Schema, Type, S>>
  : Merged<Schema, Type, S>;

type MaybeAbsent<S> = {
  [Key in keyof S]: Key extends '$on'
    ? { [Name in keyof S[Key]]: S[Key][Name] & Conditional }
    : Key extends '$computed'
      ? { [Name in keyof S[Key]]: (value: never) => ReturnOf<S[Key][Name]> | undefined }
      : Key extends '$transform'
        ? (value: never) => unknown
        : Key extends `$${string}`
          ? unknown
          : S[Key] | undefined;
};

type ReturnOf<Fn> = Fn extends (value: never) => infer Value ? Value : never;

/** A merged selection together with the branches that apply to one object type. */
type Narrowed<Schema extends SchemaTypes, Concrete, S> = S extends { readonly $on: infer On }
  ? Intersection<
      {
        [Name in keyof On]: Concrete extends Possible<Schema, Name>
          ? Narrowed<Schema, Concrete, Fragment<Schema, Name, On[Name]>>
          : never;
      }[keyof On]
    > &
      S
  : S;

type Optionality<S> = [S] extends [false | undefined]
  ? 'absent'
  : false extends S
    ? 'optional'
    : undefined extends S
      ? 'optional'
      : S extends Conditional
        ? 'optional'
        : 'present';

type ComputedKeys<S> = S extends { readonly $computed: infer Computed } ? keyof Computed : never;

type KeysThatAre<S, Wanted> = keyof {
  [
    Key in keyof S as Key extends `$${string}` | ComputedKeys<S>
      ? never
      : Optionality<S[Key]> extends Wanted
        ? Key
        : never
  ]: 0;
} &
  keyof S;

type FieldResult<Schema extends SchemaTypes, Type, Names, Field, S> = Field extends '__typename'
  ? Names
  : ValueResult<Schema, ReferenceOf<Schema, Type, Field>, S>;

type ValueResult<Schema extends SchemaTypes, Reference, S> =
  Base<Reference> extends Keys<Schema['objects']>
    ? Wrap<Reference, ResultOf<Schema, Base<Reference>, Exclude<S, false | undefined>>>
    : S extends { readonly $transform: (value: never) => infer Result }
      ? Reference extends `${string}!`
        ? Result
        : Result | null
      : Wrap<Reference, LeafOutput<Schema, Base<Reference>>>;

/** `Names` is what `__typename` can be. */
type ObjectResult<Schema extends SchemaTypes, Type, Names, S> = Simplify<
  { [Key in KeysThatAre<S, 'present'>]: FieldResult<Schema, Type, Names, FieldName<Key, S[Key]>, S[Key]> } & {
    [Key in KeysThatAre<S, 'optional'>]?: FieldResult<Schema, Type, Names, FieldName<Key, S[Key]>, S[Key]>;
  } & (S extends { readonly $computed: infer Computed }
      ? { -readonly [Key in keyof Computed]: ReturnOf<Computed[Key]> }
      : unknown)
>;

type Finished<Schema extends SchemaTypes, Type, Names, S, Transformed> = [Transformed, S] extends [
  true,
  { readonly $transform: (value: never) => infer Result },
]
  ? Result
  : ObjectResult<Schema, Type, Names, S>;

/** One member for each object type that has a branch, and one for all the rest, however many they are. */
type Branches<Schema extends SchemaTypes, Type, S, Transformed, Named, Rest = Exclude<Possible<Schema, Type>, Named>> =
  | (Named extends unknown ? Finished<Schema, Named, Named, Narrowed<Schema, Named, S>, Transformed> : never)
  | ([Rest] extends [never] ? never : Finished<Schema, Type, Rest, S, Transformed>);

type Resolved<Schema extends SchemaTypes, Type, S, Transformed> = S extends { readonly $on: infer On }
  ? Branches<
      Schema,
      Type,
      S & (Type extends Keys<Schema['possibleTypes']> ? { __typename: true } : unknown),
      Transformed,
      Extract<Possible<Schema, Type>, Possible<Schema, keyof On>>
    >
  : Finished<Schema, Type, Possible<Schema, Type>, S, Transformed>;

/** The usual selection: nothing to merge, narrow or compute, and no field that may be absent. */
type Plain<S> = Required<S> & WithoutParts & Readonly<Record<string, true | string | PlainField>>;

interface WithoutParts {
  readonly $spread?: never;
  readonly $nodes?: never;
  readonly $on?: never;
  readonly $computed?: never;
  readonly $transform?: never;
}

interface PlainField {
  readonly $directives?: undefined;
  readonly [key: string]: unknown;
}

type PlainResult<Schema extends SchemaTypes, Type, S> = {
  [Key in Exclude<keyof S, `$${string}`>]: FieldResult<
    Schema,
    Type,
    Possible<Schema, Type>,
    FieldName<Key, S[Key]>,
    S[Key]
  >;
} & {};

/** The type of the result of the selection `S` on the schema's type `Type`. It has exactly what was selected. */
export type ResultOf<Schema extends SchemaTypes, Type, S> =
  S extends Plain<S>
    ? PlainResult<Schema, Type, S & AddedId<Schema, Type, S>>
    : Resolved<Schema, Type, Merged<Schema, Type, S>, true>;

/** The same before any transform of the object itself, as computed fields and transforms see it. */
export type Untransformed<Schema extends SchemaTypes, Type, S> = Resolved<Schema, Type, Merged<Schema, Type, S>, false>;
