import { AuthSession, GraphQLClient, SubscriptionClient } from 'graphql-keel';
import { WebSocket } from 'mock-socket';
import { vi } from 'vitest';
import { EXPIRED, ExpiredError, isTokenExpired } from '../support/client.js';
import { advance, CHANGED } from '../support/live-client.js';
import { mockSocketServer } from '../support/mock-socket-server.js';

const REFRESH_TIMEOUT_MS = 3000;
const ownerOf = (token) => token?.split(':')[0];

// Without spies, which remember every call and would add up over many schedules.
class Api extends GraphQLClient {
  errorMap = { TOKEN_EXPIRED: ExpiredError };
  read = this.makeQuery('query ($n: Int) { read(n: $n) }');
  write = this.makeMutation('mutation ($n: Int) { write(n: $n) { id } }');
}

class Live extends SubscriptionClient {
  isTokenExpired = ({ code, errors }) => code === 4403 || !!errors;
  onSocketConnectionError = () => undefined;
  changed = this.makeSubscription({ name: 'changed', subscription: CHANGED, eventCreator: (data) => data.changed });
}

/** An app, its two clients and a server, all on fake time. It throws nothing: it collects broken invariants. */
export class World {
  violations = [];
  calls = [];
  store = {};
  /** The ids that the app believes it is subscribed to. */
  subscribed = new Set();
  promises = [];
  refreshPlan = { outcome: 'succeed', style: 'promise', ms: 0 };
  #users = 0;
  #serial = 0;
  #valid = new Set();
  #ownTimers = 0;
  #refreshing;

  constructor({ socketChecks, slowTokens, lazy }) {
    this.server = mockSocketServer();
    this.session = new AuthSession({ refreshTimeoutMs: REFRESH_TIMEOUT_MS });
    this.live = new Live({
      host: this.server.url,
      wsImpl: WebSocket,
      session: this.session,
      lazy,
      keepAliveMs: 2000,
      pongTimeoutMs: 500,
      connectTimeoutMs: 1000,
    });
    const { live } = this;
    live.connectionParams = () => ({ token: this.store.token });
    const getAccessToken = () => {
      const { token } = this.store;
      return slowTokens ? this.#after(this.#serial++ % 7).then(() => token) : token;
    };
    this.overHttp = new Api('http://127.0.0.1/', {
      session: this.session,
      fetch: this.#fetch,
      authentication: { type: 'headers', getAccessToken, isTokenExpired },
    });
    this.overSocket = new Api(undefined, { transport: live.transport });
    this.overHttp.onTokenExpired = live.onTokenExpired = this.#refresh;
    live.dispatch = (user) => this.check(user === this.user, `an event for ${user} was delivered to ${this.user}`);
    live.signalReady();
    this.#serveSockets(socketChecks);
    this.logIn();
  }

  check(holds, violation) {
    if (!holds) this.violations.push(violation);
  }

  logIn() {
    this.session.reset();
    this.subscribed.clear();
    this.#refreshing = undefined;
    this.user = `user${++this.#users}`;
    this.#issueToken();
  }

  expire() {
    this.#valid.clear();
  }

  call({ via, kind, outMs, backMs, timeoutMs, nestedExpiry }) {
    const call = {
      kind,
      outMs,
      backMs,
      nestedExpiry,
      via,
      user: this.user,
      controller: new AbortController(),
      sends: 0,
      runs: 0,
    };
    const n = this.calls.push(call) - 1;
    const options = { signal: call.controller.signal, timeoutMs, authenticated: via === 'overHttp' };
    this[via][kind]({ n }, options).then(
      ({ user }) => {
        call.settled = true;
        this.check(user === this.user && user === call.user, `a reply for ${user} was delivered to ${this.user}`);
      },
      (error) => {
        call.settled = true;
        this.check(!(error instanceof TypeError), `a call failed with ${error}`);
      },
    );
  }

  watch(promise, what) {
    const entry = { what };
    this.promises.push(entry);
    const settle = () => (entry.settled = true);
    promise.then(settle, settle);
  }

