import type { Codec } from '../codecs.js';
import type { Wrong } from './checked.js';
import type { Definition, Definitions, EnumValues, Members } from './parse-sdl.js';
import type { Get, SchemaTypes, Simplify } from './schema.js';
import type { SdlFragments } from './sdl-fragments.js';
import type { Pieces } from './split-sdl.js';

interface BuiltInScalars {
  Int: number;
  Float: number;
  String: string;
  Boolean: boolean;
  ID: string;
}

type Member = [name: string, reference: unknown, args: unknown];

type InputMembers<Body> = { [One in Members<Body> & Member as One[0]]: One[1] };

type OutputMembers<Body> = { [One in Members<Body> & Member as One[0]]: [One[1], InputMembers<One[2]>] };

type Named<All, Kind> = Extract<All, Definition<Kind>>;

/** The names of the definitions that implement an interface. */
type Implementing<All, Interface> =
  All extends Definition<string, infer Name, infer Related> ? (Interface extends Related ? Name : never) : never;

/** A root has its usual name unless `schema` or `extend schema` gives another. */
type Root<All, Operation, Usual> = string &
  Get<InputMembers<Named<All, 'schema'>['body']>, Operation, Usual & Named<All, 'type'>['name']>;

// An entry of `Scalars` is a codec, `{ input, output }`, or one type for both. `unknown` and `any` are the last kind.

type KeysOfKind<Scalars, Kind> = {
  [Name in keyof Scalars]: unknown extends Scalars[Name] ? never : Scalars[Name] extends Kind ? Name : never;
}[keyof Scalars];

interface Pair {
  input: unknown;
  output: unknown;
}

type OutputOf<Entry> = unknown extends Entry
  ? Entry
  : [Entry] extends [Codec<infer Output>]
    ? Output
    : [Entry] extends [Pair]
      ? Entry['output']
      : Entry;

type InputOf<Entry> = Entry extends Codec<unknown, infer Input> ? Input : Get<Entry, 'input'>;

type WireOf<Entry> = Entry extends { readonly decode: (wire: infer Wire) => unknown } ? Wire : never;

/** Only a codec changes what a built-in scalar is. */
type Mapped<Scalars> = Exclude<keyof Scalars, keyof BuiltInScalars> | KeysOfKind<Scalars, Codec>;

// A definition and its extensions have one name, so under that key `One` is the union of them all.
interface Assembled<All, Scalars, Sdl> {
  query: Root<All, 'query', 'Query'>;
  mutation: Root<All, 'mutation', 'Mutation'>;
  subscription: Root<All, 'subscription', 'Subscription'>;
  objects: { [One in Named<All, 'type' | 'interface' | 'union'> as One['name']]: OutputMembers<One['body']> };
  possibleTypes: {
    [One in Named<All, 'interface' | 'union'> as One['name']]: One['kind'] extends 'union'
      ? One['related']
      : Implementing<Named<All, 'type'>, One['name']>;
  };
  nodes: (Implementing<Named<All, 'type' | 'interface'>, 'Node'> | ('Node' & Named<All, 'interface'>['name'])) & string;
  inputs: { [One in Named<All, 'input'> as One['name']]: InputMembers<One['body']> };
  leaves: Simplify<
    Omit<BuiltInScalars, Mapped<Scalars>> & {
      [Name in Exclude<Mapped<Scalars>, Named<All, 'enum'>['name']>]: OutputOf<Scalars[Name]>;
    } & {
      [
        One in Named<All, 'scalar' | 'enum'> as One['kind'] extends 'enum'
          ? One['name']
          : Exclude<One['name'], keyof BuiltInScalars | keyof Scalars>
      ]: One['kind'] extends 'enum' ? EnumValues<One['body']> : unknown;
    }
  >;
  inputLeaves?: { [Name in KeysOfKind<Scalars, Codec | Pair>]: InputOf<Scalars[Name]> };
  wireLeaves?: { [Name in KeysOfKind<Scalars, Codec>]: WireOf<Scalars[Name]> };
  fragments?: SdlFragments<this['objects'], Sdl>;
  constant?: IsConstant<Sdl>;
  directives: Simplify<
    { include: { if: 'Boolean!' }; skip: { if: 'Boolean!' } } & {
      [One in Named<All, 'directive'> as One['name']]: InputMembers<One['body']>;
    }
  >;
}

/** Not `string`, nor a template with a `string` in it: as a key, either would require no property. */
type IsConstant<Sdl> = { [Key in Sdl & string]?: unknown } extends { [Key in Sdl & string]: unknown } ? false : true;

/** Not an alias of the whole `Wrong`, whose name the compiler would show in place of these words. */
type NotConstant = 'The SDL is not a constant. Write it as a const string, or pass a generated Schema type.';

export type ConstantSdl<Sdl> = IsConstant<Sdl> extends true ? unknown : Wrong<NotConstant>;

/** Any text will do for SDL whose types were given apart from it. */
export type SdlOf<Schema> = SchemaTypes extends Schema
  ? Wrong<NotConstant>
  : Get<Schema, 'constant', true> extends false | undefined
    ? Wrong<NotConstant>
    : string;

/**
 * The schema that an SDL string constant describes. `Scalars` has a type for each custom scalar, or `{ input, output }`,
 * or the type of its codec. One that is not there is `unknown`.
 */
export type InferSchema<Sdl extends string, Scalars = object> = Assembled<Definitions<Pieces<Sdl>>, Scalars, Sdl>;
