import assert from 'node:assert/strict';
import ts from 'typescript';

/** Checks one file with a new compiler, and throws if it has errors. */
export function typeCheck(path: string): { checkMs: number; totalMs: number } {
  const start = performance.now();
  const program = ts.createProgram([path], {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    types: [],
    noEmit: true,
  });
  program.getTypeChecker();
  const bound = performance.now();
  const problems = program.getSemanticDiagnostics(program.getSourceFile(path));
  const end = performance.now();
  assert.deepEqual(
    problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ').slice(0, 300)),
    [],
  );
  return { checkMs: end - bound, totalMs: end - start };
}
