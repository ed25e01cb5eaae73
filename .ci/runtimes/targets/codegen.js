// The checkout has typescript-operations 6. Version 7 needs a newer Node, and has to give the same SDK.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as passedOptions from '../../../test/codegen/passed-options.ts';
import { here, run, tool } from '../harness.js';

const NODE = tool('node-24/bin/node');

// The two versions put their helper types in different places.
const sortedLines = (code) => code.split('\n').filter(Boolean).sort();

async function checkShop(project) {
  const sdk = await run(NODE, ['codegen.js', here('../..')], { cwd: project });
  const expected = readFileSync(here('../../examples/shop/sdk/generated/sdk.ts'), 'utf8');
  assert.deepEqual(sortedLines(sdk), sortedLines(expected));
}

async function checkPassedOptions(project) {
  const { CONFIGS, NEIGHBOURS, OPERATIONS, SDL, usageOf } = passedOptions;
  const cwd = join(project, 'passed-options');
  const usages = Object.fromEntries(CONFIGS.map((_config, index) => [`usage${index}.ts`, usageOf(`./sdk${index}.js`)]));
  mkdirSync(cwd);
  for (const [name, text] of Object.entries({ ...NEIGHBOURS, ...usages })) writeFileSync(join(cwd, name), text);
  await run(NODE, ['../codegen-options.js', JSON.stringify({ SDL, OPERATIONS, CONFIGS })], { cwd });
  const options = '--noEmit --strict --skipLibCheck --module preserve --target es2022'.split(' ');
  await run(NODE, [tool('typescript-5/bin/tsc'), ...options, ...Object.keys(usages)], { cwd });
}

export async function check(project) {
  await checkShop(project);
  await checkPassedOptions(project);
}
