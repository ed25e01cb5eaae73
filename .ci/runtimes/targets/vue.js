import { run, withShop } from '../harness.js';

export async function check(project) {
  const packages = ['vue@3', 'pinia@4', '@vue/devtools-api@8'];
  await run('npm', ['install', '--prefer-offline', '--no-audit', ...packages], { cwd: project });
  for (const holder of ['ref', 'reactive', 'readonly', 'pinia']) {
    await withShop(({ url }) => run(process.execPath, ['vue.js', url, holder], { cwd: project }));
  }
}
