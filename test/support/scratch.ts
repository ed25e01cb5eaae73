import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { onTestFinished } from 'vitest';

/** Writes files into a folder that lasts for one test. It is inside the checkout, so that their imports resolve. */
export function scratchFolder(files) {
  mkdirSync('test/.scratch', { recursive: true });
  const folder = resolve(mkdtempSync('test/.scratch/'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

/** These files as the compiler sees them, with the project's strict settings. */
export function createProgram(paths, moreOptions) {
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
    ts.sys,
    process.cwd(),
  );
  return ts.createProgram(paths, { ...options, ...moreOptions });
}

/** What the compiler has to say about these files. */
export function compilerErrors(paths, moreOptions) {
  const program = createProgram(paths, moreOptions);
  return ts.formatDiagnostics(
    paths.flatMap((path) => ts.getPreEmitDiagnostics(program, program.getSourceFile(path))),
    ts.createCompilerHost(program.getCompilerOptions()),
  );
}
