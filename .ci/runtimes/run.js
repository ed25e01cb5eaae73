// Packs the package, installs it outside the checkout beside a copy of app/, and runs each file of targets/ there.
// After `npm ci --ignore-scripts` in this folder: `npm run check:runtimes`, or `npm run check:runtimes -- deno`.
import { cpSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { here, run } from './harness.js';

async function install(project) {
  await run('npm', ['pack', '--pack-destination', project], { cwd: here('../..') });
  const [tarball] = readdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  const packages = [`./${tarball}`, 'graphql@16', 'react@18', 'react-dom@18', '@types/react@18'];
  await run('npm', ['install', '--prefer-offline', '--no-audit', ...packages], { cwd: project });
  cpSync(here('app'), project, { recursive: true });
}

const chosen = process.argv.slice(2);
const targets = chosen.length > 0 ? chosen : readdirSync(here('targets')).map((file) => basename(file, '.js'));
const project = realpathSync(mkdtempSync(join(tmpdir(), 'keel-runtimes-')));
try {
  await install(project);
  for (const target of targets) {
    const { check } = await import(`./targets/${target}.js`);
    const start = performance.now();
    await check(project);
    console.log(`${target} passed in ${Math.round((performance.now() - start) / 1000)} s.`);
  }
} finally {
  rmSync(project, { recursive: true });
}
