import { AuthSession, refreshMachineOf } from '../auth/auth-session.js';
import type { Variables } from '../operation/document.js';
import type { Operation, Transport } from '../operation/operation.js';
import { mergeOptions } from '../runtime/merge-options.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';
import { resolveJson } from '../runtime/json-codec.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { markAsOriginal } from '../runtime/original.js';
import { checkProtocol, warnOfIgnoredOptions } from './check-options.js';
import { makeDetachable } from './detach.js';
import { graphqlWsProtocol } from './graphql-ws/graphql-ws-protocol.js';
import type { Hooks } from './hooks.js';
import { toSocketUrl } from './host.js';
import { KeepAlive } from './keep-alive.js';
import { DEFAULT_SETTINGS, type DisconnectOptions, type SubscriptionClientOptions } from './options.js';
import { ownProtocols, platformFor } from './platform.js';
import { ProblemReporter } from './problem-reporter.js';
import { SocketController } from './socket-controller.js';
import type { ConnectionState, SocketCloseEvent } from './socket-types.js';
import { SubscriptionFactory } from './subscription-factory.js';
import type { Subscription, SubscriptionDefinition, SubscriptionSource } from './subscription.js';

const FATAL_CLOSE_CODES = [1002, 4400, 4401, 4406, 4409, 4429];

const controllers = /* @__PURE__ */ hiddenSlot<SocketController>('socketController');
const factories = /* @__PURE__ */ hiddenSlot<SubscriptionFactory>('subscriptionFactory');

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

  constructor(options: SubscriptionClientOptions) {
    const settings = mergeOptions(DEFAULT_SETTINGS, options);
    const { host, cache, session = new AuthSession() } = settings;
    // Only to refuse a bad one early. Each attempt works the URL out anew.
    if (typeof host !== 'function') toSocketUrl(host);
    warnOfIgnoredOptions(options);

    // The hooks are protected, which hides them from the type but not from the parts that call them.
    const hooks = this as unknown as Hooks;
    const controller = new SocketController({
      settings,
      hooks,
      machine: refreshMachineOf(session),
      platform: platformFor(this, settings),
      protocol: ownProtocols.find(settings.wsImpl) ?? checkProtocol(settings.protocol) ?? graphqlWsProtocol,
      json: resolveJson(settings.json),
      keepAlive: new KeepAlive(settings),
      problems: new ProblemReporter(hooks),
    });
    markAsOriginal(this);
    controllers.set(this, controller);
    factories.set(this, new SubscriptionFactory({ registry: controller.registry, hooks, session, cache }));

    this.session = session;
    this.signalTokenRefreshed = session.signalTokenRefreshed;
    this.signalTokenRefreshFailed = session.signalTokenRefreshFailed;
    this.transport = Object.assign((operation: Operation) => controller.send(operation), { session });
    makeDetachable<SubscriptionClient>(this, ['connect', 'reconnect', 'disconnect']);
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

  /** The server has acknowledged a socket, perhaps with a payload. */
  protected onConnected?(ackPayload: Variables | undefined): unknown;

  /** Follows `onConnected` when the socket replaces an acknowledged one, so that events may have been missed. */
  protected onReconnected?(): unknown;

  /** A socket has been lost or closed, or an attempt has failed. A close of our own has the code 1000. */
  protected onDisconnected?(event: SocketCloseEvent): unknown;

  /** The round trip of each ping. */
  protected latencyMeasured?(ms: number): unknown;

  /** The server sent errors on a subscription, or a consumer threw. Without this hook they are logged. */
  protected onSubscriptionError?(error: Error, source: SubscriptionSource): unknown;

  /**
   * An attempt or a refresh failed, the socket was lost, or the server sent a frame that belongs to no operation. The
   * client goes on. Without this hook such problems are logged, once for a run of the same.
   */
  protected onSocketConnectionError?(event: SocketCloseEvent): unknown;

  /** Whether a close that is no expiry is not worth a retry. Default: 1002, 4400, 4401, 4406, 4409 and 4429. */
  protected isFatal(event: SocketCloseEvent): boolean {
    // Over HTTP, 4429 stands for a rate limit, which passes.
    return event.status !== 429 && FATAL_CLOSE_CODES.includes(event.code);
  }

  get state(): ConnectionState {
    return controllers.get(this).state;
  }

  /** Calls `watcher` after each change of `state`. A throw is reported. Returns a function that stops watching. */
  watchState(watcher: (state: ConnectionState) => unknown): () => void {
    return controllers.get(this).stateWatchers.add(watcher);
  }

  /** Says that the subclass is set up. `connect()` waits for it. */
  signalReady(): void {
    controllers.get(this).signalReady();
  }

  /** Starts connecting, and resolves without waiting for the server. Does nothing if already started. */
  connect(): Promise<void> {
    return controllers.get(this).hasStarted ? Promise.resolve() : this.reconnect();
  }

  /** Opens a new socket with fresh `connectionParams`. Subscriptions stay. */
  reconnect(): Promise<void> {
    return controllers.get(this).reconnect();
  }

  /** Resolves once a socket is acknowledged. Rejects on a fatal close, `disconnect()` or a session reset. */
  whenConnected(): Promise<void> {
    return controllers.get(this).whenConnected();
  }

  /** Closes the socket and, unless told to keep them, cancels every subscription. `connect()` works again. */
  disconnect(options?: DisconnectOptions): Promise<void> {
    if (options?.keepSubscriptions) controllers.get(this).pause();
    else controllers.get(this).disconnect();
    return Promise.resolve();
  }

  /** Each running subscription's name and input, also while the socket is down. */
  getActiveSubscriptions(): [name: string, input: unknown][] {
    return controllers.get(this).registry.list();
  }

  /** Defines a subscription. `R` is each result's whole `data` object, and `TR` what `eventCreator` makes of it. */
  makeSubscription<V = Variables, R = unknown, TR = R>(
    definition: SubscriptionDefinition<V, R, TR>,
  ): Subscription<V, R, TR> {
    return factories.get(this).define(definition);
  }
}

matchAcrossCopies(SubscriptionClient, 'SubscriptionClient');
