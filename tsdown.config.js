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

export default defineConfig({
  entry: ['src/index.ts', 'src/portable.ts', 'src/*/index.ts'],
  format: { esm: { dts: false, plugins: [forwardDeclarations] }, cjs: { dts: true } },
  platform: 'neutral',
  target: 'es2022',
  checks: { pluginTimings: false },
  // One output file for each source file: stack traces name the part, and bundlers can drop whole modules.
  unbundle: true,
  deps: { neverBundle: [/^node:/] },
  // Jest cannot run `import()` in CommonJS without a flag.
  outputOptions: { dynamicImportInCjs: false },
});
