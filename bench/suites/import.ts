import { execFileSync } from 'node:child_process';
import { compareClosely, target } from '../measure.js';

/** Milliseconds from before the import to after it, in a process that has imported nothing else. */
function importTime(specifier: string): number {
  const script = `const start = performance.now(); await import('${specifier}'); console.log(performance.now() - start);`;
  return Number(execFileSync(process.execPath, ['--input-type=module', '--eval', script], { cwd: 'bench' }));
}

const SPECIFIERS = ['@urql/core', 'graphql-keel', 'graphql-request', 'graphql-hooks', '@apollo/client'];

const ratio = await compareClosely(
  'Importing the package in a new process',
  'ms',
  Object.fromEntries(SPECIFIERS.map((specifier) => [specifier, () => importTime(specifier)])),
  21,
);
target('against urql', ratio('graphql-keel', '@urql/core'), 'at most', 1.5);
