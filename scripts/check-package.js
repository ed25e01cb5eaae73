// Installs the package outside the checkout, from `npm pack` and from git, and runs an SDK on each.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { startShop } from '../examples/shop/server/start-shop.ts';
import { entryPoints } from './entry-points.js';

const scratch = mkdtempSync(join(tmpdir(), 'keel-package-'));
const tool = (name) => resolve('node_modules/.bin', name);
const execute = (cwd, command, args) => promisify(execFile)(command, args, { cwd, timeout: 300_000 });
const run = async (cwd, command, ...args) => (await execute(cwd, command, args)).stdout;

/** Resolves with npm's warnings, but for those about its own configuration. */
async function install(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  // The log level is given because `npm run --silent` hands its own down.
  const args = ['install', '--prefer-offline', '--loglevel=warn', '--no-color', source, '@types/node@20', 'react'];
  const { stderr } = await execute(folder, 'npm', args);
  return stderr.split('\n').filter((line) => /^npm warn/i.test(line) && !/\bconfig\b/.test(line));
}

async function checkInstalled(name, shop) {
  const folder = join(scratch, name);

  for (const file of ['sdk.mts', 'sdk.cts']) copyFileSync('scripts/consumer/sdk.ts', join(folder, file));
  // No DOM library and no skipLibCheck: the declarations have to stand in a plain Node project.
  const options = '--strict --declaration --module nodenext --target es2022 --lib es2022 --types node'.split(' ');
  await run(folder, tool('tsc'), ...options, 'sdk.mts', 'sdk.cts');
  for (const file of ['sdk.mjs', 'sdk.cjs'])
    assert.equal(await run(folder, 'node', file, shop.url), 'a@example.com 0\n');

  for (const { specifier } of entryPoints) {
    const compare = `import('${specifier}').then((esm) => assert.deepEqual(Object.keys(require('${specifier}')).sort(), Object.keys(esm)))`;
    await run(folder, 'node', '-e', compare);
  }
  for (const file of ['index.js', 'index.cjs']) {
    assert.match(readFileSync(join(folder, 'node_modules/graphql-keel/dist/react', file), 'utf8'), /^.use client./);
  }
  // A stack trace leads back to the source.
  const failing = `import { prepareDocument } from 'graphql-keel'; prepareDocument('{');`;
  await assert.rejects(
    run(folder, 'node', '--enable-source-maps', '--input-type=module', '-e', failing),
    /graphql-keel\/src\/.*\.ts:\d+/,
  );
  // The conditions under which server components run.
  await run(folder, 'node', '--conditions=react-server', 'sdk.mjs', shop.url);
  console.log(`Installed from ${name}: a query and a subscription ran, as ESM and as CommonJS.`);
}

const shop = await startShop();
try {
  await run('.', 'npm', 'pack', '--pack-destination', scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  await run('.', tool('publint'), '--strict', tarball);
  await run('.', tool('attw'), tarball);
  console.log('publint and attw found nothing.');

  // npm warns of a `prepare` script, so the package has none: `prepack` builds for a tarball.
  assert.deepEqual(await install('npm-pack', tarball), [], 'Installing the packed package printed warnings.');
  await checkInstalled('npm-pack', shop);

  // For a git URL npm runs no `prepack`. It runs `npm install` in a clone of the last commit, where `postprepare` builds.
  await install('git', `git+${pathToFileURL(process.cwd())}`);
  await checkInstalled('git', shop);
} finally {
  await shop.close();
  rmSync(scratch, { recursive: true });
}
