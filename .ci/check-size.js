// Bundles the built package as a browser app would, and compares its gzipped size with the budgets.
import { bundleSize } from '../bench/bundle-size.js';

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

function measure(contents) {
  const { bytes, inputs } = bundleSize(contents, process.cwd());
  const stray = inputs.find((path) => /^src\/|node_modules\/(ws|graphql|undici)\//.test(path));
  if (stray) throw new Error(`${stray} must not be part of a browser bundle.`);
  return bytes;
}

for (const { name, source, over, limit } of budgets) {
  const size = over ? measure(over + source) - measure(over) : measure(source);
  console.log(`${name.padEnd(44)} ${String(size).padStart(6)} of ${limit} bytes${size > limit ? '  OVER BUDGET' : ''}`);
  if (size > limit) process.exitCode = 1;
}
