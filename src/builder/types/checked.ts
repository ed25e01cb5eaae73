import type { Placeholder } from '../placeholder.js';
import type {
  ArgumentsOf,
  Base,
  FieldName,
  FieldsOf,
  Get,
  Keys,
  LeafInput,
  NodeOf,
  Possible,
  ReferenceOf,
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

/** Keys that could still be written, for an editor to suggest. */
type Suggest<Known extends PropertyKey, Written> = { readonly [Key in Exclude<Known, keyof Written>]?: unknown };

type FieldKey = '$field' | '$args' | '$directives';

/** What selection `S` has to be, to be valid on a type. The keys that belong to its field are checked with the field. */
export type Checked<Schema extends SchemaTypes, Type, S> = {
  readonly [Key in keyof S]: Key extends FieldKey
    ? unknown
    : Key extends '$on'
      ? {
          readonly [Name in keyof S[Key]]: [Possible<Schema, Name> & Possible<Schema, Type>] extends [never]
            ? Wrong<'not a possible type here'>
            : CheckedPart<Schema, Name, S[Key][Name]>;
        }
      : Key extends '$spread'
        ? CheckedEach<Schema, Type, S[Key]>
        : Key extends '$nodes'
          ? [NodeOf<Schema, Type>] extends [never]
            ? Wrong<'not a connection'>
            : Checked<Schema, NodeOf<Schema, Type>, S[Key]>
          : Key extends '$computed'
            ? Readonly<Record<string, (value: never) => unknown>>
            : Key extends '$transform'
              ? (value: never) => unknown
              : CheckedField<Schema, Type, FieldName<Key, S[Key]>, S[Key]>;
} & Suggest<Keys<FieldsOf<Schema, Type>> | '__typename' | FieldKey | '$on' | '$spread' | '$nodes', S>;

type CheckedEach<Schema extends SchemaTypes, Type, List> = readonly unknown[] & {
  readonly [Index in keyof List]: CheckedPart<Schema, Type, List[Index]> | false | undefined;
};

type CheckedPart<Schema extends SchemaTypes, Type, S> = S extends object
  ? Checked<Schema, Type, S> & { readonly [Key in FieldKey]?: Wrong<'goes on a field'> }
  : never;

type CheckedField<Schema extends SchemaTypes, Type, Field, S> = Field extends '__typename'
  ? boolean | object
  : Field extends Keys<FieldsOf<Schema, Type>>
    ? S extends false | undefined
      ? S
      : CheckedValue<Schema, ReferenceOf<Schema, Type, Field>, S> &
          CheckedCall<Schema, ArgumentsOf<Schema, Type, Field>, S>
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
              ? (value: NonNullable<Wrap<Reference, Get<Schema['leaves'], Base<Reference>>>>) => unknown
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
        : CheckedMembers<Schema, Arguments, Given, Placeholder>;
    }
  : [RequiredIn<Arguments>] extends [never]
    ? unknown
    : { readonly $args: Record<RequiredIn<Arguments>, unknown> }) &
  (S extends { readonly $directives: infer Given }
    ? {
        readonly $directives: {
          readonly [Name in keyof Given]: Name extends keyof Schema['directives']
            ? CheckedMembers<Schema, Schema['directives'][Name], Given[Name], Placeholder>
            : Wrong<'not a directive'>;
        };
      }
    : unknown);

type CheckedMembers<Schema extends SchemaTypes, Members, Given, Also = never> = {
  readonly [Key in keyof Given]: Key extends keyof Members
    ? Also | CheckedInput<Schema, Members[Key], Given[Key]>
    : Wrong<'not an argument or input field here'>;
} & { readonly [Key in RequiredIn<Members>]: unknown } & Suggest<keyof Members, Given>;

type CheckedInput<Schema extends SchemaTypes, Reference, Value> = Value extends undefined
  ? Reference extends `${string}!`
    ? Wrong<'required'>
    : undefined
  : Value extends null
    ? Reference extends `${string}${'!' | '!='}`
      ? Wrong<'cannot be null'>
      : null
    : Value extends Placeholder
      ? Wrong<'a variable stands for a whole argument'>
      : Reference extends `${infer Inner}${'!' | '='}`
        ? CheckedInput<Schema, Inner, Value>
        : Reference extends `[${infer Item}]`
          ? Value extends readonly (infer Given)[]
            ? readonly CheckedInput<Schema, Item, Given>[]
            : CheckedInput<Schema, Item, Value>
          : Reference extends Keys<Schema['inputs']>
            ? Value extends object
              ? CheckedMembers<Schema, Schema['inputs'][Reference], Value>
              : Wrong<`not a ${Reference & string}`>
            : LeafInput<Schema, Reference>;
