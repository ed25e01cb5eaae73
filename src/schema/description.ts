export type JsonValue = null | boolean | number | string | JsonValue[] | { [key: string]: JsonValue };

export interface AppliedDirective {
  name: string;
  /** Those that were written. An enum value is its name. */
  arguments: Record<string, JsonValue>;
}

export interface Described {
  name: string;
  description: string | null;
  directives: AppliedDirective[];
}

export interface TypeReference {
  /** As written in SDL, such as `[Order!]!`. */
  text: string;
  /** The named type inside the wrappers. */
  base: string;
  /** Outermost first. */
  wrappers: ('NON_NULL' | 'LIST')[];
}

/** An argument, or a field of an input object. */
export interface InputValueDescription extends Described {
  type: TypeReference;
  /** `null` if there is none. A default of `null` is `{ text: 'null', value: null }`. */
  defaultValue: { text: string; value: JsonValue } | null;
  deprecationReason: string | null;
}

export interface FieldDescription extends Described {
  type: TypeReference;
  arguments: InputValueDescription[];
  deprecationReason: string | null;
}

export interface EnumValueDescription extends Described {
  deprecationReason: string | null;
}

export type TypeDescription = Described &
  (
    | { kind: 'SCALAR'; builtIn: boolean; specifiedByURL: string | null }
    | { kind: 'OBJECT'; fields: FieldDescription[]; interfaces: string[] }
    | { kind: 'INTERFACE'; fields: FieldDescription[]; interfaces: string[]; possibleTypes: string[] }
    | { kind: 'UNION'; possibleTypes: string[] }
    | { kind: 'ENUM'; values: EnumValueDescription[] }
    | { kind: 'INPUT_OBJECT'; fields: InputValueDescription[]; oneOf: boolean }
  );

export interface DirectiveDescription {
  name: string;
  description: string | null;
  arguments: InputValueDescription[];
  locations: string[];
  repeatable: boolean;
  builtIn: boolean;
}

export interface SchemaDescription {
  description: string | null;
  /** Those applied to `schema` itself. */
  directives: AppliedDirective[];
  queryType: string | null;
  mutationType: string | null;
  subscriptionType: string | null;
  /** In the source's order, without the types of introspection. */
  types: TypeDescription[];
  directiveDefinitions: DirectiveDescription[];
}
