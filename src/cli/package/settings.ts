import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { GraphQLSchema } from 'graphql';
import { readScalars, type PluginConfig } from '../../codegen/config.js';
import { CommandError } from '../command-error.js';
import { readFiles } from '../input/read-files.js';
import { rootFieldsOf } from '../operations/root-fields.js';
import { customScalarsOf, settingsForScalars } from './scalars.js';

export const SETTINGS_FILE = 'graphql-keel.json';
export const SCHEMA_FILE = 'schema.graphql';
export const DEFAULT_DEPTH = 2;
export const SETTINGS_VERSION = 1;

/** What graphql-keel.json holds. */
export interface Settings {
  /** That of the file's format. */
  readonly version: number;
  /** How many levels of nested objects a new operation selects. */
  readonly depth: number;
  /** The plugin's `config`. */
  readonly codegen: PluginConfig & { readonly inlineFragmentTypes?: string };
  /** Those that `update` does not take for new, so that an operation that was deleted stays deleted. */
  readonly knownRootFields: readonly string[];
}

export const FIRST_CONFIG: Settings['codegen'] = {
  unwrapRootField: true,
  lazyMethods: true,
  camelCaseMethods: true,
  inlineFragmentTypes: 'combine',
};

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

/** Brings settings up to date with a schema, and keeps what the team has chosen. */
export function settingsFor(schema: GraphQLSchema, old: Settings, methodNames: Record<string, string>): Settings {
  const { codecs = {}, scalars = {} } = old.codegen;
  const inSchema = customScalarsOf(schema);
  const typed = { ...codecs, ...readScalars(old.codegen, schema) };
  const added = settingsForScalars(inSchema.filter((name) => !Object.hasOwn(typed, name)));
  const keptCodecs = Object.entries(codecs).filter(([name]) => schema.getType(name));
  return {
    ...old,
    codegen: {
      ...old.codegen,
      methodNames: { ...old.codegen.methodNames, ...methodNames },
      codecs: { ...Object.fromEntries(keptCodecs), ...added.codecs },
      scalars: typeof scalars === 'string' ? scalars : { ...scalars, ...added.scalars },
    },
    knownRootFields: rootFieldsOf(schema).map(({ id }) => id),
  };
}

function parseSettings(text: string): Partial<Settings> | null {
  try {
    return JSON.parse(text) as Partial<Settings> | null;
  } catch (error) {
    throw new CommandError(`${SETTINGS_FILE} is not valid JSON: ${(error as Error).message}`);
  }
}

export function readSettings(folder: string): Settings {
  if (!existsSync(join(folder, SETTINGS_FILE))) {
    throw new CommandError(`${folder} has no ${SETTINGS_FILE}. Run this in a package that graphql-keel init wrote.`);
  }
  const [file] = readFiles(folder, [SETTINGS_FILE]);
  const defaults = { version: SETTINGS_VERSION, depth: DEFAULT_DEPTH, codegen: {}, knownRootFields: [] };
  const settings = { ...defaults, ...parseSettings(file?.text ?? '') };
  const { version, depth, codegen, knownRootFields } = settings;
  if (version !== SETTINGS_VERSION) {
    throw new CommandError(
      `${SETTINGS_FILE} has version ${JSON.stringify(version)}, and this graphql-keel reads version ${SETTINGS_VERSION}. Install a newer graphql-keel.`,
    );
  }
  const hasConfig = typeof codegen === 'object' && codegen !== null;
  if (!Number.isInteger(depth) || depth < 0 || !hasConfig || !Array.isArray(knownRootFields)) {
    throw new CommandError(
      `In ${SETTINGS_FILE}, depth has to be a whole number, codegen an object and knownRootFields a list.`,
    );
  }
  return settings;
}
