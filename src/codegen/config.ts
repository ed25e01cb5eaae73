import { isScalarType, type GraphQLSchema } from 'graphql';

/**
 * Converts one custom scalar. An entry of the plugin's `codecs` setting points at one, and the generated types follow
 * `decode`.
 *
 * @typeParam Value - The type that the SDK's users see.
 * @typeParam Wire - The type that the server sends and takes.
 * @example
 * ```ts
 * import type { ScalarCodec } from 'graphql-keel/codegen';
 *
 * export const dateTime: ScalarCodec<Date> = {
 *   decode: (text) => new Date(text),
 *   encode: (date) => date.toISOString(),
 * };
 * ```
 */
export interface ScalarCodec<Value, Wire = string> {
  /** Converts each value of this scalar in a result. It is never given `null`. A throw rejects the call. */
  decode(wire: Wire): Value;
  /**
   * Converts each value of this scalar among the variables. It is never given `null`. A throw rejects the call unsent.
   */
  encode(value: Value): Wire;
}

/** The plugin's `config` in `codegen.yml`. Other keys go on to `typescript-operations`, which writes the types. */
export interface PluginConfig {
  /**
   * What to write.
   *
   * - `sdk`: base classes with a method for each operation.
   * - `manifest`: the text of each document by its SHA-256, for a server that takes only trusted documents.
   * - `possibleTypes`: the members of each interface and union, for `NormalizedCache`.
   * - `bundle`: the schema, for `createBuilder`.
   *
   * @defaultValue `'sdk'`
   */
  emit?: 'sdk' | 'manifest' | 'possibleTypes' | 'bundle';
  /**
   * With `emit: bundle`, keeps only these fields, each written as `Query.products`, and the types that they lead to.
   *
   * @defaultValue The whole schema.
   */
  rootFields?: string[];
  /**
   * Which operations are authenticated: all, none, all if there is a token (`'optional'`), those that are named, or all
   * but some.
   *
   * @defaultValue The client's own `authenticated` option decides.
   */
  authenticated?:
    | boolean
    | 'optional'
    | string[]
    | {
        /** The names of the operations that are not authenticated. */
        except: string[];
      };
  /**
   * The name of the directive that overrides `authenticated` for one operation. It is never sent to the server.
   *
   * @defaultValue `'authenticated'`
   */
  authenticatedDirective?: string;
  /**
   * Makes a method with a single root field resolve with that field's value, in place of the whole `data` object.
   *
   * @defaultValue `false`
   */
  unwrapRootField?: boolean;
  /**
   * Makes each method when it is first read, not in the constructor, and exports each operation on its own. The methods
   * are then inherited, so `Object.keys` and a spread leave them out.
   *
   * @defaultValue `false`
   */
  lazyMethods?: boolean;
  /**
   * Turns the operation `get_users` or `GET_USERS` into the method `getUsers`.
   *
   * @defaultValue `false`
   */
  camelCaseMethods?: boolean;
  /**
   * Method names by operation name, for those whose own would clash.
   *
   * @defaultValue Each method is named after its operation.
   */
  methodNames?: Record<string, string>;
  /**
   * Adds `__typename` to every selection, and these fields wherever a type has them, so that a `NormalizedCache` can
   * identify each object. `true` means `['id']`.
   *
   * @defaultValue `false`
   */
  addIdentity?: boolean | string[];
  /**
   * Codegen's own setting. It also turns off the plugin's checks for unknown directives and unused variables.
   *
   * @defaultValue `false`
   */
  skipDocumentsValidation?:
    | boolean
    | {
        /**
         * The names of graphql-js's validation rules to leave out.
         */
        ignoreRules?: string | string[];
        /**
         * Leaves out the check of the documents against the schema.
         */
        skipValidationAgainstSchema?: boolean;
        /**
         * Leaves out Codegen's check for operations and fragments with the same name.
         */
        skipDuplicateValidation?: boolean;
      };
  /** The {@link ScalarCodec} for each custom scalar that has one, as `module#export`, relative to the output file. */
  codecs?: Record<string, string>;
  /**
   * The TypeScript types of the scalars that have no codec, or a module that exports them all. A scalar with neither a
   * type nor a codec is `unknown`.
   */
  scalars?: ScalarTypes | string;
}

/**
 * A TypeScript type for each scalar, or one for each direction.
 *
 * @inline
 */
export type ScalarTypes = Record<
  string,
  | string
  | {
      /**
       * The scalar's type in variables.
       */
      input: string;
      /**
       * The scalar's type in results.
       */
      output: string;
    }
>;

export interface Codec {
  readonly module: string;
  readonly exportName: string;
}

export function importOfCodec(scalar: string, { module, exportName }: Codec): string {
  return `import { ${exportName} as $codec${scalar} } from ${JSON.stringify(module)};`;
}

export function readCodecs({ codecs = {} }: PluginConfig, schema: GraphQLSchema): Map<string, Codec> {
  return new Map(
    Object.entries(codecs)
      .sort(([a], [b]) => compareText(a, b))
      .map(([scalar, target]) => {
        const [, module, exportName] = /^(.+)#([A-Za-z_$][\w$]*)$/.exec(target) ?? [];
        if (!isScalarType(schema.getType(scalar))) {
          throw new TypeError(
            `The plugin's codecs setting has the key ${scalar}, but the schema has no scalar of that name. Correct it, or take it out.`,
          );
        }
        if (!module || !exportName) {
          throw new TypeError(
            `The plugin's setting codecs.${scalar} does not say what to import. Write it as module#export, such as ./scalars.js#dateTime.`,
          );
        }
        return [scalar, { module, exportName }];
      }),
  );
}

/** The `scalars` setting by scalar name. A module exports a type for each scalar, with `input` and `output`. */
export function readScalars({ scalars = {} }: PluginConfig, schema: GraphQLSchema): ScalarTypes {
  if (typeof scalars !== 'string') return scalars;
  // Codegen writes a subpath import as `\#name`, and would take a plain `#` for the start of an export's name.
  const module = JSON.stringify(scalars.replace('\\#', '#')).replaceAll('#', '\\u0023');
  return Object.fromEntries(
    Object.values(schema.getTypeMap())
      .filter(isScalarType)
      .map(({ name }) => [
        name,
        { input: `import(${module}).${name}['input']`, output: `import(${module}).${name}['output']` },
      ]),
  );
}

/** By code unit, so that the output does not depend on the machine's locale. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}
