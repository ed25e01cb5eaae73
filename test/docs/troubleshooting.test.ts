import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { format } from 'node:util';
import { AuthSession, ClientError, GraphQLClient, SubscriptionClient } from 'graphql-keel';
import { NormalizedCache } from 'graphql-keel/cache';
import { retry } from 'graphql-keel/middleware';
import { useQuery } from 'graphql-keel/react';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { deferred, rejection, silence } from '../support/async.js';
import { closedAddress, listen, scriptedServer, shopForTest } from '../support/http-server.js';

const GET_ME = 'query GetMe { me { id email } }';
const LOG_IN = `mutation LogIn($useCookies: Boolean) {
  logIn(email: "shopper@example.com", password: "demo", useCookies: $useCookies) { accessToken refreshToken }
}`;
const REFRESH = 'mutation Refresh($token: String) { refresh(refreshToken: $token) { accessToken refreshToken } }';
const PLACE_ORDER = 'mutation PlaceOrder { placeOrder(input: { productId: "product-1" }) { id } }';
const ORDER_FEED = 'subscription OrderFeed { orderFeed(after: "-1") { cursor } }';

class TokenExpiredError extends ClientError {}

class Api extends GraphQLClient {
  errorMap = { TOKEN_EXPIRED: TokenExpiredError };
  onTokenExpired() {}
  logIn = this.createMutation(LOG_IN);
  getMe = this.createQuery(GET_ME, { authenticated: true });
}

class Live extends SubscriptionClient {
  connectionParams = () => ({});
  isTokenExpired = () => false;
  onTokenExpired() {}
  onError() {}
  dispatch() {}
  orderFeed = this.makeSubscription({ name: 'orderFeed', subscription: ORDER_FEED });
}

const never = () => new Promise(() => undefined);
const failureOf = async (action) => String(await rejection((async () => action())()));

const byHeader = (tokens) => ({
  type: 'headers',
  getAccessToken: () => tokens.accessToken,
  isTokenExpired: (error) => error instanceof TokenExpiredError,
});

/** The next line that reaches the console. */
function nextLog() {
  return new Promise((resolve) => {
    for (const level of ['warn', 'error']) {
      vi.spyOn(console, level).mockImplementation((...parts) => resolve(format(...parts)));
    }
  });
}

async function logOf(action) {
  const logged = nextLog();
  await action();
  return logged;
}

/** For a warning that takes some seconds. */
async function lateLogOf(action) {
  vi.useFakeTimers();
  const logged = nextLog();
  void action();
  await vi.advanceTimersByTimeAsync(5000);
  vi.useRealTimers();
  return logged;
}

async function loggedIn() {
  const shop = await shopForTest();
  const tokens = {};
  const api = new Api(shop.url, { authentication: byHeader(tokens) });
  Object.assign(tokens, await api.logIn());
  return { shop, tokens, api };
}

/** A client whose server finds every token expired. It needs no network, so it runs on fake timers. */
function alwaysExpired(onTokenExpired, options?) {
  const errors = [{ message: 'Expired.', extensions: { code: 'TOKEN_EXPIRED' } }];
  const api = new Api(undefined, {
    transport: async () => ({ errors, status: 200, headers: new Headers() }),
    authentication: byHeader({ accessToken: 'old' }),
    ...options,
  });
  api.onTokenExpired = () => onTokenExpired(api);
  return api;
}

function stuckRefresh(onTokenExpired, options?) {
  const api = alwaysExpired(onTokenExpired, options);
  onTestFinished(api.session.reset);
  return lateLogOf(() => rejection(api.getMe()));
}

function upload(api) {
  const file = new File(['…'], 'avatar.png');
  return api.request('mutation UploadAvatar($file: Upload!) { uploadAvatar(file: $file) { id } }', { file });
}

function liveFor(host, options?) {
  const live = new Live({ host, wsImpl: WebSocket, ...options });
  onTestFinished(() => live.disconnect());
  return live;
}

async function start(live) {
  live.signalReady();
  await live.connect();
  return live;
}

/** What a client logs first when it connects. It is then stopped, so that it logs nothing more. */
async function logOfConnecting(live) {
  const line = await logOf(() => start(live));
  await live.disconnect();
  return line;
}

/** A socket server that gives each frame to `answer`. */
async function socketServer(answer, options?) {
  const server = createServer();
  new WebSocketServer({ server, ...options }).on('connection', (socket) =>
    socket.on('message', (text) => answer(JSON.parse(text), socket)),
  );
  return listen(server);
}

