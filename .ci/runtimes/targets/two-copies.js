import { here, run, withShop } from '../harness.js';

export async function check(project) {
  const options = [
    '--strict',
    '--module',
    'node16',
    '--target',
    'es2022',
    '--skipLibCheck',
    '--outDir',
    'two-copies/out',
  ];
  const tsc = here('../../node_modules/typescript/bin/tsc');
  await run(process.execPath, [tsc, '--ignoreConfig', ...options, 'two-copies/app.mts'], { cwd: project });
  await withShop(({ url }) => run(process.execPath, ['two-copies/out/app.mjs', url], { cwd: project }));
}
