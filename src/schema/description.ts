/** Any value that JSON can hold. Arguments and defaults are described as these. */
export type JsonValue = null | boolean | number | string | JsonValue[] | { [key: string]: JsonValue };

/** One use of a directive, such as `@deprecated(reason: "Old")` on a field. */
export interface AppliedDirective {
  /** The directive's name, without `@`. */
  name: string;
  /** The arguments that were written, by name. An enum value is given as its name. */
  arguments: Record<string, JsonValue>;
}

/** What every type, field, argument and enum value has. */
export interface Described {
  /** Its name in the schema. */
  name: string;
  /** The description that the schema gives it, or `null`. */
  description: string | null;
  /** The directives that are applied to it. */
  directives: AppliedDirective[];
}

/** The type of a field or an argument: a named type, perhaps in lists and perhaps non-null. */
export interface TypeReference {
  /** The type as SDL writes it, such as `[Order!]!`. */
  text: string;
  /** The named type inside the wrappers, such as `Order`. */
  base: string;
  /** The lists and non-null marks around `base`, outermost first. */
  wrappers: ('NON_NULL' | 'LIST')[];
}

/** An argument, or a field of an input object. */
export interface InputValueDescription extends Described {
  /** The type of the values that it takes. */
  type: TypeReference;
  /** Its default, or `null` if it has none. A default of `null` is `{ text: 'null', value: null }`. */
  defaultValue: {
    /**
     * The default as SDL writes it.
     */
    text: string;
    /**
     * The default as a JSON value.
     */
    value: JsonValue;
  } | null;
  /** Why it is deprecated, or `null` if it is not. */
  deprecationReason: string | null;
}

/** A field of an object or an interface. */
export interface FieldDescription extends Described {
  /** The type of the field's value. */
  type: TypeReference;
  /** The arguments that the field takes. */
  arguments: InputValueDescription[];
  /** Why it is deprecated, or `null` if it is not. */
  deprecationReason: string | null;
}

/** One value of an enum. */
export interface EnumValueDescription extends Described {
  /** Why it is deprecated, or `null` if it is not. */
  deprecationReason: string | null;
}

/** One named type of a schema. Its `kind` says which further members it has. */
export type TypeDescription = Described &
  (
    | {
        /**
         * Marks a scalar.
         */
        kind: 'SCALAR';
        /**
         * Whether GraphQL itself defines it, as it does `String`.
         */
        builtIn: boolean;
        /**
         * The URL in its `@specifiedBy` directive, or `null`.
         */
        specifiedByURL: string | null;
      }
    | {
        /**
         * Marks an object type.
         */
        kind: 'OBJECT';
        /**
         * The fields that can be selected on it.
         */
        fields: FieldDescription[];
        /**
         * The names of the interfaces that it implements.
         */
        interfaces: string[];
      }
    | {
        /**
         * Marks an interface.
         */
        kind: 'INTERFACE';
        /**
         * The fields that each type which implements it has.
         */
        fields: FieldDescription[];
        /**
         * The names of the interfaces that it implements.
         */
        interfaces: string[];
        /**
         * The names of the object types that implement it.
         */
        possibleTypes: string[];
      }
    | {
        /**
         * Marks a union.
         */
        kind: 'UNION';
        /**
         * The names of its members.
         */
        possibleTypes: string[];
      }
    | {
        /**
         * Marks an enum.
         */
        kind: 'ENUM';
        /**
         * The values that it can have.
         */
        values: EnumValueDescription[];
      }
    | {
        /**
         * Marks an input object.
         */
        kind: 'INPUT_OBJECT';
        /**
         * The fields that a value of it can be given.
         */
        fields: InputValueDescription[];
        /**
         * Whether it is marked `@oneOf`, so that a value has exactly one of its fields.
         */
        oneOf: boolean;
      }
  );

/** The definition of a directive. */
export interface DirectiveDescription {
  /** The directive's name, without `@`. */
  name: string;
  /** The description that the schema gives it, or `null`. */
  description: string | null;
  /** The arguments that it takes. */
  arguments: InputValueDescription[];
  /** Where it may be used, such as `FIELD_DEFINITION`. */
  locations: string[];
  /** Whether it may be used more than once in one place. */
  repeatable: boolean;
  /** Whether GraphQL itself defines it, as it does `@deprecated`. */
  builtIn: boolean;
}

/** What {@link describeSchema} returns: a whole schema as plain data. */
export interface SchemaDescription {
  /** The description of the schema itself, or `null`. */
  description: string | null;
  /** The directives that are applied to `schema` itself. */
  directives: AppliedDirective[];
  /** The name of the root query type, or `null` if there is none. */
  queryType: string | null;
  /** The name of the root mutation type, or `null` if there is none. */
  mutationType: string | null;
  /** The name of the root subscription type, or `null` if there is none. */
  subscriptionType: string | null;
  /** Every named type, in the source's order, without those of introspection. */
  types: TypeDescription[];
  /** Every directive that the schema defines. */
  directiveDefinitions: DirectiveDescription[];
}
