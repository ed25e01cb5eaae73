import { createServer } from 'node:http';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { listen } from '../support/http-server.js';
import { importSample } from './samples.js';

const SERVERS = {
  Spring: { sample: 'createSpring', tokenIn: (payload) => payload.Authorization.replace('Bearer ', '') },
  'Hot Chocolate': { sample: 'createHotChocolate', tokenIn: (payload) => payload.authorization.replace('Bearer ', '') },
  'async-graphql': { sample: 'createAsyncGraphql', tokenIn: (payload) => payload.token },
  gqlgen: { sample: 'createGqlgen', tokenIn: (payload) => payload.Authorization.replace('Bearer ', '') },
};

/** Subscribes by a server's recipe, to a stand-in that answers its first frames of the type `at` with `closes`. */
async function subscribeThrough(name, closes, at = 'connection_init') {
  const { sample, tokenIn } = SERVERS[name];
  const tokens = [];
  const server = createServer();
  new WebSocketServer({ server }).on('connection', (socket) =>
    socket.on('message', (text) => {
      const { type, id, payload } = JSON.parse(text);
      if (type === 'connection_init') tokens.push(tokenIn(payload));
      const close = closes[tokens.length - 1];
      if (close && type === at) socket.close(...close);
      else if (type === 'connection_init') socket.send('{"type":"connection_ack"}');
      else if (type === 'subscribe') socket.send(JSON.stringify({ type: 'next', id, payload: { data: { a: 1 } } }));
    }),
  );

  const login = { token: 'old', renew: async () => void (login.token = login.token === 'old' ? 'new' : 'newer') };
  const live = (await importSample('docs/servers.md', sample))[sample](await listen(server), login);
  onTestFinished(() => live.disconnect());
  // The shortest backoff.
  vi.spyOn(Math, 'random').mockReturnValue(0);
  const problems = [];
  live.onSocketConnectionError = ({ code }) => problems.push(code);
  const outcome = await new Promise((resolve) => {
    live.dispatch = (event) => resolve({ event });
    live.onError = ({ code }) => resolve({ stoppedBy: code });
    live.makeSubscription({ name: 'a', subscription: 'subscription A { a }' }).subscribe();
    live.signalReady();
    live.connect();
  });
  return { ...outcome, tokens, problems };
}

describe('the socket recipes', () => {
  it.each([
    ['Spring', 4401, 'Unauthorized', 'connection_init'],
    ['Hot Chocolate', 4401, 'Connection refused.', 'connection_init'],
    ['Hot Chocolate', 4403, 'The token has expired.', 'connection_init'],
    ['async-graphql', 1002, 'Token expired', 'connection_init'],
    ['gqlgen', 1000, 'terminated', 'connection_init'],
    ['gqlgen', 1000, 'terminated', 'subscribe'],
  ])('%s: refreshes for %i "%s" after %s', async (...[name, code, reason, at]) => {
    expect(await subscribeThrough(name, [[code, reason]], at)).toEqual({
      event: { a: 1 },
      tokens: ['old', 'new'],
      problems: [],
    });
  });

  it.each([
    ['Spring', 4408, 'Connection initialisation timeout'],
    ['Hot Chocolate', 1011, 'Unexpected Error'],
    ['async-graphql', 1002, 'Unavailable'],
    ['async-graphql', 3008, 'timeout'],
    ['gqlgen', 1002, 'connection initialisation timeout'],
  ])('%s: reports %i "%s", and tries again with the same token', async (name, code, reason) => {
    expect(await subscribeThrough(name, [[code, reason]])).toEqual({
      event: { a: 1 },
      tokens: ['old', 'old'],
      problems: [code],
    });
  });

  it.each([
    ['Spring', 4400, 'Invalid message'],
    ['Hot Chocolate', 4400, 'Invalid message type.'],
    ['async-graphql', 1002, 'missing field `type` at line 1 column 2'],
    ['gqlgen', 1002, 'decoding error'],
  ])('%s: stops at %i "%s"', async (name, code, reason) => {
    expect(await subscribeThrough(name, [[code, reason]])).toEqual({ stoppedBy: code, tokens: ['old'], problems: [] });
  });

  it('Spring: outlasts a failing interceptor, and reports it once a new token has not helped', async () => {
    const refusal = [4401, 'Unauthorized'];
    expect(await subscribeThrough('Spring', [refusal, refusal])).toEqual({
      event: { a: 1 },
      tokens: ['old', 'new', 'newer'],
      problems: [4401],
    });
  });
});
