import { AuthSession, refreshMachineOf } from '../auth/auth-session.js';
import { mergeOptions, checkOption } from '../runtime/check-options.js';
import { guard } from '../runtime/guard.js';
import { NetworkError } from '../errors/network-error.js';
import { describe, type Variables } from '../operation/document.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { Timer } from '../runtime/timer.js';
import type { Transport } from '../operation/operation.js';
import { prepareDocument } from '../operation/prepare-document.js';
import { checkHost } from './connection.js';
import { createSubscription } from './create-subscription.js';
import type { Hooks } from './hooks.js';
import { defer, type Deferred } from '../runtime/deferred.js';
import { ReconnectLoop } from './reconnect-loop.js';
import { failure, SocketCalls } from './socket-calls.js';
import type { SubscriptionClientOptions } from './options.js';
import { Registry, type Consumer } from './registry.js';
import type { ConnectionState, SocketCloseEvent } from './socket-types.js';
import type { Subscription, SubscriptionDefinition } from './subscription.js';

/** The base class of an SDK's live half: one socket that reconnects, and named subscriptions over it. */
export abstract class SubscriptionClient {
  /** The session given in the options, or the client's own. */
  declare readonly session: AuthSession;
  /** Ends the running refresh, so that the socket reconnects at once. Does nothing if none is running. */
  declare readonly signalTokenRefreshed: () => void;
  /** Ends the running refresh as a failure. The socket goes on retrying. Does nothing if none is running. */
  declare readonly signalTokenRefreshFailed: (cause?: unknown) => void;
  /** Carries a `GraphQLClient`'s queries and mutations over this socket: pass it as that client's `transport`. */
  declare readonly transport: Transport;
  readonly #registry: Registry;
  readonly #calls: SocketCalls;
  readonly #loop: ReconnectLoop;
  readonly #cache: SubscriptionClientOptions['cache'];
  readonly #stateWatchers = new Set<(state: ConnectionState) => unknown>();
  #ready?: boolean;
  /** A `connect()` that waits for `signalReady()`. */
  #request?: Deferred<void>;
  #warning: Timer;
  /** What stopped the client, until the next `connect()`. */
  #fatal?: Error;
  #connected = defer();
  readonly #dependant = { cancel: (reset: Error) => this.#disconnect(reset) };
  readonly #names = new Set<string>();
  readonly #dispatcher: Consumer = { next: (event) => this.dispatch(event) };

