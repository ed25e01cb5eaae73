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

const parsedFiles = ts.createDocumentRegistry();

/** Parses the libraries and src/ once for all the tests of a process. Each program still checks its types afresh. */
function createHost(options) {
  const host = ts.createCompilerHost(options);
  return {
    ...host,
    getSourceFile(path, parseOptions) {
      const text = host.readFile(path);
      if (text === undefined || path.includes('/.scratch/')) return host.getSourceFile(path, parseOptions);
      const snapshot = ts.ScriptSnapshot.fromString(text);
      return parsedFiles.acquireDocument(path, options, snapshot, text, undefined, parseOptions);
    },
  };
}

/** These files as the compiler sees them, with the project's strict settings. */
export function createProgram(paths, moreOptions) {
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
    ts.sys,
    process.cwd(),
  );
  const allOptions = { ...options, ...moreOptions };
  return ts.createProgram(paths, allOptions, createHost(allOptions));
}

/** What the compiler has to say about these files. */
export function compilerErrors(paths, moreOptions) {
  const program = createProgram(paths, moreOptions);
  return ts.formatDiagnostics(
    paths.flatMap((path) => ts.getPreEmitDiagnostics(program, program.getSourceFile(path))),
    ts.createCompilerHost(program.getCompilerOptions()),
  );
}
