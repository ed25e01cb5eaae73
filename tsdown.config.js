import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: ['src/index.ts', 'src/portable.ts', 'src/*/index.ts'],
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  dts: true,
  checks: { pluginTimings: false },
  // One output file for each source file: stack traces name the part, and bundlers can drop whole modules.
  unbundle: true,
  deps: { neverBundle: [/^node:/] },
  // Jest cannot run `import()` in CommonJS without a flag.
  outputOptions: { dynamicImportInCjs: false },
});