  constructor(options: SubscriptionClientOptions) {
    const settings = mergeOptions({}, options);
    const { host, session = new AuthSession() } = settings;
    if (typeof host !== 'function') checkHost(host);
    this.session = session;
    this.#cache = settings.cache;
    this.signalTokenRefreshed = session.signalTokenRefreshed;
    this.signalTokenRefreshFailed = session.signalTokenRefreshFailed;
    const send: Transport = (operation) =>
      this.state === 'disconnected'
        ? Promise.reject(failure(operation, 'needs connect() first'))
        : calls.send(operation);
    this.transport = Object.assign(send, { session });

    // The hooks are protected, which hides them from the type but not from the parts that call them.
    const hooks = this as unknown as Hooks;
    const changed = (): void => {
      // A shared session holds on to this client only while there is something to reset.
      if (this.state !== 'disconnected' || registry.entries.size) refreshMachineOf(session).join(this.#dependant);
      else refreshMachineOf(session).leave(this.#dependant);
      this.#loop.demandChanged();
    };
    const registry = (this.#registry = new Registry(hooks, changed));
    const calls = (this.#calls = new SocketCalls(refreshMachineOf(session), changed));
    this.#loop = new ReconnectLoop(settings, hooks, refreshMachineOf(session), this.#dependant, {
      stateChanged: this.#tellState,
      needed: () => registry.entries.size + calls.pending.size > 0,
      use: (connection) => {
        if (connection) this.#settleConnected();
        calls.use(connection);
        registry.use(connection);
      },
      failed: (error, fatal) => {
        calls.clear(error);
        if (fatal) this.#settleConnected((this.#fatal = error));
      },
    });
  }

  /** The payload of `connection_init`, usually the token. Asked before each attempt; a throw fails that attempt. */
  protected abstract connectionParams(): MaybePromise<Record<string, unknown> | undefined>;

  /** Whether a close, or with `event.errors` the errors on one operation, means that the token has expired. */
  protected abstract isTokenExpired(event: SocketCloseEvent): boolean;

  /**
   * Gets new credentials, once for each expiry in the session. Return a promise that settles when they are
   * stored, or call one of the two signal methods.
   *
   * @param reset - Aborts if the session is reset meanwhile. From then on, store nothing.
   */
  protected abstract onTokenExpired(reset: AbortSignal): unknown;

  /** A fatal close has stopped the client. Subscriptions are kept for the next `connect()`. */
  protected abstract onError(event: SocketCloseEvent): unknown;

  /** Receives every event of every `subscribe`, `null` included. A throw goes to `onSubscriptionError`. */
  protected abstract dispatch(event: unknown): unknown;

  /** An attempt has begun. Each is followed by exactly one `onDisconnected`. */
  protected onConnecting?(): unknown;

  /** The server has acknowledged a socket. */
  protected onConnected?(): unknown;

  /** Follows `onConnected` when the socket replaces an acknowledged one, so that events may have been missed. */
  protected onReconnected?(): unknown;

  /** A socket has been lost or closed, or an attempt has failed. */
  protected onDisconnected?(): unknown;

  /** The round trip of each ping. */
  protected latencyMeasured?(ms: number): unknown;

  /** The server sent errors on a subscription, or a consumer threw. Without this hook they are logged. */
  protected onSubscriptionError?(error: Error): unknown;

  /** A socket failed or timed out, `host` or `connectionParams` threw, or a refresh failed: see `event.cause`. */
  protected onSocketConnectionError?(event: SocketCloseEvent): unknown;

  /** Whether a close that is no expiry is not worth a retry. Default: 1002, 4400, 4401, 4406, 4409 and 4429. */
  protected isFatal(event: SocketCloseEvent): boolean {
    return [1002, 4400, 4401, 4406, 4409, 4429].includes(event.code);
  }

  get state(): ConnectionState {
    return this.#request ? 'connecting' : this.#loop.state;
  }

  /** Calls `watcher` after each change of `state`. A throw is reported. Returns a function that stops watching. */
  watchState(watcher: (state: ConnectionState) => unknown): () => void {
    let last = this.state;
    const onChange = (state: ConnectionState): unknown => last !== state && watcher((last = state));
    this.#stateWatchers.add(onChange);
    return () => {
      this.#stateWatchers.delete(onChange);
    };
  }

  /** Says that the subclass is set up. `connect()` waits for it. */
  signalReady(): void {
    this.#ready = true;
    if (this.#endRequest()) this.#loop.restart();
  }

  /** Starts connecting, and resolves without waiting for the server. Does nothing if already started. */
  connect(): Promise<void> {
    return this.state === 'disconnected' || this.#request ? this.reconnect() : Promise.resolve();
  }

  /** Opens a new socket with fresh `connectionParams`. Subscriptions stay. */
  reconnect(): Promise<void> {
    this.#fatal = undefined;
    refreshMachineOf(this.session).join(this.#dependant);
    if (this.#ready) this.#loop.restart();
    else {
      this.#warning ??= setTimeout(() => {
        console.warn('graphql-keel: connect() is still waiting for signalReady().');
      }, 5000);
      this.#request ??= defer();
      this.#tellState();
    }
    return this.#request?.promise ?? Promise.resolve();
  }

  /** Resolves once a socket is acknowledged. Rejects on a fatal close, `disconnect()` or a session reset. */
  whenConnected(): Promise<void> {
    const { promise } = this.#connected;
    if (this.#fatal ?? this.state === 'connected') this.#settleConnected(this.#fatal);
    return promise;
  }

  /** Cancels every subscription and closes the socket. Safe in every state; `connect()` works again. */
  disconnect(): Promise<void> {
    this.#disconnect();
    return Promise.resolve();
  }

  /** Each running subscription's name and input, also while the socket is down. */
  getActiveSubscriptions(): [name: string, input: unknown][] {
    return [...this.#registry.entries.values()].map(({ definition, input }) => [definition.name, input]);
  }

  /** Defines a subscription. `R` is each result's whole `data` object, and `TR` what `eventCreator` makes of it. */
  makeSubscription<V = Variables, R = unknown, TR = R>(
    definition: SubscriptionDefinition<V, R, TR>,
  ): Subscription<V, R, TR> {
    const { name, subscription, operationName } = definition;
    const document = prepareDocument(subscription, operationName);
    checkOption(document.kind === 'subscription', `The ${describe(document)}`, 'a subscription');
    checkOption(
      name && !this.#names.has(name),
      `The subscription name ${JSON.stringify(name)}`,
      'given and unique in its client',
    );
    this.#names.add(name);
    return createSubscription(
      { ...definition, document: this.#cache?.adaptSubscription(document, this.session) ?? document },
      this.#registry,
      this.#dispatcher,
      this.session,
    ) as Subscription<V, R, TR>;
  }

  /** `reset` is present when the session's reset is the cause. */
  readonly #disconnect = (reset?: Error): void => {
    const error = reset ?? new NetworkError('The socket was disconnected.');
    refreshMachineOf(this.session).leave(this.#dependant);
    this.#endRequest();
    this.#settleConnected(error);
    this.#calls.clear(error);
    this.#loop.stop(() => {
      this.#registry.clear(reset);
    });
  };

  /** A tick later, so that a watcher never finds the client halfway through a change. */
  readonly #tellState = (): void => {
    void Promise.resolve().then(() => {
      for (const watcher of this.#stateWatchers) guard('watchState', () => watcher(this.state));
    });
  };

  #settleConnected(error?: Error): void {
    if (error) this.#connected.reject(error);
    else this.#connected.resolve();
    this.#connected = defer();
  }

  #endRequest(): Deferred<void> | undefined {
    const request = this.#request;
    clearTimeout(this.#warning);
    this.#request = this.#warning = undefined;
    request?.resolve();
    return request;
  }
}
