// `graphql-keel init` as a team runs it, for the shop and for GitHub, and the shop's package as its users load it.
import assert from 'node:assert/strict';
import {
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundleSize } from '../../../bench/bundle-size.js';
import { here, run, tool, withShop } from '../harness.js';

const GITHUB_SCHEMA = here('../../node_modules/@octokit/graphql-schema/schema.json');
const INSTALL = ['install', '--prefer-offline', '--no-audit'];
const TESTS_OF_THE_PACKAGE_ITSELF = 4;
const ownTool = (name) => here(`../../node_modules/.bin/${name}`);

const EXPECTED = {
  emails: ['a@example.com', 'a@example.com'],
  refreshes: 2,
  titles: ['Brass anchor', 'Brass bucket'],
  order: { quantity: 2, hasDate: true },
  isNotFound: true,
};

/** The package's own tests validate each operation, and run it on mocks. */
async function runOwnTests(cwd) {
  const output = await run('npm', ['test'], { cwd });
  const { knownRootFields } = JSON.parse(readFileSync(join(cwd, 'graphql-keel.json'), 'utf8'));
  assert.equal(Number(/ pass (\d+)/.exec(output)[1]), knownRootFields.length + TESTS_OF_THE_PACKAGE_ITSELF);
}

async function packShop(cwd) {
  await run('npm', [...INSTALL, '--ignore-scripts'], { cwd });
  await runOwnTests(cwd);
  // What is published depends on a version. Its user has the tarball installed, which satisfies that.
  await run('npm', ['pkg', 'set', 'dependencies.graphql-keel=*'], { cwd });
  rmSync(join(cwd, 'dist'), { recursive: true });
  await run('npm', ['pack'], { cwd });
  const tarball = join(cwd, 'shop-sdk-0.1.0.tgz');
  await run(ownTool('publint'), ['--strict', tarball]);
  await run(ownTool('attw'), [tarball]);
  return tarball;
}

async function useShop(cwd) {
  const runWithShop = (...args) =>
    withShop(({ url }) => {
      const env = { ...process.env, SHOP_URL: url, EXPECTED: JSON.stringify(EXPECTED) };
      return run(process.execPath, args, { cwd, env });
    });
  for (const file of ['main.mjs', 'main.cjs']) assert.deepEqual(JSON.parse(await runWithShop(file)), EXPECTED);
  await runWithShop(tool('jest/bin/jest.js'), '--runInBand', '--no-watchman', `--cacheDirectory=${cwd}/.jest`);
  const options = '--noEmit --strict --skipLibCheck --target es2022 --module commonjs --moduleResolution node';
  await run(process.execPath, [tool('typescript-5.0/bin/tsc'), ...options.split(' '), 'types.ts'], { cwd });
}

async function checkGitHub(cwd) {
  await runOwnTests(cwd);

  const single = `export { createClient } from 'github-sdk'; export { license } from 'github-sdk/operations';`;
  const added = bundleSize(single, cwd).bytes - bundleSize(`export { GraphQLClient } from 'graphql-keel';`, cwd).bytes;
  assert.ok(added < 3000, `One operation adds ${added} bytes to a bundle.`);
}

export async function check(project) {
  const keel = join(
    project,
    readdirSync(project).find((name) => name.endsWith('.tgz')),
  );
  // Not inside the project, whose node_modules would stand in for whatever the command or the package forgot.
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'keel-init-')));
  const [user, shop, github] = ['user', 'shop-sdk', 'github-sdk'].map((name) => join(scratch, name));
  const init = (folder, schema) =>
    run('npx', ['--no', 'graphql-keel', 'init', folder, '--schema', schema, '--keel', keel], { cwd: user });
  try {
    cpSync(here('app/sdk-user'), user, { recursive: true });
    writeFileSync(join(user, 'package.json'), '{ "private": true }');
    await run('npm', [...INSTALL, keel], { cwd: user });

    await withShop(({ url }) => init(shop, url));
    await run('npm', [...INSTALL, await packShop(shop)], { cwd: user });
    await useShop(user);

    assert.match(await init(github, GITHUB_SCHEMA), /with \d{3} methods/);
    // The two have the same dependencies.
    renameSync(join(shop, 'node_modules'), join(github, 'node_modules'));
    await checkGitHub(github);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
