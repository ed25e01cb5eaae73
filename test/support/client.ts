import { ClientError, GraphQLClient, HttpError } from 'graphql-keel';
import { vi } from 'vitest';
import { flush } from './async.js';

export class ExpiredError extends ClientError {}
export class NotFoundError extends ClientError {}

export const EXPIRED = { message: 'Token expired', extensions: { code: 'TOKEN_EXPIRED' } };

export const isTokenExpired = (error) =>
  error instanceof ExpiredError || (error instanceof HttpError && error.status === 401);

export class TestClient extends GraphQLClient {
  errorMap = { TOKEN_EXPIRED: ExpiredError, NOT_FOUND: NotFoundError };
  onTokenExpired = vi.fn();
  open = this.makeQuery('query Open($n: Int) { value(n: $n) }');
  read = this.makeQuery('query Read($n: Int) { value(n: $n) }', { authenticated: true });
  write = this.makeMutation('mutation Write($n: Int) { write(n: $n) { id } }', { authenticated: true });
}

/** A `fetch` whose requests stay open until the test answers them. */
export function manualFetch() {
  const requests = [];
  const fetch = (url, init) =>
    new Promise((resolve, reject) => {
      const body = typeof init.body === 'string' ? JSON.parse(init.body) : undefined;
      const reply = (json, status = 200, headers = {}) => {
        const text = typeof json === 'string' ? json : JSON.stringify(json);
        resolve({ status, headers: new Headers(headers), text: () => Promise.resolve(text) });
        return flush();
      };
      requests.push({
        url,
        init,
        body,
        n: body?.variables?.n,
        token: init.headers.authorization?.replace('Bearer ', ''),
        reply,
        succeed: () => reply({ data: { value: body.variables.n ?? 'ok' } }),
        expire: () => reply({ errors: [EXPIRED] }),
        fail: (error = new TypeError('fetch failed')) => {
          reject(error);
          return flush();
        },
      });
    });
  return { fetch, requests };
}

/** A client with header authentication, whose token and network the test controls. */
export function controlledClient(options = {}, store = { token: 'old' }) {
  const { fetch, requests } = manualFetch();
  const api = new TestClient('http://127.0.0.1/graphql', {
    fetch,
    authentication: { type: 'headers', getAccessToken: () => store.token, isTokenExpired },
    ...options,
  });
  return {
    api,
    requests,
    store,
    /** Makes one call and has it refused, so that a refresh is running. */
    async startRefresh(callOptions) {
      const call = api.read({ n: 0 }, callOptions);
      call.catch(() => undefined);
      await flush();
      await requests.at(-1).expire();
      return { call };
    },
    finishRefresh(token = 'new') {
      store.token = token;
      api.signalTokenRefreshed();
      return flush();
    },
  };
}
