// The published types on the oldest TypeScript that the README names.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, tool } from '../harness.js';

// Without skipLibCheck, what the compiler cannot read is an error in our files. With it, that becomes `any`.
const COMMON = '--noEmit --strict --target es2022 --lib es2022,dom --types react --skipDefaultLibCheck';
const SETTINGS = [
  '--module commonjs --moduleResolution node10 sdk.ts',
  '--module node16 --moduleResolution node16 sdk.mts sdk.cts',
  '--module esnext --moduleResolution bundler sdk.ts',
  '--module esnext --moduleResolution bundler --skipLibCheck sdk.ts',
];

export async function check(project) {
  const cwd = join(project, 'typescript');
  for (const copy of ['sdk.mts', 'sdk.cts']) copyFileSync(join(cwd, 'sdk.ts'), join(cwd, copy));
  const compile = (settings) =>
    run(process.execPath, [tool('typescript-5.0/bin/tsc'), ...`${COMMON} ${settings}`.split(' ')], { cwd });
  await Promise.all(SETTINGS.map(compile));
}
