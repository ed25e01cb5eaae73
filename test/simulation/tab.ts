import { AuthSession } from 'graphql-keel';
import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { batch, dedupe, retry } from 'graphql-keel/middleware';
import { isTokenExpired } from '../support/client.js';
import { nameSocketCalls, observeHttpCalls } from './calls.js';
import { LIFETIME_MS } from './credentials.js';
import { Feeds } from './feeds.js';
import { httpServer } from './http-server.js';
import { REFRESH_TIMEOUT_MS, runRefreshHook } from './refresh-hook.js';
import { Api, Live } from './sdk.js';
import { socketClass, socketServer } from './socket-server.js';

const REFRESH_AHEAD_MS = 30_000;
/** Slow reads of the token take these times in turn. A whole refresh fits into the longest. */
const READ_DELAYS_MS = [0, 1, 2, 3, 4, 5, 30];
/** How much later than the truth a token seems to expire. */
const CLOCK_ERROR_MS = { right: 0, fast: -LIFETIME_MS, slow: LIFETIME_MS };
const CACHES = { none: () => undefined, normalized: () => new NormalizedCache(), result: () => new ResultCache() };
const MIDDLEWARE = { dedupe, retry: () => retry({ baseDelayMs: 40 }), batch };

/** One copy of the app: a session, and the three clients that share it. */
export class Tab {
  calls = [];
  feeds = new Feeds(this);
  /** What the app last asked its socket to be: `connected`, `paused` or `disconnected`. */
  wish = 'disconnected';
  /** What the app will do, once, from inside a callback: `{ inside, act }`. */
  reaction;
  /** The forbidden subscription whose refusal ended the last expired socket, if that is what did. */
  #culprit;
  /** Each time that the session asked for the lock, as `{ at, deadline, readAt, doneAt, culprit }`. */
  lockRequests = [];
  /** How many slow reads of the token are under way. A refresh makes one before its hook and one after. */
  pendingReads = 0;
  #reads = 0;

  constructor(world, name) {
    const { settings } = world;
    this.world = world;
    this.name = name;
    this.cache = CACHES[settings.cache]();
    this.session = new AuthSession({
      refreshTimeoutMs: REFRESH_TIMEOUT_MS,
      refreshAheadMs: REFRESH_AHEAD_MS,
      lock: world.lock && this.#lock,
      expiresAt: settings.clock === 'unused' ? undefined : () => this.#read(this.#seemingExpiry(this.token)),
    });
    this.server = socketServer(this);
    this.live = this.#createLive();
    this.overHttp = this.#createHttpClient();
    this.overSocket = new Api(undefined, {
      transport: this.live.transport,
      cache: this.cache,
      middleware: [nameSocketCalls],
    });
  }

  /** The access token or cookie, as this tab sees the store. */
  get token() {
    return this.world.store.read(this).accessToken;
  }

  get hookRuns() {
    return this.world.hookRuns.filter(({ tab }) => tab === this);
  }

  /** How old the result of `getAccessToken` or `expiresAt` can be when it arrives. */
  get readDelayMs() {
    return this.world.settings.slowTokens ? Math.max(...READ_DELAYS_MS) : 0;
  }

  /** Whether this tab's clock says that the token is about to expire. */
  looksDue(token) {
    return this.#seemingExpiry(token) - Date.now() <= REFRESH_AHEAD_MS;
  }

  note(text) {
    this.world.timeline.note(`${this.name}: ${text}`);
  }

  /** The forbidden subscription that started the socket's running refresh, if one did. */
  get refreshCulprit() {
    return this.world.lock ? this.lockRequests.at(-1).culprit : this.#culprit;
  }

  /** `method` is `connect` or `reconnect`. */
  open(method) {
    this.wish = 'connected';
    this.world.expectToSettle(this.live[method](), `${method}()`);
  }

  close({ keepSubscriptions }) {
    this.wish = keepSubscriptions ? 'paused' : 'disconnected';
    if (!keepSubscriptions) this.feeds.expectCancellation();
    this.world.expectToSettle(this.live.disconnect({ keepSubscriptions }), 'disconnect()');
  }

  reset() {
    this.wish = 'disconnected';
    this.feeds.expectCancellation();
    this.session.reset();
  }

  /** The library has called the app's `callback`. */
  react(callback) {
    const { reaction } = this;
    if (reaction?.inside !== callback) return;
    this.reaction = undefined;
    this.note(`the app reacts inside ${callback}`);
    reaction.act();
  }

  #createLive() {
    const { credentials, lazy, errorHook } = this.world.settings;
    const live = new Live({
      host: this.server.url,
      wsImpl: socketClass(this),
      session: this.session,
      cache: this.cache,
      lazy,
      keepAliveMs: 2000,
      pongTimeoutMs: 500,
      connectTimeoutMs: 1000,
    });
    live.connectionParams = () => (credentials === 'headers' ? { token: this.token } : undefined);
    live.onTokenExpired = (reset) => runRefreshHook(this, 'socket', reset);
    live.dispatch = (event) => this.feeds.receive(event);
    live.onConnected = () => this.react('onConnected');
    live.onDisconnected = (event) => {
      if (live.isTokenExpired(event)) this.#culprit = this.world.feeds[event.errors?.[0].extensions.forbidden];
      if (event.errors) this.feeds.shareRefusal();
      this.react('onDisconnected');
    };
    if (errorHook) {
      live.onSubscriptionError = (error, { name }) => {
        this.feeds.reported(name, 'onSubscriptionError', error);
        this.react('onSubscriptionError');
      };
    }
    live.signalReady();
    return live;
  }

  #createHttpClient() {
    const { credentials, middleware } = this.world.settings;
    const api = new Api('http://127.0.0.1/', {
      session: this.session,
      cache: this.cache,
      fetch: httpServer(this),
      middleware: [observeHttpCalls(this), ...middleware.map((name) => MIDDLEWARE[name]())],
      authenticated: true,
      authentication:
        credentials === 'headers'
          ? { type: 'headers', getAccessToken: () => this.#read(this.token), isTokenExpired }
          : { type: 'cookies', isTokenExpired },
    });
    api.onTokenExpired = (reset) => runRefreshHook(this, 'http', reset);
    return api;
  }

  #seemingExpiry(token) {
    const { issuer, settings } = this.world;
    return settings.clock === 'unused' ? Infinity : issuer.claimedExpiry(token) + CLOCK_ERROR_MS[settings.clock];
  }

  #read(value) {
    const { settings, timeline } = this.world;
    if (!settings.slowTokens) return value;
    this.pendingReads++;
    return timeline.sleep(READ_DELAYS_MS[this.#reads++ % READ_DELAYS_MS.length]).then(() => {
      this.pendingReads--;
      return value;
    });
  }

  #lock = async (task, refused) => {
    const at = Date.now();
    const request = { at, deadline: at + REFRESH_TIMEOUT_MS, readAt: refused.readAt, culprit: this.#culprit };
    this.lockRequests.push(request);
    this.note('asks for the lock');
    await this.world.lock(task, refused);
    request.doneAt = Date.now();
    this.note('leaves the lock');
  };
}
