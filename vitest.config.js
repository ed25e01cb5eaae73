import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const src = fileURLToPath(new URL('src', import.meta.url));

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
    restoreMocks: true,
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
