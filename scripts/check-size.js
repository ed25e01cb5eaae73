// Bundles the built package as a browser app would. Fails if a bundle holds a module that it has no use for, or passes
// a size that only an accident should reach. Clear code is a good reason to raise one.
import { bundleSize } from '../bench/bundle-size.js';

const CLIENT = `export { GraphQLClient } from 'graphql-keel';`;
const CORE = `export { GraphQLClient, SubscriptionClient, AuthSession } from 'graphql-keel';`;
const CACHE = `export { NormalizedCache } from 'graphql-keel/cache';`;
const HOOKS = `export {
  ClientContext, SubscriptionClientContext, useConnectionState, useManualQuery, useMutation, useQuery, useQueryClient,
  useSubscription, useSuspenseQuery, useTokenPagination,
} from 'graphql-keel/react';`;
const BUILDER = `export { createBuilder, variable } from 'graphql-keel/builder';`;

const limits = [
  { name: 'GraphQLClient', source: CLIENT, limit: 27_000 },
  { name: 'with SubscriptionClient', source: CORE, limit: 43_000 },
  { name: 'with the cache and the hooks', source: CORE + CACHE + HOOKS, limit: 70_000 },
  { name: 'the builder adds', source: BUILDER, over: CLIENT, limit: 11_000 },
];

const CLIENT_PARTS = ['runtime', 'language', 'errors', 'operation', 'auth', 'http', 'client'];
const SOCKET_PARTS = ['subscriptions', 'graphql-ws'];
const everythingIn = (entry) => `export * from 'graphql-keel/${entry}';`;

/** The folders of dist/ and the packages that each import may bring in, besides `CLIENT_PARTS`. */
const allowedParts = [
  [CLIENT, []],
  [`export * from 'graphql-keel';`, SOCKET_PARTS],
  [everythingIn('middleware'), ['middleware']],
  [everythingIn('cache'), ['cache', 'observers']],
  [everythingIn('incremental'), ['incremental']],
  [everythingIn('protocols'), ['protocols', 'subscriptions', 'eventsource-parser']],
  [everythingIn('builder'), ['builder']],
  [`export { paginate } from 'graphql-keel/pagination';`, ['pagination']],
  [everythingIn('pagination'), ['pagination', 'builder']],
  [everythingIn('tanstack'), ['tanstack', 'pagination']],
  [everythingIn('react'), ['react', 'observers', 'cache', 'pagination']],
];

const measure = (source) => bundleSize(source, process.cwd());

function fail(problem) {
  console.error(problem);
  process.exitCode = 1;
}

for (const { name, source, over, limit } of limits) {
  const size = over ? measure(over + source).bytes - measure(over).bytes : measure(source).bytes;
  console.log(`${name.padEnd(32)} ${String(size).padStart(6)} bytes`);
  if (size > limit) fail(`That is more than the limit of ${limit}.`);
}

for (const [source, parts] of allowedParts) {
  for (const path of measure(source).inputs) {
    const part = /^(?:dist|node_modules)\/([^/]+)\//.exec(path)?.[1];
    if (![...CLIENT_PARTS, ...parts].includes(part)) fail(`${path} has no place in a bundle of: ${source}`);
  }
}

const cacheInHooks = measure(HOOKS).inputs.filter((path) => /\/(normalized|result)-cache\.js$/.test(path));
if (cacheInHooks.length) fail(`The hooks bring in ${cacheInHooks.join(' and ')}, which an app may not use.`);
