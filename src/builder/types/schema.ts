/**
 * A schema in types, as the plugin writes it and as `InferSchema` infers it. A type reference is its SDL text,
 * with `=` after it where there is a default.
 */
export interface SchemaTypes {
  /** The names of the root types. `never` for one that the schema lacks. */
  query: string;
  mutation: string;
  subscription: string;
  /** Objects, interfaces and unions: `{ Type: { field: [reference, { argument: reference }] } }`. */
  objects: object;
  /** The object types behind each interface and union. */
  possibleTypes: object;
  /** The types that implement `Node`, and `Node` itself. */
  nodes: string;
  /** `{ Input: { field: reference } }`. */
  inputs: object;
  /** The TypeScript type of each scalar and enum. */
  leaves: object;
  /** `{ name: { argument: reference } }`. */
  directives: object;
}

/** `keyof T`, which the compiler works out anew at each use. It remembers the answer of a conditional type. */
export type Keys<T> = [T] extends [unknown] ? keyof T : never;

/** `T[Key]`, for a key that the compiler cannot yet know to be one of `T`'s. */
export type Get<T, Key, Otherwise = never> = Key extends Keys<T> ? T[Key] : Otherwise;

/** The same properties as one object type, which is also how an editor then shows it. */
export type Simplify<T> = { [Key in keyof T]: T[Key] } & {};

export type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (
  member: infer All,
) => void
  ? All
  : never;

export type Base<Reference> = Reference extends `${infer Inner}${'!' | '='}`
  ? Base<Inner>
  : Reference extends `[${infer Item}]`
    ? Base<Item>
    : Reference;

/** `Value` inside the lists and nullability of a reference. */
export type Wrap<Reference, Value> = Reference extends `${infer Inner}=`
  ? Wrap<Inner, Value>
  : Reference extends `${infer Inner}!`
    ? Listed<Inner, Value>
    : Listed<Reference, Value> | null;

type Listed<Reference, Value> = Reference extends `[${infer Item}]` ? Wrap<Item, Value>[] : Value;

export type FieldsOf<Schema extends SchemaTypes, Type> = Get<Schema['objects'], Type>;

export type ReferenceOf<Schema extends SchemaTypes, Type, Field> = Get<Get<FieldsOf<Schema, Type>, Field>, '0'>;

export type ArgumentsOf<Schema extends SchemaTypes, Type, Field> = Get<Get<FieldsOf<Schema, Type>, Field>, '1'>;

/** The object types that a value of this type can be. */
export type Possible<Schema extends SchemaTypes, Type> =
  Type extends Keys<Schema['possibleTypes']> ? Schema['possibleTypes'][Type] : Type;

/** The type of a connection's nodes. */
export type NodeOf<Schema extends SchemaTypes, Type> = Base<
  ReferenceOf<Schema, Base<ReferenceOf<Schema, Type, 'edges'>>, 'node'>
>;

/** The field that a response key selects. */
export type FieldName<Key, Selection> = Selection extends { readonly $field: infer Name } ? Name : Key;

/** The arguments or input fields that cannot be left out. */
export type RequiredIn<Members> = {
  [Key in keyof Members]: Members[Key] extends `${string}!` ? Key : never;
}[keyof Members];

export type LeafInput<Schema extends SchemaTypes, Name> = Name extends 'ID'
  ? string | number
  : Get<Schema['leaves'], Name>;

/** Every value that an argument accepts. An input object's fields are worked out only when they are looked at. */
export type InputOf<Schema extends SchemaTypes, Reference> = Wrap<
  Reference,
  Base<Reference> extends Keys<Schema['inputs']>
    ? MembersOf<Schema, Schema['inputs'][Base<Reference>]>
    : LeafInput<Schema, Base<Reference>>
>;

export type MembersOf<Schema extends SchemaTypes, Members> = {
  [Key in RequiredIn<Members>]: InputOf<Schema, Members[Key]>;
} & {
  [Key in Exclude<keyof Members, RequiredIn<Members>>]?: InputOf<Schema, Members[Key]>;
};
