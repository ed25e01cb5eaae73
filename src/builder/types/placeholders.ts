import type { Placeholder } from '../placeholder.js';
import type {
  ArgumentsOf,
  Base,
  FieldName,
  Get,
  InputOf,
  Intersection,
  NodeOf,
  ReferenceOf,
  SchemaTypes,
  Simplify,
} from './schema.js';

// Each of these gives a union with one small object type for each placeholder that it finds.

type InArguments<Schema extends SchemaTypes, Members, Given> = {
  [Key in keyof Given]-?: Given[Key] extends Placeholder<infer Name>
    ? Get<Members, Key> extends `${string}!`
      ? { [_ in Name]: InputOf<Schema, Get<Members, Key>> }
      : { [_ in Name]?: InputOf<Schema, Get<Members, Key>> }
    : never;
}[keyof Given];

type InField<Schema extends SchemaTypes, Type, Field, S> = S extends object
  ? | (S extends { readonly $args: infer Given } ? InArguments<Schema, ArgumentsOf<Schema, Type, Field>, Given> : never)
    | (S extends { readonly $directives: infer Given }
        ? { [Name in keyof Given]-?: InArguments<Schema, Get<Schema['directives'], Name>, Given[Name]> }[keyof Given]
        : never)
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
            : Key extends `$${string}`
              ? never
              : InField<Schema, Type, FieldName<Key, S[Key]>, S[Key]>;
    }[keyof S]
  : never;

/** An operation's variables. With no placeholder, it takes none. */
export type PlaceholdersOf<Schema extends SchemaTypes, Type, S> = Simplify<Intersection<InSelection<Schema, Type, S>>>;
