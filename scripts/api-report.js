// Compares the built package's public API with the reports in api/. `--update` rewrites them.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { entryPoints } from './entry-points.js';

const scratch = mkdtempSync(join(tmpdir(), 'keel-api-'));
const quiet = { default: { logLevel: 'none' } };

for (const { specifier, types } of entryPoints) {
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: process.cwd(),
      mainEntryPointFilePath: resolve(types),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: { compilerOptions: { module: 'nodenext', skipLibCheck: true }, files: [resolve(types)] },
      },
      apiReport: {
        enabled: true,
        reportFileName: specifier.replace('/', '-'),
        reportFolder: resolve('api'),
        reportTempFolder: scratch,
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
    },
  });
  const update = process.argv.includes('--update');
  const { apiReportChanged, errorCount } = Extractor.invoke(config, {
    localBuild: update,
    messageCallback: (message) => (message.handled = message.logLevel !== 'error'),
  });
  if (errorCount || (apiReportChanged && !update)) {
    console.error(
      `The public API of ${specifier} has changed. If that is meant, run \`npm run api\` and commit the report.`,
    );
    process.exitCode = 1;
  }
}
rmSync(scratch, { recursive: true });
