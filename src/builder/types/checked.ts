import type { Placeholder } from '../placeholder.js';
import type { Typed } from '../typed.js';
import type { WireValue } from '../wire-value.js';
import type {
  Base,
  DirectiveOf,
  FieldName,
  FieldsOf,
  Get,
  Keys,
  LeafInput,
  LeafOutput,
  NodeOf,
  Possible,
  RequiredIn,
  SchemaTypes,
  Wrap,
} from './schema.js';

// These types follow what was written, not the schema. So their cost does not grow with the schema, a recursive
// input is no deeper than its value, and an unknown key is caught at any depth.

/** Nothing that is written fits this, so the compiler's complaint shows the reason. */
export interface Wrong<Reason> {
  readonly wrong: Reason;
}

/** The keys that may be written, for an editor to suggest. */
type Suggest<Known extends PropertyKey> = { readonly [Key in Known]?: unknown };

type FieldKey = '$field' | '$args' | '$directives';

type Keyword = FieldKey | '$on' | '$spread' | '$nodes' | '$computed' | '$transform';

/** What selection `S` has to be, to be valid on a type. The keys that belong to its field are checked with the field. */
export type Checked<Schema extends SchemaTypes, Type, S> = {
  readonly [Key in keyof S]: Key extends Keyword
    ? Key extends FieldKey
      ? unknown
      : CheckedKeyword<Schema, Type, Key, S[Key]>
    : CheckedField<Schema, Type, FieldName<Key, S[Key]>, S[Key]>;
} & Suggest<Keys<FieldsOf<Schema, Type>> | '__typename' | FieldKey | '$on' | '$spread' | '$nodes'>;

type CheckedKeyword<Schema extends SchemaTypes, Type, Key, Value> = Key extends '$on'
  ? {
      readonly [Name in keyof Value]: [Possible<Schema, Name> & Possible<Schema, Type>] extends [never]
        ? Wrong<'not a possible type here'>
        : CheckedPart<Schema, Name, Value[Name]>;
    }
  : Key extends '$spread'
    ? CheckedEach<Schema, Type, Value>
    : Key extends '$nodes'
      ? [NodeOf<Schema, Type>] extends [never]
        ? Wrong<'not a connection'>
        : Checked<Schema, NodeOf<Schema, Type>, Value>
      : Key extends '$computed'
        ? Readonly<Record<string, (value: never) => unknown>>
        : (value: never) => unknown;

type CheckedEach<Schema extends SchemaTypes, Type, List> = readonly unknown[] & {
  readonly [Index in keyof List]: CheckedPart<Schema, Type, List[Index]> | false | undefined;
};

type CheckedPart<Schema extends SchemaTypes, Type, S> = S extends object
  ? Checked<Schema, Type, S> & { readonly [Key in '$field' | '$args']?: Wrong<'goes on a field'> } & CheckedDirectives<
        Schema,
        S,
        'stream'
      >
  : never;

type CheckedField<Schema extends SchemaTypes, Type, Field, S> = Field extends '__typename'
  ? boolean | object
  : Get<FieldsOf<Schema, Type>, Field, false> extends [infer Reference, infer Arguments]
    ? S extends false | undefined
      ? S
      : CheckedValue<Schema, Reference, S> & CheckedCall<Schema, Arguments, S>
    : Wrong<`not a field of ${Type & string}`>;

type CheckedValue<Schema extends SchemaTypes, Reference, S> =
  Base<Reference> extends Keys<Schema['objects']>
    ? S extends object
      ? Checked<Schema, Base<Reference>, S>
      : Wrong<'needs a selection'>
    : S extends object
      ? {
          readonly [Key in keyof S]: Key extends FieldKey
            ? unknown
            : Key extends '$transform'
              ? (value: NonNullable<Wrap<Reference, LeafOutput<Schema, Base<Reference>>>>) => unknown
              : Wrong<'a scalar has no fields'>;
        }
      : boolean;

/** A field's arguments and directives. */
type CheckedCall<Schema extends SchemaTypes, Arguments, S> = (S extends { readonly $args: infer Given }
  ? {
      readonly $args: Given extends undefined
        ? [RequiredIn<Arguments>] extends [never]
          ? undefined
          : Wrong<'required'>
        : CheckedMembers<Schema, Arguments, Given, NeedsTypes<Schema>>;
    }
  : [RequiredIn<Arguments>] extends [never]
    ? unknown
    : { readonly $args: Record<RequiredIn<Arguments>, unknown> }) &
  CheckedDirectives<Schema, S, Exclude<'defer', keyof Schema['directives']>>;