/** By heading: makes each mistake that the entry describes, and gives what a user would then see. */
const MISTAKES = {
  async 'A call hangs'() {
    const { url } = await scriptedServer(never);
    return [await failureOf(() => new Api(url).request(GET_ME, {}, { timeoutMs: 100 }))];
  },

  async 'A call fails on the network'() {
    const api = new Api(`http://${await closedAddress()}/graphql`);
    return [await failureOf(() => api.request(GET_ME))];
  },

  async 'An upload fails in the browser'() {
    // All that a browser tells a script of a failed preflight.
    const api = new Api('https://shop.test/graphql', { fetch: () => Promise.reject(new TypeError('Failed to fetch')) });
    return [await failureOf(() => upload(api))];
  },

  async 'The reply is not a GraphQL response'() {
    const { url } = await scriptedServer(() => ({ status: 404, body: '<h1>Not found</h1>' }));
    return [await failureOf(() => new Api(url).request(GET_ME))];
  },

  async 'A large number loses digits'() {
    const { url } = await scriptedServer(() => ({ body: '{"data":{"me":{"id":9007199254740993}}}' }));
    return [await logOf(() => new Api(url).request(GET_ME))];
  },

  async 'The server says that you are not logged in'() {
    const { api } = await loggedIn();
    return [await failureOf(() => api.request(GET_ME))];
  },

  async 'A call has no token'() {
    const { url } = await shopForTest();
    return [
      await failureOf(() => new Api(url, { authentication: byHeader({}) }).getMe()),
      await failureOf(() => new Api(url).getMe()),
    ];
  },

  async 'An expired token is not refreshed'() {
    const { shop, api } = await loggedIn();
    api.errorMap = {};
    shop.expireTokens();
    return [await failureOf(api.getMe)];
  },

  async 'A refresh is stuck'() {
    const session = new AuthSession({ lock: never });
    const getAccessToken = vi.fn(never).mockReturnValueOnce('old');
    vi.useFakeTimers();
    const timedOut = failureOf(alwaysExpired(never).getMe);
    await vi.advanceTimersByTimeAsync(30_000);
    return [
      await timedOut,
      await stuckRefresh((api) => api.request(REFRESH, {}, { authenticated: true })),
      await stuckRefresh(() => undefined),
      await stuckRefresh(async () => undefined),
      await stuckRefresh(never, { session }),
      await stuckRefresh(never, { authentication: { ...byHeader({}), getAccessToken } }),
    ];
  },

  async 'A refresh fails, or users are logged out at random'() {
    const { shop, tokens, api } = await loggedIn();
    const otherTab = new Api(shop.url, { authentication: byHeader(tokens) });
    const bothHaveExpired = deferred();
    let expiries = 0;
    api.onTokenExpired = otherTab.onTokenExpired = async () => {
      if (++expiries === 2) bothHaveExpired.resolve();
      await bothHaveExpired.promise;
      Object.assign(tokens, (await api.request(REFRESH, { token: tokens.refreshToken })).refresh);
    };
    shop.expireTokens();
    const outcomes = await Promise.allSettled([api.getMe(), otherTab.getMe()]);
    return outcomes.map(({ reason }) => String(reason));
  },

  async 'Calls fail at logout'() {
    const { api } = await loggedIn();
    const failure = failureOf(api.getMe);
    api.session.reset();
    return [await failure];
  },

  async 'Cookies are not sent back'() {
    const { url } = await shopForTest();
    const api = new Api(url, { authentication: { type: 'cookies', isTokenExpired: () => false } });
    await api.logIn({ useCookies: true });
    return [await logOf(() => rejection(api.getMe()))];
  },

  async 'The socket never starts to connect'() {
    const { wsUrl } = await shopForTest();
    return [
      await lateLogOf(() => liveFor(wsUrl).connect()),
      await lateLogOf(() => liveFor(wsUrl).orderFeed.subscribe()),
      await lateLogOf(() => liveFor(wsUrl).whenConnected()),
      await failureOf(() => new Api(undefined, { transport: liveFor(wsUrl).transport }).request(GET_ME)),
    ];
  },

  async 'The socket keeps trying and never connects'() {
    const { wsUrl } = await shopForTest();
    const loggedOut = Object.assign(liveFor(wsUrl), {
      isTokenExpired: ({ code }) => code === 4403,
      onTokenExpired: () => Promise.reject(new Error('There is no refresh token.')),
    });
    return [
      await logOfConnecting(liveFor(`ws://${await closedAddress()}`)),
      await logOfConnecting(liveFor(wsUrl)),
      await logOfConnecting(loggedOut),
      await logOfConnecting(liveFor(await socketServer(never), { connectTimeoutMs: 100 })),
    ];
  },

  async 'The console reports a lost socket'() {
    const { shop, tokens } = await loggedIn();
    const live = liveFor(shop.wsUrl);
    live.connectionParams = () => ({ authorization: tokens.accessToken });
    await (await start(live)).whenConnected();
    return [await logOf(shop.cutSockets)];
  },

  async 'The socket closes for good'() {
    const closing = (code, reason?) => socketServer((_frame, socket) => socket.close(code, reason));
    const hosts = [
      await closing(4401, 'Unauthorized'),
      await closing(1002),
      await socketServer(never, { handleProtocols: () => false }),
    ];
    silence();
    return Promise.all(hosts.map((host) => failureOf(async () => (await start(liveFor(host))).whenConnected())));
  },

  async 'A subscription goes quiet'() {
    const host = await socketServer(({ type, id }, socket) =>
      socket.send(JSON.stringify(type === 'subscribe' ? { type: 'complete', id } : { type: 'connection_ack' })),
    );
    const live = await start(liveFor(host));
    return [await logOf(() => live.orderFeed.subscribe())];
  },

  async 'A loop falls behind its events'() {
    const host = await socketServer(({ type, id }, socket) => {
      if (type === 'connection_init') socket.send('{"type":"connection_ack"}');
      if (type !== 'subscribe') return;
      for (let cursor = 0; cursor <= 1000; cursor++) {
        socket.send(JSON.stringify({ type: 'next', id, payload: { data: { orderFeed: { cursor } } } }));
      }
      socket.send(JSON.stringify({ type: 'complete', id }));
    });
    const live = await start(liveFor(host));
    const unread = live.orderFeed.iterate();
    await new Promise((onComplete) => live.orderFeed.listen({}, () => undefined, { onComplete }));
    return [
      await failureOf(async () => {
        while (!(await unread.next()).done);
      }),
    ];
  },

  async 'The constructor rejects the URL'() {
    return [await failureOf(() => new Api(undefined)), await failureOf(() => new Api('/graphql'))];
  },

  async 'A method cannot be defined'() {
    const api = new Api('https://shop.test/graphql');
    return [
      await failureOf(() => api.makeQuery(PLACE_ORDER)),
      await failureOf(() => api.createQuery('query GetHome { me { id } products { totalCount } }')),
      await failureOf(() => api.makeQuery(undefined)),
    ];
  },

  async 'An option is ignored'() {
    return [
      await logOf(() => new Api('https://shop.test/graphql', { timeout: 5000 })),
      await logOf(() => new Api('https://shop.test/graphql', { fetchOptions: { headers: { 'x-tenant': 'north' } } })),
      await logOf(() => liveFor('wss://shop.test/graphql', { connectionParams: {} })),
    ];
  },

  async 'Every call fails after adding middleware'() {
    const { url } = await shopForTest();
    silence('warn');
    return [await failureOf(() => new Api(url, { middleware: [retry] }).request(GET_ME))];
  },

  async 'The runtime has no `fetch`'() {
    const { url } = await shopForTest();
    vi.stubGlobal('fetch', undefined);
    return [await failureOf(() => new Api(url).request(GET_ME))];
  },

  async 'A React hook finds no client'() {
    const Me = () => String(useQuery(GET_ME).data);
    return [await failureOf(() => renderToString(createElement(Me)))];
  },

  async 'The cache asks for an id'() {
    const { shop, tokens } = await loggedIn();
    const api = new Api(shop.url, {
      authentication: byHeader(tokens),
      authenticated: true,
      cache: new NormalizedCache(),
    });
    await api.getMe();
    return [await logOf(() => api.request('query GetAvatar { me { avatar { name } } }'))];
  },
};

