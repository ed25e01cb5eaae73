import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PassThrough } from 'node:stream';
import { expect } from 'vitest';
import { run } from '../../src/cli/run.js';
import { scratchFolder } from '../support/scratch.js';

/** A folder with these files, in which the command can be run. */
export function workspace(files = {}) {
  const cwd = scratchFolder({});
  const write = (name, contents) => {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), contents);
  };
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  for (const [name, contents] of Object.entries(files)) write(name, contents);

  /** With `answers`, it runs as on a terminal, and each question gets the next. */
  async function keel(args, answers?) {
    const isTTY = answers !== undefined;
    const [stdin, stdout, stderr] = [0, 1, 2].map(() => Object.assign(new PassThrough(), { isTTY }));
    const printed = { stdout: '', stderr: '' };
    stdout.on('data', (chunk) => {
      printed.stdout += chunk;
      if (String(chunk).endsWith(': ')) setImmediate(() => stdin.write(`${answers.shift()}\n`));
    });
    stderr.on('data', (chunk) => (printed.stderr += chunk));
    const code = await run(typeof args === 'string' ? args.split(' ') : args, { cwd, stdin, stdout, stderr });
    return { code, ...printed };
  }

  const list = (folder) =>
    readdirSync(join(cwd, folder), { recursive: true })
      .filter((name) => statSync(join(cwd, folder, name)).isFile())
      .sort();
  return { cwd, keel, read, write, list };
}

/** A workspace in which `init` has written the package `sdk` for this schema. */
export async function initialized(sdl, options = '', files = {}) {
  const space = workspace({ 'schema.graphql': sdl, ...files });
  const result = await space.keel(`init sdk --schema schema.graphql ${options}`.trim());
  expect(result).toMatchObject({ code: 0, stderr: '' });

  /** Generates the code, and imports the package's source. */
  async function load() {
    const { code, stderr } = await space.keel('generate sdk');
    if (code !== 0) throw new Error(stderr);
    return import(join(space.cwd, 'sdk/src/index.ts'));
  }
  /** One file of operations on one line, without its comment. */
  const operation = (path) =>
    space.read(`sdk/operations/${path}.graphql`).replace(/^#.*/, '').replace(/\s+/g, ' ').trim();
  return { ...space, stdout: result.stdout, load, operation };
}
