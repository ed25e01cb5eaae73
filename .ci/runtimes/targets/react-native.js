// Bundles as an app does, and runs on Hermes 0.12, the newest on npm that can run code as well as compile it.
// React Native is 0.77, whose URL class is the poorer kind: most of its properties throw.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getDefaultConfig, mergeConfig } from '@react-native/metro-config';
import Metro from 'metro';
import { here, HOOKS_RESULT, OPT_IN_RESULT, run, SCENARIO_RESULT, tool } from '../harness.js';

const TOOLS = here('node_modules');

async function bundle(project) {
  const noBlobModule = { type: 'sourceFile', filePath: join(project, 'react-native/no-blob-module.js') };
  const resolveRequest = (context, name, platform) =>
    name === './NativeBlobModule' ? noBlobModule : context.resolveRequest(context, name, platform);
  const config = mergeConfig(getDefaultConfig(project), {
    watchFolders: [project, TOOLS],
    cacheStores: [],
    maxWorkers: 1,
    reporter: { update() {} },
    resolver: { unstable_enablePackageExports: true, nodeModulesPaths: [TOOLS], useWatchman: false, resolveRequest },
    // React Native's start-up needs a device. app/react-native/globals.js stands in for it.
    serializer: { getModulesRunBeforeMainModule: () => [], getPolyfills: () => [] },
  });
  const entry = join(project, 'react-native/main.js');
  const { code } = await Metro.runBuild(config, { entry, platform: 'android', dev: false, minify: false });
  return code;
}

export async function check(project) {
  const file = join(project, 'react-native.bundle');
  writeFileSync(file, await bundle(project));
  const output = await run(tool('hermes-engine-cli/linux64-bin/hermes'), ['-w', file]);
  assert.match(output, /^\{.*\}\n$/, `Hermes printed something other than a result:\n${output}`);
  assert.deepEqual(JSON.parse(output), { scenario: SCENARIO_RESULT, optInEntries: OPT_IN_RESULT, hooks: HOOKS_RESULT });
}
