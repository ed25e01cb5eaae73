// Packs the package, installs it outside the checkout beside a copy of app/, and runs each file of targets/ there.
// After install.sh: `npm run check:runtimes`, or `npm run check:runtimes -- deno`.
import { cpSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { here, run } from './harness.js';

const BESIDE_THE_PACKAGE = [
  'graphql@16',
  'react@18',
  'react-test-renderer@18',
  '@types/react@18',
  'whatwg-fetch@3',
  '@graphql-typed-document-node/core@3',
  '@graphql-codegen/typescript-operations@7',
];

async function install(project) {
  await run('npm', ['pack', '--pack-destination', project], { cwd: here('../..') });
  const [tarball] = readdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  const packages = [`./${tarball}`, ...BESIDE_THE_PACKAGE];
  await run('npm', ['install', '--prefer-offline', '--no-audit', ...packages], { cwd: project });
  cpSync(here('app'), project, { recursive: true });
  const bundle = here('../../examples/shop/sdk/generated/bundle.ts');
  await build({ entryPoints: [bundle], outfile: join(project, 'shop-bundle.js') });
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
