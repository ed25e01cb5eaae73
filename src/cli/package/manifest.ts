import { toJson } from './settings.js';

function exportsOf(module: string): object {
  const target = (build: string): object => ({
    types: `./dist/${build}/${module}.d.ts`,
    default: `./dist/${build}/${module}.js`,
  });
  return { import: target('esm'), require: target('cjs') };
}

/** `keel` is what to depend on: a range of versions, or a tarball. */
export function writeManifest(name: string, keel: string): string {
  return toJson({
    name,
    version: '0.1.0',
    description: 'A typed SDK for a GraphQL API.',
    type: 'module',
    sideEffects: false,
    engines: { node: '>=20.19' },
    files: ['dist'],
    main: './dist/cjs/index.js',
    module: './dist/esm/index.js',
    types: './dist/cjs/index.d.ts',
    exports: {
      '.': exportsOf('index'),
      './operations': exportsOf('generated/sdk'),
      './package.json': './package.json',
    },
    typesVersions: { '*': { operations: ['./dist/cjs/generated/sdk.d.ts'] } },
    scripts: {
      build: 'graphql-keel generate && node build.js',
      prepare: 'npm run build',
      test: 'npm run build && node --test test/sdk.test.js',
    },
    dependencies: { 'graphql-keel': keel },
    // The newest majors that run on Node 20.19.
    devDependencies: { '@graphql-codegen/typescript-operations': '^6.2.0', graphql: '^16.11.0', typescript: '^6.0.3' },
  });
}

export const TSCONFIG = toJson({
  compilerOptions: {
    target: 'ES2022',
    lib: ['ES2022', 'DOM'],
    module: 'NodeNext',
    types: [],
    strict: true,
    declaration: true,
    skipLibCheck: true,
    rootDir: 'src',
    outDir: 'dist/esm',
  },
  include: ['src'],
});

export const BUILD_SCRIPT = `// Compiles src/ to ES modules and to CommonJS, each with its types.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

function tsc(...options) {
  const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const { status } = spawnSync(process.execPath, [compiler, ...options], { stdio: 'inherit' });
  if (status !== 0) process.exit(1);
}

rmSync('dist', { recursive: true, force: true });
tsc();
tsc('--module', 'commonjs', '--moduleResolution', 'bundler', '--outDir', 'dist/cjs', '--noCheck');
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\\n');
`;

export const GITIGNORE = 'node_modules/\ndist/\nsrc/generated/\n*.tgz\n';
