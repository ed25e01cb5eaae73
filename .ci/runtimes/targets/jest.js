// Jest with jsdom, in CommonJS, with no setting for transforms or module names.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { HOOKS_RESULT, OPT_IN_RESULT, run, SCENARIO_RESULT, tool, withShop } from '../harness.js';

export async function check(project) {
  // Only the tests' own imports become `require`, as an app's compiler would have it. Jest resolves every package.
  const root = join(project, 'commonjs');
  const entryPoints = [join(project, 'jest/*.test.js')];
  await build({ entryPoints, outdir: root, bundle: true, packages: 'external', format: 'cjs', platform: 'node' });
  writeFileSync(join(root, 'package.json'), '{ "private": true }');

  const expected = { scenario: SCENARIO_RESULT, optInEntries: OPT_IN_RESULT, hooks: HOOKS_RESULT };
  await withShop(({ url }) => {
    const config = {
      testEnvironment: tool('jest-environment-jsdom'),
      testEnvironmentOptions: { url },
      testTimeout: 30_000,
      cacheDirectory: join(project, '.jest'),
    };
    const env = { ...process.env, SHOP_URL: url, EXPECTED: JSON.stringify(expected) };
    const args = [tool('jest/bin/jest.js'), '--runInBand', '--no-watchman', `--config=${JSON.stringify(config)}`];
    return run(process.execPath, args, { cwd: root, env });
  });
}
