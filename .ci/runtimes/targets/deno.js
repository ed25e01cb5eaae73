import assert from 'node:assert/strict';
import { join } from 'node:path';
import { OPT_IN_RESULT, run, SCENARIO_RESULT, tool, withShop } from '../harness.js';

export async function check(project) {
  const env = { DENO_DIR: join(project, '.deno'), DENO_NO_UPDATE_CHECK: '1', NO_COLOR: '1' };
  const output = await withShop(({ url }) => {
    // The one permission that the package may need is to reach its server.
    const args = ['run', '--no-prompt', `--allow-net=${new URL(url).host}`, 'deno.js', url];
    return run(tool('@deno/linux-x64-glibc/deno'), args, { cwd: project, env });
  });
  assert.deepEqual(JSON.parse(output), { scenario: SCENARIO_RESULT, optInEntries: OPT_IN_RESULT });
}