const page = readFileSync('docs/troubleshooting.md', 'utf8');

/** Each line of a `text` block is a quotation. A browser's or the compiler's words stand in a block quote instead. */
const entries = page
  .split(/^### /m)
  .map((text) => ({
    heading: text.split('\n')[0],
    quotations: [...text.matchAll(/^```text\n([^]*?)\n```$/gm)].flatMap(([, block]) => block.split('\n')),
  }))
  .filter(({ quotations }) => quotations.length > 0);

it('makes the mistake of each entry that quotes a message, and no other', () => {
  expect(Object.keys(MISTAKES)).toEqual(entries.map(({ heading }) => heading));
});

it.each(entries)('$heading: quotes what a user sees', async ({ heading, quotations }) => {
  const seen = (await MISTAKES[heading]()).join('\n');
  for (const quotation of quotations) expect(seen).toContain(quotation);
});

it('turns off exactly the headers that an upload adds', async () => {
  const { url, requests } = await scriptedServer();
  await new Api(url).request(GET_ME);
  await upload(new Api(url));
  const [ofQuery, ofUpload] = requests.map(({ headers }) => Object.keys(headers));
  const turnedOff = [...page.matchAll(/'([a-z-]+)': null/g)].map(([, name]) => name);
  expect(turnedOff).toEqual(ofUpload.filter((name) => !ofQuery.includes(name)));
});
