// Our sizes beside the peers', by the method of `npm run size`.
import { bundleSize } from '../bundle-size.js';

const KEEL_LIVE = `export { GraphQLClient, SubscriptionClient, AuthSession } from 'graphql-keel';`;
const URQL = `export { Client, fetchExchange } from '@urql/core'; export { authExchange } from '@urql/exchange-auth';`;
const APOLLO = `export { ApolloClient, HttpLink, InMemoryCache } from '@apollo/client';
  export { SetContextLink } from '@apollo/client/link/context'; export { ErrorLink } from '@apollo/client/link/error';`;
const SOCKET = `export { createClient } from 'graphql-ws/client';`;
const URQL_LIVE = `${URQL}${SOCKET} export { subscriptionExchange } from '@urql/core';`;

const imports = {
  'graphql-keel': `export { GraphQLClient } from 'graphql-keel';`,
  'graphql-keel, and subscriptions': KEEL_LIVE,
  'graphql-keel, subscriptions, cache': `${KEEL_LIVE} export { NormalizedCache } from 'graphql-keel/cache';`,
  'graphql-request': `export { GraphQLClient } from 'graphql-request';`,
  'urql with its auth exchange': URQL,
  'urql, and graphql-ws': URQL_LIVE,
  'urql, graphql-ws and Graphcache': `${URQL_LIVE} export { cacheExchange } from '@urql/exchange-graphcache';`,
  'Apollo Client with its cache': APOLLO,
  'Apollo Client, and graphql-ws': `${APOLLO}${SOCKET} export { GraphQLWsLink } from '@apollo/client/link/subscriptions';`,
  "graphql-ws's client": SOCKET,
  "graphql.web's parse and print": `export { parse, print } from '@0no-co/graphql.web';`,
};

console.log('\nBundles, minified and gzipped');
for (const [name, contents] of Object.entries(imports))
  console.log(`  ${name.padEnd(36)} ${bundleSize(contents, 'bench').bytes} bytes`);
