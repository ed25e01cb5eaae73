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

/**
 * The base class for the subscriptions of an SDK. It keeps one socket, which reconnects and refreshes its token by
 * itself. Extend it, fill in the five abstract hooks, and define each subscription with `makeSubscription`. A hook that
 * throws is logged and breaks nothing, unless its comment says otherwise.
 *
 * @example
 * ```ts
 * import { SubscriptionClient, type SocketCloseEvent } from 'graphql-keel';
 * import { OrderFeedDocument } from './generated/operations.js';
 *
 * class Live extends SubscriptionClient {
 *   connectionParams = () => ({ authorization: `Bearer ${tokens.accessToken}` });
 *   isTokenExpired = ({ code }: SocketCloseEvent) => code === 4403;
 *   onTokenExpired = () => api.onTokenExpired();
 *   onError = ({ code, reason }: SocketCloseEvent) => console.error(code, reason);
 *   dispatch = (event: unknown) => console.log(event);
 *   orderFeed = this.makeSubscription({ name: 'orderFeed', subscription: OrderFeedDocument });
 * }
 *
 * const live = new Live({ host: wsUrl, session: api.session });
 * live.signalReady();
 * await live.connect();
 * await live.orderFeed.subscribe();
 * ```
 */
export abstract class SubscriptionClient {
  /** The session given in the options, or else the client's own. Its `reset()` disconnects the socket. */
  declare readonly session: AuthSession;
  /**
   * Says that the new token is stored, so that the socket reconnects at once. Does nothing if no refresh is running.
   */
  declare readonly signalTokenRefreshed: () => void;
  /** Fails the running refresh, if there is one. The socket goes on retrying. */
  declare readonly signalTokenRefreshFailed: (cause?: unknown) => void;
  /** Carries a `GraphQLClient`'s queries and mutations over this socket: pass it as that client's `transport`. */
  declare readonly transport: Transport;

  /** Checks the options, and throws if one cannot work. No socket opens until `signalReady()` and `connect()`. */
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

  /** Gives the payload of `connection_init`, usually the token, before each attempt to connect. A throw fails it. */
  protected abstract connectionParams(): MaybePromise<Record<string, unknown> | undefined>;

  /**
   * Says whether a socket closed because the token has expired, which starts a refresh. It is also asked about errors
   * on one operation, which are in `event.errors`. A throw counts as `false`.
   */
  protected abstract isTokenExpired(event: SocketCloseEvent): boolean;

  /**
   * Gets and stores new credentials. It is called once for each expiry, among all the clients of the session. Return a
   * promise, or call `signalTokenRefreshed` later. A throw fails the refresh, and the socket goes on retrying.
   *
   * @param reset - Aborts if the session is reset meanwhile, as at logout. From then on, store nothing.
   */
  protected abstract onTokenExpired(reset: AbortSignal): unknown;

  /** Called when the client stops after a close that `isFatal`. Subscriptions are kept for the next `connect()`. */
  protected abstract onError(event: SocketCloseEvent): unknown;

  /** Receives the events, `null` too, of each subscription's `subscribe()`. A throw goes to `onSubscriptionError`. */
  protected abstract dispatch(event: unknown): unknown;

  /** Called when an attempt to connect begins. Each call is followed by exactly one of `onDisconnected`. */
  protected onConnecting?(): unknown;

  /** Called each time the server accepts a socket, with the payload of its `connection_ack`. */
  protected onConnected?(ackPayload: Variables | undefined): unknown;

  /** Called after `onConnected` if the socket replaces an accepted one. Events may have been missed in between. */
  protected onReconnected?(): unknown;

  /** Called when a socket ends or an attempt fails. If the client itself closed it, the code is 1000. */
  protected onDisconnected?(event: SocketCloseEvent): unknown;

  /** Called when the server answers a ping, with the time of the round trip in milliseconds. */
  protected latencyMeasured?(ms: number): unknown;

  /** Called with the server's errors on a subscription, and with what a listener throws. Without it they are logged. */
  protected onSubscriptionError?(error: Error, source: SubscriptionSource): unknown;

  /**
   * Called for a problem that the client works around: an attempt or a refresh failed, the socket was lost, or a
   * message belongs to no operation. Without this hook they are logged, but not twice in a row.
   */
  protected onSocketConnectionError?(event: SocketCloseEvent): unknown;

  /**
   * Says whether to stop after a close that is no expiry, or else to reconnect. A throw counts as `false`. Unless
   * overridden, it is true of the codes 1002, 4400, 4401, 4406, 4409 and 4429.
   */
  protected isFatal(event: SocketCloseEvent): boolean {
    // Over HTTP, 4429 stands for a rate limit, which passes.
    return event.status !== 429 && FATAL_CLOSE_CODES.includes(event.code);
  }

  /** Where the connection stands. `watchState` tells of each change. */
  get state(): ConnectionState {
    return controllers.get(this).state;
  }

  /** Calls `watcher` after each change of `state`. A throw is only logged. Returns a function that stops watching. */
  watchState(watcher: (state: ConnectionState) => unknown): () => void {
    return controllers.get(this).stateWatchers.add(watcher);
  }

  /** Says that the subclass is set up, as at the end of its constructor. `connect()` waits until this is called. */
  signalReady(): void {
    controllers.get(this).signalReady();
  }

  /** Starts connecting, and resolves without waiting for the server. Does nothing if already started. */
  connect(): Promise<void> {
    return controllers.get(this).hasStarted ? Promise.resolve() : this.reconnect();
  }

  /** Replaces the socket with a new one, which gets fresh `connectionParams`. The subscriptions move over to it. */
  reconnect(): Promise<void> {
    return controllers.get(this).reconnect();
  }

  /** Resolves once the server has accepted a socket. Rejects on a fatal close, `disconnect()` or a session reset. */
  whenConnected(): Promise<void> {
    return controllers.get(this).whenConnected();
  }

  /** Closes the socket and, unless told to keep them, cancels every subscription. `connect()` works again. */
  disconnect(options?: DisconnectOptions): Promise<void> {
    if (options?.keepSubscriptions) controllers.get(this).pause();
    else controllers.get(this).disconnect();
    return Promise.resolve();
  }

  /** Lists the name and variables of each running subscription, also while the socket is down. */
  getActiveSubscriptions(): [name: string, input: unknown][] {
    return controllers.get(this).registry.list();
  }

  /**
   * Defines a subscription, without starting it. A malformed document, or a name that is taken, throws here.
   *
   * @typeParam V - The variables. A typed document supplies this and `R`.
   * @typeParam R - The whole `data` object of each result.
   * @typeParam TR - What `eventCreator` makes of `R`.
   * @example
   * ```ts
   * import { OrderFeedDocument } from './generated/operations.js';
   *
   * const orders = live.makeSubscription({
   *   name: 'orders',
   *   subscription: OrderFeedDocument,
   *   resume: ({ orderFeed }) => ({ after: orderFeed.cursor }),
   * });
   * for await (const { orderFeed } of orders.iterate()) console.log(orderFeed.node.id);
   * ```
   */
  makeSubscription<V = Variables, R = unknown, TR = R>(
    definition: SubscriptionDefinition<V, R, TR>,
  ): Subscription<V, R, TR> {
    return factories.get(this).define(definition);
  }
}

matchAcrossCopies(SubscriptionClient, 'SubscriptionClient');
