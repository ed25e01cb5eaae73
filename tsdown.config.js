import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { defineConfig } from 'tsdown';

const isInTanstack = (fileName) => fileName.startsWith('tanstack/');

/**
 * Gives the ES modules the declarations of the CommonJS build. With two sets, the compiler would take a class with
 * protected members for two classes, and refuse a CommonJS SDK's client in an app of ES modules.
 */
const forwardDeclarations = {
  name: 'forward-declarations',
  generateBundle(_options, bundle) {
    for (const { isEntry, fileName } of Object.values(bundle)) {
      if (!isEntry || isInTanstack(fileName)) continue;
      const source = `export * from './${basename(fileName, '.js')}.cjs';\n`;
      this.emitFile({ type: 'asset', fileName: fileName.replace(/\.js$/, '.d.ts'), source });
    }
  },
};

/**
 * TanStack Query does have two sets, each with its own symbols for `skipToken` and for a key's type. So an ES module
 * needs declarations that import it as an ES module.
 */
const tanstackDeclarations = {
  name: 'tanstack-declarations',
  generateBundle: {
    order: 'post',
    handler(_options, bundle) {
      for (const { fileName, code } of Object.values(bundle)) {
        if (!isInTanstack(fileName) || !fileName.endsWith('.d.cts')) continue;
        const source = code.replaceAll(/(from "\.\/[\w-]+)\.cjs"/g, '$1.js"');
        this.emitFile({ type: 'asset', fileName: fileName.replace(/\.d\.cts$/, '.d.ts'), source });
      }
    },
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

const isGraphqlWs = (path) => /node_modules[\\/]graphql-ws[\\/]/.test(path);

/** The package has no file of graphql-ws for a source map to point to, so the map has to hold that text itself. */
const graphqlWsSources = {
  name: 'graphql-ws-sources',
  generateBundle({ dir }, bundle) {
    const mapFile = bundle['core.js.map'];
    const map = JSON.parse(mapFile.source);
    const sourcesContent = map.sources.map((path) =>
      isGraphqlWs(path) ? readFileSync(join(dir, path), 'utf8') : null,
    );
    mapFile.source = JSON.stringify({ ...map, sourcesContent });
  },
};

function graphqlWsNotice() {
  const { version } = JSON.parse(readFileSync('node_modules/graphql-ws/package.json', 'utf8'));
  const licence = readFileSync('node_modules/graphql-ws/LICENSE.md', 'utf8');
  return `/*! This file includes the client of graphql-ws ${version}.\n\n${licence}*/`;
}

/**
 * What Node itself imports. Finding and loading graphql-ws would be a sixth of its time, so the core includes that too.
 * Loading it on demand instead would keep a socket from connecting under a test's fake timers.
 */
const forNode = {
  ...fewFiles,
  format: 'esm',
  entry: ['src/index.ts', 'src/*/index.ts', 'src/cli/bin.ts'],
  outDir: 'dist/bundled',
  deps: { ...shared.deps, alwaysBundle: ['graphql-ws/client'], onlyBundle: ['graphql-ws'] },
  plugins: [graphqlWsSources],
  outputOptions: {
    ...fewFiles.outputOptions,
    codeSplitting: { groups: [{ name: 'core', test: (path) => CORE.test(path) || isGraphqlWs(path) }] },
    postBanner: ({ name }) => (name === 'core' ? graphqlWsNotice() : undefined),
  },
};

export default defineConfig([
  // For bundlers: a file for each module, so that they can drop whole ones.
  {
    ...shared,
    format: 'esm',
    unbundle: true,
    plugins: [forwardDeclarations],
    // An inlined constant leaves a bare import behind, which esbuild warns users of.
    inputOptions: { optimization: { inlineConst: false } },
  },
  forNode,
  { ...fewFiles, format: 'cjs' },
  {
    ...shared,
    format: 'esm',
    unbundle: true,
    sourcemap: false,
    dts: { emitDtsOnly: true },
    plugins: [tanstackDeclarations],
    outExtensions: () => ({ js: '.cjs', dts: '.d.cts' }),
  },
]);
