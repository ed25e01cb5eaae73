// Bundles the built package as a browser app would, and compares its gzipped size with the budgets.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const CLIENT = `export { GraphQLClient } from 'graphql-keel';`;
const CORE = `export { GraphQLClient, SubscriptionClient, AuthSession } from 'graphql-keel';`;
const CACHE = `export { NormalizedCache } from 'graphql-keel/cache';`;
const HOOKS = `export {
  ClientContext, SubscriptionClientContext, useConnectionState, useManualQuery, useMutation, useQuery, useQueryClient,
  useSubscription, useSuspenseQuery, useTokenPagination,
} from 'graphql-keel/react';`;
const BUILDER = `export { createBuilder, variable } from 'graphql-keel/builder';`;

const budgets = [
  { name: 'GraphQLClient', source: CLIENT, limit: 7000 },
  { name: 'with SubscriptionClient', source: CORE, limit: 12_000 },
  { name: 'NormalizedCache adds', source: CACHE, over: CORE, limit: 6000 },
  { name: 'the hooks add', source: HOOKS, over: CORE, limit: 4000 },
  { name: 'all three together', source: CORE + CACHE + HOOKS, limit: 21_000 },
  { name: 'the builder adds', source: BUILDER, over: CLIENT, limit: 4000 },
];

async function measure(contents) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    // Without this the repository's own tsconfig would lead to the source instead of the built package.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    target: 'es2022',
    external: ['react'],
    metafile: true,
    write: false,
  });
  const stray = Object.keys(metafile.inputs).find((path) => /^src\/|node_modules\/(ws|graphql|undici)\//.test(path));
  if (stray) throw new Error(`${stray} must not be part of a browser bundle.`);
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

for (const { name, source, over, limit } of budgets) {
  const size = over ? (await measure(over + source)) - (await measure(over)) : await measure(source);
  console.log(`${name.padEnd(44)} ${String(size).padStart(6)} of ${limit} bytes${size > limit ? '  OVER BUDGET' : ''}`);
  if (size > limit) process.exitCode = 1;
}
