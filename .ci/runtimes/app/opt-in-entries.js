// The entries that an app may add, and the parts of the core that lean on what a runtime may lack.
import { jwtExpiresAt } from 'graphql-keel';
import { createBuilder, variable } from 'graphql-keel/builder';
import { NormalizedCache } from 'graphql-keel/cache';
import { dedupe, logger, retry } from 'graphql-keel/middleware';
import { paginate } from 'graphql-keel/pagination';
import { Api } from './scenario.js';
import { typeBundle } from './shop-bundle.js';

async function collect(iterable) {
  const values = [];
  for await (const value of iterable) values.push(value);
  return values;
}

async function failureOf(action) {
  try {
    await action();
  } catch (error) {
    return error;
  }
  throw new Error('An action succeeded that had to fail.');
}

async function useCache(api, sent) {
  await Promise.all([api.getMe(), api.getMe()]);
  const { me } = await api.getMe();
  return { email: me.email, requests: sent.filter((name) => name === 'Me').length };
}

async function usePagination(api) {
  const selection = { $args: { first: 1, after: variable('after') }, $nodes: { id: { $transform: (id) => `#${id}` } } };
  const getProducts = api.makeQuery(createBuilder(typeBundle).query({ products: selection }, 'Products'));
  const pages = await collect(paginate(getProducts, {}, { limit: 2, useGETForQueries: true }));
  const items = await collect(paginate(getProducts, {}, { limit: 2 }).items());

  const walk = paginate(getProducts, {}, { authenticated: true }).items();
  await walk.next();
  api.session.reset();
  const { name: afterReset } = await failureOf(() => walk.next());
  return { pages: pages.length, items: items.map(({ id }) => id), afterReset };
}

export async function runOptInEntries(url) {
  const login = { tokens: undefined, refreshes: 0 };
  const sent = [];
  const middleware = [dedupe(), retry(), logger({ log: ({ name }) => sent.push(name) })];
  const api = new Api(url, login, { cache: new NormalizedCache(), middleware, timeoutMs: 60_000 });
  login.tokens = await api.logIn();
  const badSdl = await failureOf(() => createBuilder('type Query {\n  a Int }').query({ a: true }));

  return {
    cache: await useCache(api, sent),
    pagination: await usePagination(api),
    expiresAt: jwtExpiresAt('e30.eyJzdWIiOiI_Pz8-Pj4iLCJleHAiOjE3MDAwMDAwMDB9.signature'),
    syntaxErrorAt: /\d+:\d+/.exec(badSdl.cause.message)?.[0],
  };
}
