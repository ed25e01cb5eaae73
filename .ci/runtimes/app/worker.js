// A Cloudflare Worker whose clients stand at module scope, so that every request shares them.
import { GraphQLClient } from 'graphql-keel';
import { batch, dedupe } from 'graphql-keel/middleware';
import { runScenario } from './scenario.js';

let token = 'first';

class Api extends GraphQLClient {
  errorMap = {};
  renew = this.createMutation('mutation Renew { renew }');
  read = this.createQuery('query Read { read }', { authenticated: true });
  write = this.createMutation('mutation Write { write }', { authenticated: true });

  async onTokenExpired(reset) {
    token = await this.renew({}, { signal: reset });
  }
}

const authentication = {
  type: 'headers',
  getAccessToken: async () => token,
  isTokenExpired: ({ status }) => status === 401,
};
const create = (...middleware) => new Api('http://backend/', { authentication, middleware, fetch: toBackend });
const clients = { plain: create(), dedupe: create(dedupe()), batch: create(batch({ maxSize: 2, waitMs: 60_000 })) };

let backend;
function toBackend(_url, init) {
  return fetch(backend, init);
}

export default {
  async fetch(request) {
    const { shop, client, method, leaveWhen, ...more } = await request.json();
    if (shop) return Response.json(await runScenario(shop));
    backend = more.backend;
    const call = clients[client][method]().catch((error) => `${error.name}: ${error.message}`);
    await fetch(`${backend}/called`);
    // A request that answers without waiting for its call takes the call's timers and I/O with it.
    return Response.json(await (leaveWhen ? fetch(`${backend}/${leaveWhen}`).then(() => 'left') : call));
  },
};