  emit() {
    for (const socket of this.server.open) {
      for (const [id, { query }] of socket.operations) {
        const payload = this.#valid.has(socket.params.token)
          ? { data: { changed: ownerOf(socket.params.token) } }
          : { errors: [EXPIRED] };
        if (query.startsWith('subscription')) socket.send({ type: 'next', id, payload });
      }
    }
  }

  async disconnect() {
    await this.live.disconnect();
    this.subscribed.clear();
    // Time for mock-socket's own timers to run out.
    await advance(10);
    if (this.calls.every(({ settled }) => settled))
      this.check(vi.getTimerCount() === this.#ownTimers, 'a timer outlived disconnect()');
    this.check(!this.server.open.length, 'a socket outlived disconnect()');
  }

  #after(ms) {
    this.#ownTimers++;
    return new Promise((resolve) => setTimeout(() => resolve(this.#ownTimers--), ms));
  }

  #issueToken() {
    this.#valid.add((this.store.token = `${this.user}:${++this.#serial}`));
  }

  #isRefreshing() {
    return !!this.#refreshing && Date.now() < this.#refreshing.until;
  }

  #refresh = (reset) => {
    const { outcome, style, ms } = this.refreshPlan;
    this.check(!this.#isRefreshing(), 'two refreshes ran at once');
    // The timeout counts from the expiry, and a slow token read can come between that and this hook.
    const refresh = (this.#refreshing = { until: Date.now() + REFRESH_TIMEOUT_MS - 10 });
    const work = (outcome === 'hang' ? new Promise(() => undefined) : this.#after(ms)).then(() => {
      if (this.#refreshing === refresh) this.#refreshing = undefined;
      if (outcome === 'fail') throw new Error('The refresh was refused.');
      if (!reset.aborted) this.#issueToken();
    });
    if (style === 'promise') return work;
    work.then(
      () => reset.aborted || this.session.signalTokenRefreshed(),
      (cause) => reset.aborted || this.session.signalTokenRefreshFailed(cause),
    );
  };

  #execute(call, token) {
    this.check(ownerOf(token) === call.user, `a call of ${call.user} was sent as ${ownerOf(token)}`);
    if (!this.#valid.has(token)) return { data: null, errors: [{ ...EXPIRED, path: [call.kind] }] };
    if (call.kind === 'write') {
      this.check(++call.runs === 1, 'a mutation ran twice');
      if (call.nestedExpiry) return { data: null, errors: [{ ...EXPIRED, path: ['write', 'id'] }] };
    }
    return { data: { user: ownerOf(token) } };
  }

  #fetch = async (_url, { body, headers }) => {
    const call = this.calls[JSON.parse(body).variables.n];
    this.check(!call.settled && call.user === this.user, 'a call was sent after it had ended');
    this.check(!this.#isRefreshing(), 'a call was sent during a refresh');
    this.check(++call.sends <= 2, 'a call was replayed twice');
    await this.#after(call.outMs);
    const text = JSON.stringify(this.#execute(call, headers.authorization.slice('Bearer '.length)));
    await this.#after(call.backMs);
    return { status: 200, text: () => Promise.resolve(text) };
  };

  #serveSockets(checks) {
    const { server } = this;
    server.onInit = (socket) => {
      if (checks === 'each operation' || this.#valid.has(socket.params.token)) socket.ack();
      else socket.close(4403);
    };
    server.onPing = (socket) => socket.silent || socket.send({ type: 'pong' });
    server.onSubscribe = (socket, { id, payload: { variables } }) => {
      const call = this.calls[variables.n];
      const { token } = socket.params;
      if (call) {
        const payload = this.#execute(call, token);
        socket.operations.delete(id);
        void this.#after(call.backMs).then(() => socket.open && socket.send({ type: 'next', id, payload }));
      } else {
        this.check(ownerOf(variables.id) === ownerOf(token), `a subscription of ${variables.id} was sent as ${token}`);
        if (!this.#valid.has(token)) socket.finish('error', [EXPIRED], variables.id);
      }
    };
  }
}
