import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const src = fileURLToPath(new URL('src', import.meta.url));

const needsDom = ({ moduleId }) => readFileSync(moduleId, 'utf8').startsWith('// @vitest-environment jsdom');

/** A worker is replaced whenever the environment changes, so the files that need a DOM run together, last. */
class ByEnvironment extends BaseSequencer {
  async sort(files) {
    const sorted = await super.sort(files);
    return [...sorted.filter((file) => !needsDom(file)), ...sorted.filter(needsDom)];
  }
}

export default defineConfig({
  oxc: { jsx: { runtime: 'automatic' } },
  resolve: {
    alias: [
      { find: /^graphql-keel$/, replacement: `${src}/index.ts` },
      { find: /^graphql-keel\/(.+)$/, replacement: `${src}/$1/index.ts` },
      // graphql 16 ships two builds that refuse each other's schemas. Servers load the one that Node resolves.
      { find: /^graphql$/, replacement: fileURLToPath(import.meta.resolve('graphql')) },
    ],
  },
  test: {
    // Vitest's default leaves a core idle, which is one of two on a small machine.
    maxWorkers: availableParallelism(),
    sequence: { sequencer: ByEnvironment },
    restoreMocks: true,
    unstubEnvs: true,
    unstubGlobals: true,
    testTimeout: 20_000,
    setupFiles: ['test/support/setup.ts'],
    coverage: { include: ['src/**'], reporter: ['text', 'html', 'json'], skipFull: true },
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: ['test/e2e/**'],
          // A new process for each file would spend as long on imports as on tests. See test/support/setup.ts.
          isolate: false,
        },
      },
      {
        test: {
          name: 'types',
          include: [],
          typecheck: { enabled: true, include: ['test/**/*.test-d.ts'], tsconfig: 'test/tsconfig.types.json' },
        },
      },
      {
        extends: true,
        test: { name: 'e2e', include: ['test/e2e/*.test.ts'], testTimeout: 90_000, hookTimeout: 60_000 },
      },
    ],
  },
});
