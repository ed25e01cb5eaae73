/**
 * A schema as TypeScript types, as the plugin writes it and as {@link InferSchema} infers it. A reference to a type is
 * its SDL text, such as `[ID!]`, with `=` after it where there is a default.
 */
export interface SchemaTypes {
  /** The name of the root query type. */
  query: string;
  /** The name of the root mutation type, or `never` if there is none. */
  mutation: string;
  /** The name of the root subscription type, or `never` if there is none. */
  subscription: string;
  /** Objects, interfaces and unions: `{ Type: { field: [reference, { argument: reference }] } }`. */
  objects: object;
  /** The object types behind each interface and union. */
  possibleTypes: object;
  /** The types that implement `Node`, and `Node` itself. */
  nodes: string;
  /** The input objects: `{ Input: { field: reference } }`. */
  inputs: object;
  /** The TypeScript type of each scalar and enum. */
  leaves: object;
  /** The schema's directives: `{ name: { argument: reference } }`. */
  directives: object;
  /** What arguments take, for the scalars where that differs from `leaves`. */
  inputLeaves?: object;
  /** What the server sends and takes, for the scalars that have a codec. */
  wireLeaves?: object;
}

/** A member that not every schema has, or else an empty table. */
type Optional<Schema, Key extends string> = Key extends keyof Schema ? NonNullable<Schema[Key]> : object;

export type FragmentsOf<Schema> = Optional<Schema, 'fragments'>;

type Over<Lower, Upper> = [keyof Upper] extends [never] ? Lower : Omit<Lower, keyof Upper> & Upper;

/**
 * The types of a builder that has no schema at run time. Such a builder adds no `id`, runs no codec, and cannot look an
 * argument's type up.
 */
export interface TypesOnly<Schema extends SchemaTypes> {
  /** The name of the root query type. */
  query: Schema['query'];
  /** The name of the root mutation type, or `never` if there is none. */
  mutation: Schema['mutation'];
  /** The name of the root subscription type, or `never` if there is none. */
  subscription: Schema['subscription'];
  /** The objects, interfaces and unions, as in {@link SchemaTypes}. */
  objects: Schema['objects'];
  /** The object types behind each interface and union. */
  possibleTypes: Schema['possibleTypes'];
  /** No type counts as a `Node`, so none is given an `id` unasked. */
  nodes: never;
  /** The input objects, as in {@link SchemaTypes}. */
  inputs: Schema['inputs'];
  /** The type of each scalar and enum as the server sends it. */
  leaves: Over<Schema['leaves'], Optional<Schema, 'wireLeaves'>> & object;
  /** The types that arguments take, as the server takes them. */
  inputLeaves: Over<Optional<Schema, 'inputLeaves'>, Optional<Schema, 'wireLeaves'>> & object;
  /** The schema's directives, as in {@link SchemaTypes}. */
  directives: Schema['directives'];
  /** Has the compiler ask for {@link typed} on each argument. */
  typesOnly: true;
}

/** The codecs that agree with a schema's types. */
export type CodecsOf<Schema extends SchemaTypes> = {
  readonly [Name in keyof Schema['leaves']]?: {
    readonly decode: (wire: never) => Schema['leaves'][Name];
    readonly encode: (value: unknown extends LeafInput<Schema, Name> ? never : LeafInput<Schema, Name>) => unknown;
  };
};

interface StandardDirectives {
  defer: { if: 'Boolean!='; label: 'String' };
  stream: { if: 'Boolean!='; label: 'String'; initialCount: 'Int!=' };
}

/** A directive's arguments, or `never` if there is no such directive. */
export type DirectiveOf<Schema extends SchemaTypes, Name> = Get<
  Schema['directives'],
  Name,
  Get<StandardDirectives, Name>
>;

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

/** By a pattern, because the keys of a tuple include every method of an array. */
type PartOf<Entry, Index extends 0 | 1> = Entry extends [infer Reference, infer Arguments]
  ? Index extends 0
    ? Reference
    : Arguments
  : never;

export type ReferenceOf<Schema extends SchemaTypes, Type, Field> = PartOf<Get<FieldsOf<Schema, Type>, Field>, 0>;

export type ArgumentsOf<Schema extends SchemaTypes, Type, Field> = PartOf<Get<FieldsOf<Schema, Type>, Field>, 1>;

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

/** A scalar that SDL uses without declaring it is `unknown`. */
export type LeafOutput<Schema extends SchemaTypes, Name> = Get<Schema['leaves'], Name, unknown>;

export type LeafInput<Schema extends SchemaTypes, Name> = Get<
  Optional<Schema, 'inputLeaves'>,
  Name,
  Name extends 'ID' ? string | number : LeafOutput<Schema, Name>
>;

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