/** Whether a value has to state its type. */
type NeedsTypes<Schema> = 'typesOnly' extends keyof Schema ? true : false;

type CheckedDirectives<Schema extends SchemaTypes, S, Misplaced> = S extends { readonly $directives: infer Given }
  ? {
      readonly $directives: {
        readonly [Name in keyof Given]: [DirectiveOf<Schema, Name>] extends [never]
          ? Wrong<'not a directive'>
          : Name extends Misplaced
            ? Wrong<'defer goes on a fragment, and stream on a field'>
            : CheckedMembers<
                Schema,
                DirectiveOf<Schema, Name>,
                Given[Name],
                Name extends 'include' | 'skip' | 'defer' | 'stream' ? false : NeedsTypes<Schema>
              >;
      };
    }
  : unknown;

type CheckedMembers<Schema extends SchemaTypes, Members, Given, NeedsType> = {
  readonly [Key in keyof Given]: Key extends keyof Members
    ? CheckedInput<Schema, Members[Key], Given[Key], NeedsType>
    : Wrong<'not an argument or input field here'>;
} & { readonly [Key in RequiredIn<Members>]: unknown } & Suggest<keyof Members>;

/** The type of a variable for an argument. An argument with a default can do without it, so it is then nullable. */
type VariableType<Reference> = Reference extends `${infer Inner}!=`
  ? Inner
  : Reference extends `${infer Inner}=`
    ? Inner
    : Reference;

/** Whether a variable of the `Stated` type may be passed where `Expected` is. */
type Fits<Stated, Expected> = Stated extends `${infer Given}!`
  ? Fits<Given, Expected extends `${infer Inner}!` ? Inner : Expected>
  : [Stated, Expected] extends [`[${infer Given}]`, `[${infer Item}]`]
    ? Fits<Given, Item>
    : Stated extends Expected
      ? true
      : false;

type Untyped<Reference> = Wrong<`no type: write typed('${VariableType<Reference> & string}', value)`>;

type CheckedInput<Schema extends SchemaTypes, Reference, Value, NeedsType> = Value extends undefined
  ? Reference extends `${string}!`
    ? Wrong<'required'>
    : undefined
  : Value extends Typed
    ? Fits<Value['type'], VariableType<Reference>> extends true
      ? Typed<Value['type'], CheckedInput<Schema, Value['type'], Value['value'], false>>
      : Wrong<`the type here is ${VariableType<Reference> & string}`>
    : Value extends Placeholder | WireValue
      ? NeedsType extends true
        ? Untyped<Reference>
        : Value
      : (NeedsType extends true ? HasParts<Schema, Reference, Value> : true) extends false
        ? Untyped<Reference>
        : CheckedLiteral<Schema, Reference, Value, NeedsType>;

/** Whether a value is a list or an input object, whose parts may each state their type. */
type HasParts<Schema extends SchemaTypes, Reference, Value> = Value extends readonly unknown[]
  ? Value extends readonly []
    ? false
    : Reference extends `[${string}`
      ? true
      : false
  : Value extends object
    ? [keyof Value] extends [never]
      ? false
      : Base<Reference> extends Keys<Schema['inputs']>
        ? true
        : false
    : false;

type CheckedLiteral<Schema extends SchemaTypes, Reference, Value, NeedsType> = Value extends null
  ? Reference extends `${string}${'!' | '!='}`
    ? Wrong<'cannot be null'>
    : null
  : Reference extends `${infer Inner}${'!' | '='}`
    ? CheckedLiteral<Schema, Inner, Value, NeedsType>
    : Reference extends `[${infer Item}]`
      ? Value extends readonly (infer Given)[]
        ? CheckedList<Schema, Item, Given, NeedsType>
        : CheckedLiteral<Schema, Item, Value, NeedsType>
      : Reference extends Keys<Schema['inputs']>
        ? Value extends object
          ? CheckedMembers<Schema, Schema['inputs'][Reference], Value, NeedsType>
          : Wrong<`not a ${Reference & string}`>
        : LeafInput<Schema, Reference>;

/** A list of right scalars needs no type, which spares the compiler a comparison of every method of two arrays. */
type CheckedList<Schema extends SchemaTypes, Item, Given, NeedsType> = (
  [Given] extends [string | number | boolean]
    ? [Given] extends [CheckedInput<Schema, Item, Given, NeedsType>]
      ? true
      : false
    : false
) extends true
  ? unknown
  : readonly CheckedInput<Schema, Item, Given, NeedsType>[];
