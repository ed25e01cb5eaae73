import type { Placeholder } from '../placeholder.js';
import type { Typed } from '../typed.js';
import type {
  ArgumentsOf,
  Base,
  DirectiveOf,
  FieldName,
  Get,
  InputOf,
  Intersection,
  Keys,
  NodeOf,
  ReferenceOf,
  SchemaTypes,
  Simplify,
} from './schema.js';

// Each of these gives a union with one small object type for each placeholder that it finds.

/** `Depth` ends the search in a value whose type is recursive, as does a key that is optional. */
type InMembers<Schema extends SchemaTypes, Members, Given, Depth extends 0[] = []> = Given extends object
  ? {
      [Key in keyof Given]-?: InValue<
        Schema,
        Get<Members, Key>,
        [Depth, undefined] extends [[0, ...0[]], Given[Key]] ? Extract<Given[Key], Placeholder | Typed> : Given[Key],
        Depth
      >;
    }[keyof Given]
  : never;

type InValue<Schema extends SchemaTypes, Reference, Value, Depth extends 0[]> = Value extends object
  ? Value extends Placeholder
    ? Reference extends `${string}!`
      ? { [_ in Value['name']]: InputOf<Schema, Reference> }
      : { [_ in Value['name']]?: InputOf<Schema, Reference> }
    : Value extends Typed
      ? InValue<Schema, Value['type'], Value['value'], Depth>
      : Depth['length'] extends 12
        ? never
        : Value extends readonly (infer Item)[]
          ? InValue<Schema, ItemOf<Reference>, Item, [...Depth, 0]>
          : Base<Reference> extends Keys<Schema['inputs']>
            ? InMembers<Schema, Schema['inputs'][Base<Reference>], Value, [...Depth, 0]>
            : never
  : never;

type ItemOf<List> = List extends `${infer Inner}${'!' | '='}`
  ? ItemOf<Inner>
  : List extends `[${infer Item}]`
    ? Item
    : never;

type InDirectives<Schema extends SchemaTypes, Given> = {
  [Name in keyof Given]-?: InMembers<Schema, DirectiveOf<Schema, Name>, Given[Name]>;
}[keyof Given];

type InField<Schema extends SchemaTypes, Type, Field, S> = S extends object
  ? | (S extends { readonly $args: infer Given } ? InMembers<Schema, ArgumentsOf<Schema, Type, Field>, Given> : never)
    | InSelection<Schema, Base<ReferenceOf<Schema, Type, Field>>, S>
  : never;

type InSelection<Schema extends SchemaTypes, Type, S> = S extends object
  ? {
      [Key in keyof S]-?: Key extends '$on'
        ? { [Name in keyof S[Key]]-?: InSelection<Schema, Name, S[Key][Name]> }[keyof S[Key]]
        : Key extends '$spread'
          ? InSelection<Schema, Type, Get<S[Key], number>>
          : Key extends '$nodes'
            ? InSelection<Schema, NodeOf<Schema, Type>, S[Key]>
            : Key extends '$directives'
              ? InDirectives<Schema, S[Key]>
              : Key extends `$${string}`
                ? never
                : InField<Schema, Type, FieldName<Key, S[Key]>, S[Key]>;
    }[keyof S]
  : never;

/** Plain data and functions. A `Placeholder` is none of these, as a class has no index signature. */
type Constant =
  string | number | boolean | null | undefined | ((value: never) => unknown) | readonly Constant[] | ConstantObject;

interface ConstantObject {
  readonly [key: string]: Constant;
}

/** An operation's variables. With no placeholder it takes none, which is quicker to see than to search for. */
export type PlaceholdersOf<Schema extends SchemaTypes, Type, S> = [S] extends [ConstantObject]
  ? // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- what the search gives when it finds none
    {}
  : Simplify<Intersection<InSelection<Schema, Type, S>>>;
