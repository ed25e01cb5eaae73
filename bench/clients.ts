import { ApolloClient, HttpLink, InMemoryCache } from '@apollo/client';
import { SetContextLink } from '@apollo/client/link/context';
import { Client, fetchExchange } from '@urql/core';
import { authExchange } from '@urql/exchange-auth';
import { parse } from 'graphql';
import { GraphQLClient as HooksClient } from 'graphql-hooks';
import { GraphQLClient, type GraphQLClientOptions } from 'graphql-keel';
import { GraphQLClient as RequestClient } from 'graphql-request';
import { request as undiciRequest } from 'undici';
import { TOKEN } from './workload.js';

export type Query = (variables: Record<string, unknown>) => Promise<unknown>;

export const HEADERS = { 'content-type': 'application/json', authorization: `Bearer ${TOKEN}` };

export class Api extends GraphQLClient {
  errorMap = {};
  onTokenExpired(): void {}
}

export function keel(url: string, query: string, options?: GraphQLClientOptions): Query {
  const authentication = { type: 'headers', getAccessToken: () => TOKEN, isTokenExpired: () => false } as const;
  return new Api(url, { authentication, ...options }).makeQuery(query, { authenticated: true });
}

export function bareFetch(url: string, query: string, send = fetch): Query {
  return async (variables) => {
    const response = await send(url, { method: 'POST', headers: HEADERS, body: JSON.stringify({ query, variables }) });
    return (JSON.parse(await response.text()) as { data: unknown }).data;
  };
}

/** Each with its usual way of sending a token, by POST, with its cache off and its document parsed once. */
export function peers(url: string, query: string, send = fetch): Record<string, Query> {
  const { authorization } = HEADERS;
  const document = parse(query);
  const request = new RequestClient(url, { fetch: send, headers: () => ({ authorization }) });
  const hooks = new HooksClient({ url, fetch: send, headers: { authorization } });
  const auth = authExchange((utilities) =>
    Promise.resolve({
      addAuthToOperation: (operation) => utilities.appendHeaders(operation, { authorization }),
      didAuthError: () => false,
      refreshAuth: () => Promise.resolve(),
    }),
  );
  const urql = new Client({ url, fetch: send, preferGetMethod: false, exchanges: [auth, fetchExchange] });
  const link = new SetContextLink(() => ({ headers: { authorization } })).concat(
    new HttpLink({ uri: url, fetch: send }),
  );
  const apollo = new ApolloClient({ link, cache: new InMemoryCache() });

  return {
    'graphql-hooks': async (variables) => (await hooks.request({ query, variables })).data,
    'graphql-request': (variables) => request.request(query, variables),
    urql: async (variables) => (await urql.query<unknown>(document, variables)).data,
    'Apollo Client': async (variables) =>
      (await apollo.query({ query: document, variables, fetchPolicy: 'no-cache' })).data,
  };
}

/** graphql-request with as much of `fetch` as it needs, made from undici's `request`: a peer on a fast transport too. */
export function requestOnUndici(url: string, query: string): Query {
  const send = async (target: URL | string, init: RequestInit): Promise<Partial<Response>> => {
    const headers = Object.fromEntries(new Headers(init.headers));
    const reply = await undiciRequest(target, { method: 'POST', headers, body: init.body as string });
    return {
      ok: reply.statusCode < 300,
      status: reply.statusCode,
      headers: new Headers(reply.headers as Record<string, string>),
      text: () => reply.body.text(),
    };
  };
  const { authorization } = HEADERS;
  const client = new RequestClient(url, { fetch: send as typeof fetch, headers: () => ({ authorization }) });
  return (variables) => client.request(query, variables);
}
