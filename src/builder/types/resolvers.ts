import type { MaybePromise } from '../../runtime/maybe-promise.js';
import type { Base, FieldsOf, Get, LeafOutput, Possible, SchemaTypes, Simplify, Wrap } from './schema.js';

/** What a resolver may give for a type: its model, or else any of its fields, since others may have resolvers. */
type Model<Schema extends SchemaTypes, Models, Type> = Type extends keyof Models
  ? Models[Type]
  : Type extends keyof Schema['possibleTypes']
    ? Model<Schema, Models, Possible<Schema, Type>>
    : Type extends keyof Schema['objects']
      ? { __typename?: Type } & {
          [Field in keyof Schema['objects'][Type]]?: Output<Schema, Models, Get<Schema['objects'][Type][Field], '0'>>;
        }
      : LeafOutput<Schema, Type>;

type Output<Schema extends SchemaTypes, Models, Reference> =
  Wrap<Reference, Model<Schema, Models, Base<Reference>>> | (Reference extends `${string}!` ? never : undefined);

/** As a server sees them: an ID is a string, and one with a default is always there. */
type Received<Schema extends SchemaTypes, Members> = Simplify<
  {
    [Key in keyof Members as Members[Key] extends `${string}${'!' | '='}` ? Key : never]: Coerced<Schema, Members[Key]>;
  } & {
    [Key in keyof Members as Members[Key] extends `${string}${'!' | '='}` ? never : Key]?: Coerced<
      Schema,
      Members[Key]
    >;
  }
>;

type Coerced<Schema extends SchemaTypes, Reference> = Wrap<
  Reference,
  Base<Reference> extends keyof Schema['inputs']
    ? Received<Schema, Schema['inputs'][Base<Reference>]>
    : LeafOutput<Schema, Base<Reference>>
>;

/** What graphql-js passes to a resolver. */
type ResolverCall<Parent, Args, Context> = [parent: Parent, args: Args, context: Context, info: unknown];

type Resolver<
  Schema extends SchemaTypes,
  Context,
  Models,
  Type,
  Field,
  Result,
  Parent = Model<Schema, Models, Type>,
> = (...call: ResolverCall<Parent, Received<Schema, Get<Field, '1'>>, Context>) => MaybePromise<Result>;

/**
 * The type of a server's resolver map for a schema.
 *
 * @typeParam Context - The third argument of each resolver.
 * @typeParam Models - By type name, what the resolvers pass one another, where that differs from the type's fields.
 */
export type Resolvers<Schema extends SchemaTypes, Context = unknown, Models = object> = {
  [Type in keyof Schema['objects']]?: Type extends keyof Schema['possibleTypes']
    ? {
        /** Names the object type of a value of this interface or union. */
        __resolveType?: (
          value: Model<Schema, Models, Type>,
          context: Context,
          info: unknown,
        ) => MaybePromise<Possible<Schema, Type>>;
      }
    : {
        [Name in keyof FieldsOf<Schema, Type>]?: FieldsOf<Schema, Type>[Name] extends infer Field
          ? Type extends Schema['subscription']
            ? {
                /**
                 * Starts the subscription, and gives its stream of events.
                 */
                subscribe: Resolver<Schema, Context, Models, Type, Field, AsyncIterable<unknown>>;
                /**
                 * Turns each event into the field's value.
                 */
                resolve?: Resolver<
                  Schema,
                  Context,
                  Models,
                  Type,
                  Field,
                  Output<Schema, Models, Get<Field, '0'>>,
                  never
                >;
              }
            : Resolver<Schema, Context, Models, Type, Field, Output<Schema, Models, Get<Field, '0'>>>
          : never;
      };
};
