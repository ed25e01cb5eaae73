import { parse, resolve } from 'node:path';
import type { GraphQLSchema } from 'graphql';
import { readScalars } from '../codegen/config.js';
import type { TextFile } from '../schema/source.js';
import type { Arguments } from './arguments.js';
import { CommandError } from './command-error.js';
import { readInitOptions, type InitOptions } from './init-options.js';
import { isUrl, publicUrl } from './input/download-schema.js';
import { loadSchema, withPlainLineEnds } from './input/load-schema.js';
import { readFiles } from './input/read-files.js';
import { checkOperations, parseOperations } from './input/read-operations.js';
import { markCredentialOperations } from './operations/credential-fields.js';
import { FileNames } from './operations/file-names.js';
import { Names } from './operations/names.js';
import { operationsIn, rootFieldsOf } from './operations/root-fields.js';
import { OPERATIONS_FOLDER, writeOperations } from './operations/write-operations.js';
import { writeIndex } from './package/index-file.js';
import { BUILD_SCRIPT, GITIGNORE, TSCONFIG, writeManifest } from './package/manifest.js';
import { methodsOf } from './package/methods.js';
import { writeReadme } from './package/readme.js';
import { customScalarsOf, SCALARS_FILE } from './package/scalars.js';
import {
  FIRST_CONFIG,
  SCHEMA_FILE,
  SETTINGS_FILE,
  SETTINGS_VERSION,
  settingsFor,
  toJson,
  type Settings,
} from './package/settings.js';
import { MOCKS_FILE, writeTests } from './package/test-files.js';
import { createFiles } from './package/write-files.js';
import { count, writeLine, type Terminal } from './terminal.js';

interface Operations {
  readonly files: readonly TextFile[];
  readonly names: Names;
}

function copyOperations(schema: GraphQLSchema, cwd: string, paths: readonly string[]): Operations {
  const given = readFiles(cwd, paths);
  const definitions = given.flatMap(parseOperations);
  if (!operationsIn(definitions).length) {
    throw new CommandError(
      `There is no operation in ${paths.join(', ')}. Leave out --operations to have them written.`,
    );
  }
  checkOperations(schema, definitions);
  const fileNames = new FileNames([]);
  const files = given.map((file) => ({
    // The build passes over a file whose name begins with a dot.
    name: fileNames.next(OPERATIONS_FOLDER, parse(file.name).name.replace(/^\./, '_')),
    text: withPlainLineEnds(markCredentialOperations(file, definitions)),
  }));
  return { files, names: new Names(schema, definitions, FIRST_CONFIG) };
}

function newOperations(schema: GraphQLSchema, depth: number): Operations {
  const names = new Names(schema, [], FIRST_CONFIG);
  return { names, files: writeOperations({ schema, roots: rootFieldsOf(schema), depth, names, existing: [] }) };
}

/** What the team should know of the choices that were made for it. */
function notesOn(schema: GraphQLSchema, { displaced }: Names, { codegen }: Settings): string[] {
  const untyped = customScalarsOf(schema).filter(
    (name) => !Object.hasOwn({ ...codegen.codecs, ...readScalars(codegen, schema) }, name),
  );
  return [
    ...(displaced.length
      ? [`These methods are named otherwise than usual, to avoid a clash: ${displaced.join(', ')}.`]
      : []),
    ...(untyped.length
      ? [`These scalars have the type unknown until ${SETTINGS_FILE} gives one: ${untyped.join(', ')}.`]
      : []),
  ];
}

function nextSteps({ folder, keel }: InitOptions): string {
  const path = /^[\w./@][\w./@-]*$/.test(folder) ? folder : `'${folder.replaceAll("'", "'\\''")}'`;
  const beforePublishing = keel.startsWith('file:') ? '  # first make it depend on a published graphql-keel' : '';
  return `\nNext steps:\n  cd ${path}\n  npm install\n  npm test\n  npm publish${beforePublishing}`;
}

/** Writes a whole package. Nothing is written until all of it is known to be sound. */
export async function init(args: Arguments, terminal: Terminal): Promise<void> {
  const { cwd, stdout } = terminal;
  const options = await readInitOptions(args, terminal);
  const { folder, identity, sources, depth, keel } = options;
  const { schema, sdl } = await loadSchema(terminal, sources, args.header);

  const hasOwnOperations = args.operations.length > 0;
  writeLine(
    stdout,
    hasOwnOperations
      ? 'Checking the operations...'
      : `Writing an operation for each root field, to a depth of ${depth}...`,
  );
  const { files, names } = hasOwnOperations
    ? copyOperations(schema, cwd, args.operations)
    : newOperations(schema, depth);
  const firstSettings = { version: SETTINGS_VERSION, depth, codegen: FIRST_CONFIG, knownRootFields: [] };
  const settings = settingsFor(schema, firstSettings, names.methodNames);
  const methods = methodsOf(schema, files.flatMap(parseOperations), settings.codegen);
  const [url = 'https://api.example.com/graphql'] = sources.filter(isUrl).map(publicUrl);

  createFiles(resolve(cwd, folder), [
    { name: 'package.json', text: writeManifest(identity.name, keel) },
    { name: 'README.md', text: writeReadme({ identity, schema, methods, settings, url }) },
    { name: '.gitignore', text: GITIGNORE },
    { name: 'tsconfig.json', text: TSCONFIG },
    { name: 'build.js', text: BUILD_SCRIPT },
    { name: SETTINGS_FILE, text: toJson(settings) },
    { name: SCHEMA_FILE, text: sdl },
    { name: 'src/index.ts', text: writeIndex(identity) },
    { name: 'src/scalars.ts', text: SCALARS_FILE },
    { name: 'test/mocks.js', text: MOCKS_FILE },
    { name: 'test/sdk.test.js', text: writeTests(identity.auth) },
    ...files,
  ]);
  writeLine(stdout, `Wrote the package ${identity.name} to ${folder}, with ${count(methods.length, 'method')}.`);
  for (const note of notesOn(schema, names, settings)) writeLine(stdout, note);
  writeLine(stdout, nextSteps(options));
}
