import { isScalarType, type GraphQLSchema } from 'graphql';

/** What an entry of `codecs` points at. The generated types are read off `decode`. */
export interface ScalarCodec<Value, Wire = string> {
  decode(wire: Wire): Value;
  encode(value: Value): Wire;
}

/** The plugin's `config`. Other keys go on to `typescript-operations`, which writes the operations' types. */
export interface PluginConfig {
  /** What to write. Default: `sdk`. */
  emit?: 'sdk' | 'manifest' | 'possibleTypes' | 'bundle';
  /** For `bundle`: keeps only these, as `Query.products`, and the types that they lead to. Default: everything. */
  rootFields?: string[];
  /** Which operations are authenticated: all, none, all optionally, those named, or all but some. Default: the client decides. */
  authenticated?: boolean | 'optional' | string[] | { except: string[] };
  /** The name of the client-only directive that overrides `authenticated`. Default: `authenticated`. */
  authenticatedDirective?: string;
  /** A method with a single root field resolves with that field's value. Default: `false`. */
  unwrapRootField?: boolean;
  /**
   * Makes each method when it is first read, not in the constructor, and exports each operation on its own. The methods
   * are then inherited, so `Object.keys` and a spread leave them out. Default: `false`.
   */
  lazyMethods?: boolean;
  /** The operation `get_users` or `GET_USERS` becomes the method `getUsers`. Default: `false`. */
  camelCaseMethods?: boolean;
  /** Method names by operation name, for those whose own would clash. Default: each is named after its operation. */
  methodNames?: Record<string, string>;
  /** Adds `__typename`, and these fields wherever a type has them. `true` means `['id']`. Default: `false`. */
  addIdentity?: boolean | string[];
  /** Codegen's own setting. It also turns off the plugin's checks for unknown directives and unused variables. Default: `false`. */
  skipDocumentsValidation?:
    | boolean
    | { ignoreRules?: string | string[]; skipValidationAgainstSchema?: boolean; skipDuplicateValidation?: boolean };
  /** Run-time conversion by scalar name, each as `module#export`, relative to the output file. */
  codecs?: Record<string, string>;
  /** TypeScript types for scalars with no codec, or a module that exports them all. One that is in neither is `unknown`. */
  scalars?: ScalarTypes | string;
}

export type ScalarTypes = Record<string, string | { input: string; output: string }>;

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
