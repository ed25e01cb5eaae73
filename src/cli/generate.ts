import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Arguments } from './arguments.js';
import { CommandError } from './command-error.js';
import { buildSdl } from './input/load-schema.js';
import { readFiles } from './input/read-files.js';
import { checkOperations, parseOperations } from './input/read-operations.js';
import { OPERATIONS_FOLDER } from './operations/write-operations.js';
import { methodsOf, withMethodList, type SdkMethod } from './package/methods.js';
import { readSettings, SCHEMA_FILE } from './package/settings.js';
import { OUTPUT_FILE, writeCode } from './package/write-code.js';
import { count, writeLine, type Terminal } from './terminal.js';

function refreshReadme(path: string, methods: readonly SdkMethod[]): void {
  if (!existsSync(path)) return;
  const old = readFileSync(path, 'utf8');
  const fresh = withMethodList(old, methods);
  if (fresh !== old) writeFileSync(path, fresh);
}

/** Runs the plugin for a package that `init` wrote. */
export async function generate(args: Arguments, { cwd, stderr }: Terminal): Promise<void> {
  const folder = resolve(cwd, args.folder ?? '.');
  const { codegen: config } = readSettings(folder);
  const schemaFiles = readFiles(folder, [SCHEMA_FILE]);
  const schema = buildSdl(schemaFiles);
  const definitions = readFiles(folder, [OPERATIONS_FOLDER]).flatMap(parseOperations);
  checkOperations(schema, definitions, config.authenticatedDirective);

  const code = await writeCode({ schema, schemaFiles, definitions }, config).catch((cause: unknown) => {
    throw new CommandError((cause as Error).message, { cause });
  });
  const path = join(folder, OUTPUT_FILE);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, code);

  const methods = methodsOf(schema, definitions, config);
  refreshReadme(join(folder, 'README.md'), methods);
  // Not on stdout, which a script that runs `npm pack` reads.
  writeLine(stderr, `Generated ${OUTPUT_FILE}, with ${count(methods.length, 'method')}.`);
}
