import { basename } from 'node:path';
import { defineConfig } from 'tsdown';

/**
 * Gives the ES modules the declarations of the CommonJS build. With two sets, the compiler would take a class with
 * protected members for two classes, and refuse a CommonJS SDK's client in an app of ES modules.
 */
const forwardDeclarations = {
  name: 'forward-declarations',
  generateBundle(_options, bundle) {
    for (const { isEntry, fileName } of Object.values(bundle)) {
      if (!isEntry) continue;
      const source = `export * from './${basename(fileName, '.js')}.cjs';\n`;
      this.emitFile({ type: 'asset', fileName: fileName.replace(/\.js$/, '.d.ts'), source });
    }
  },
};

const shared = {
  entry: ['src/index.ts', 'src/portable.ts', 'src/*/index.ts'],
  platform: 'neutral',
  target: 'es2022',
  dts: false,
  sourcemap: true,
  // The package holds src/, so its three builds need not each repeat it.
  outputOptions: { sourcemapExcludeSources: true },
  checks: { pluginTimings: false },
  deps: { neverBundle: [/^node:/] },
};

const CORE = /[\\/]src[\\/](runtime|language|errors|operation|auth|http|client|subscriptions)[\\/](?!node-)/;

/** The time that Node takes to load a package goes by its number of files, so here the whole core is one. */
const fewFiles = {
  ...shared,
  hash: false,
  outputOptions: {
    codeSplitting: { groups: [{ name: 'core', test: CORE }] },
    ...shared.outputOptions,
    minifyInternalExports: false,
    comments: { jsdoc: false },
    // Jest cannot run `import()` in CommonJS without a flag.
    dynamicImportInCjs: false,
  },
};

export default defineConfig([
  // For bundlers: a file for each module, so that they can drop whole ones.
  { ...shared, format: 'esm', unbundle: true, plugins: [forwardDeclarations] },
  { ...fewFiles, format: 'esm', entry: ['src/index.ts', 'src/*/index.ts'], outDir: 'dist/bundled' },
  { ...fewFiles, format: 'cjs' },
  {
    ...shared,
    format: 'esm',
    unbundle: true,
    sourcemap: false,
    dts: { emitDtsOnly: true },
    outExtensions: () => ({ js: '.cjs', dts: '.d.cts' }),
  },
]);
