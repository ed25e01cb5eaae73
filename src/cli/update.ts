import { existsSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { SchemaError, toProblem } from '../schema/schema-error.js';
import type { Arguments } from './arguments.js';
import { buildSdl, loadSchema } from './input/load-schema.js';
import { readFiles } from './input/read-files.js';
import { operationProblems, parseOperations } from './input/read-operations.js';
import { parseHeaders } from './input/secret-headers.js';
import { Names } from './operations/names.js';
import { fieldsSelectedBy, operationsIn, rootFieldsOf } from './operations/root-fields.js';
import { OPERATIONS_FOLDER, writeOperations } from './operations/write-operations.js';
import { readSettings, SCHEMA_FILE, SETTINGS_FILE, settingsFor, toJson } from './package/settings.js';
import { createFiles } from './package/write-files.js';
import { count, writeLine, type Terminal } from './terminal.js';

/** Takes a newer schema, and adds an operation for each root field that is new. No file of operations is changed. */
export async function update(args: Arguments, terminal: Terminal): Promise<void> {
  // First, because the rest of a header with no quotes could be taken for the folder, and be shown.
  parseHeaders(args.header);
  const folder = resolve(terminal.cwd, args.folder ?? '.');
  const settings = readSettings(folder);
  const newer = args.schema.length ? await loadSchema(terminal, args.schema, args.header) : undefined;
  const schema = newer?.schema ?? buildSdl(readFiles(folder, [SCHEMA_FILE]));
  const existing = existsSync(join(folder, OPERATIONS_FOLDER)) ? readFiles(folder, [OPERATIONS_FOLDER]) : [];
  const definitions = existing.flatMap(parseOperations);

  const selected = operationsIn(definitions).flatMap((node) =>
    fieldsSelectedBy(node, definitions).map((field) => `${node.operation}.${field}`),
  );
  const known = new Set([...settings.knownRootFields, ...selected]);
  const roots = rootFieldsOf(schema).filter(({ id }) => !known.has(id));
  const names = new Names(schema, definitions, settings.codegen);
  const added = writeOperations({ schema, roots, depth: settings.depth, names, existing });

  createFiles(folder, added);
  if (newer) writeFileSync(join(folder, SCHEMA_FILE), newer.sdl);
  writeFileSync(join(folder, SETTINGS_FILE), toJson(settingsFor(schema, settings, names.methodNames)));

  for (const { name } of added) writeLine(terminal.stdout, `  ${name}`);
  writeLine(
    terminal.stdout,
    roots.length ? `Added ${count(roots.length, 'operation')}. Next: npm test` : 'There are no new root fields.',
  );
  const problems = operationProblems(schema, definitions, settings.codegen.authenticatedDirective);
  if (problems.length) {
    const { message } = new SchemaError(problems.map(toProblem));
    writeLine(terminal.stderr, `These no longer fit the schema, and the build fails until they do:\n${message}`);
  }
}
