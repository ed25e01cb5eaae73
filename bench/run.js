// Compiles the suites and runs each (or those named as arguments) in a process of its own, on the built package.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { buildSync } from 'esbuild';

const suites = readdirSync('bench/suites').map((file) => file.replace(/\.ts$/, ''));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : suites;
const unknown = chosen.filter((name) => !suites.includes(name));
if (unknown.length) throw new Error(`There is no suite ${unknown.join(', ')}. There are: ${suites.join(', ')}.`);

buildSync({
  entryPoints: ['bench/suites/*.ts', 'bench/servers/*.ts'],
  outdir: 'bench/dist',
  bundle: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  tsconfigRaw: {},
});

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of chosen) {
  const { status } = spawnSync(process.execPath, ['--expose-gc', resolve(`bench/dist/suites/${name}.js`)], {
    stdio: 'inherit',
    env: { ...process.env, NODE_ENV: 'production' },
  });
  if (status !== 0) process.exitCode = 1;
}
