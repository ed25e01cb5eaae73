import type { Definition, Definitions, EnumValues, Members } from './parse-sdl.js';
import type { Get, Simplify } from './schema.js';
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

// A definition and its extensions have one name, so under that key `One` is the union of them all.
interface Assembled<All, Scalars> {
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
    BuiltInScalars & {
      [One in Named<All, 'scalar' | 'enum'> as One['name']]: One['kind'] extends 'enum'
        ? EnumValues<One['body']>
        : Get<Scalars, One['name'], unknown>;
    }
  >;
  directives: Simplify<
    { include: { if: 'Boolean!' }; skip: { if: 'Boolean!' } } & {
      [One in Named<All, 'directive'> as One['name']]: InputMembers<One['body']>;
    }
  >;
}

/** The schema that an SDL string constant describes. A custom scalar that is not in `Scalars` is `unknown`. */
export type InferSchema<Sdl extends string, Scalars = object> = Assembled<Definitions<Pieces<Sdl>>, Scalars>;
