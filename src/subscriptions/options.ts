import type { AuthSession } from '../auth/auth-session.js';
import type { Cache } from '../client/client-options.js';
import type { ErrorMap } from '../errors/map-error.js';
import type { Variables } from '../operation/document.js';
import type { JsonCodec } from '../runtime/json-codec.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { SubscriptionProtocol } from './protocol.js';

/** The argument of {@link SubscriptionClient}'s constructor. Only `host` is required. */
export interface SubscriptionClientOptions {
  /**
   * The server's URL, in which `http` stands for `ws`. A function is called before each attempt to connect, and a throw
   * fails that attempt.
   */
  host: string | URL | (() => MaybePromise<string | URL>);
  /**
   * How subscriptions travel: `sse()`, `multipart()` or `legacyWebSocket()`, from `graphql-keel/protocols`.
   *
   * @defaultValue The WebSocket protocol of graphql-ws.
   */
  protocol?: SubscriptionProtocol;
  /**
   * The class that sockets are made with. It must have the standard WebSocket interface.
   *
   * @defaultValue The global `WebSocket`, or `ws` on a Node that has none.
   */
  wsImpl?: unknown;
  /**
   * Options for the socket's upgrade request, such as `headers` and `agent`, as `ws` takes them. React Native takes
   * only `headers`, and a browser none. A function is called before each attempt to connect, and a throw fails that
   * attempt.
   */
  wsOptions?: object | (() => MaybePromise<object | undefined>);
  /**
   * Writes and reads messages in place of `JSON`, to keep 64-bit numbers whole. With it, variables may hold `BigInt`s.
   *
   * @defaultValue `JSON`
   */
  json?: JsonCodec;
  /**
   * Gives the id of an operation, each time one is sent. If it throws, or gives an id that is empty or in use, that is
   * logged and a number is used.
   *
   * @defaultValue A counter.
   */
  generateID?: (payload: {
    /**
     * The text of the document.
     */
    query: string;
    /**
     * The operation's name, if it has one.
     */
    operationName?: string;
    /**
     * The variables, as they are sent.
     */
    variables: Variables;
    /**
     * The request's `extensions` entry, if it has one.
     */
    extensions?: Variables;
  }) => string;
  /**
   * Gives the payload of each ping that the client sends. A throw is only logged.
   *
   * @defaultValue No payload.
   */
  pingPayload?: () => Variables | undefined;
  /**
   * Called with the payload of each ping from the server. An object that it returns is the payload of the client's
   * pong, which otherwise repeats the ping's. A throw is only logged.
   */
  onPing?: (payload: Variables | undefined) => unknown;
  /** Called with the payload of each pong from the server, whether or not it answers a ping. A throw is only logged. */
  onPong?: (payload: Variables | undefined) => unknown;
  /**
   * Called after a socket is lost or an attempt fails, and resolves when the next attempt may start. `retries` starts
   * at 0. If it throws, that is logged and the default wait is used.
   *
   * @defaultValue A wait that doubles from 1 s to 15 s, less up to half at random, and ends when the browser comes back
   * online.
   */
  retryWait?: (retries: number) => PromiseLike<unknown>;
  /**
   * Shares each token refresh and each logout with the other clients that have this session. Pass your
   * `GraphQLClient`'s.
   *
   * @defaultValue A session of the client's own.
   */
  session?: AuthSession;
  /**
   * Your error classes by the server's error codes, for the errors of subscriptions.
   *
   * @defaultValue None, so each is a {@link GraphQLResponseError}.
   */
  errorMap?: ErrorMap;
  /** A cache from `graphql-keel/cache` that is shown every result, so that events update cached queries. */
  cache?: Cache;
  /**
   * The pause between the server's pong and the client's next ping. 0 turns pings off.
   *
   * @defaultValue 15,000 (15 s)
   */
  keepAliveMs?: number;
  /**
   * How long the socket may stay silent after a ping before it is replaced. It doubles after each timeout in a row, so
   * that a very large message gets through in the end.
   *
   * @defaultValue 5,000 (5 s)
   */
  pongTimeoutMs?: number;
  /**
   * Limits one attempt to connect, from asking for `host` until the server accepts the socket. It also limits how long
   * a socket with an expired token stays open for the answers to its mutations.
   *
   * @defaultValue 10,000 (10 s)
   */
  connectTimeoutMs?: number;
  /**
   * Keeps the socket open only while a subscription or a call uses it. `connect()` is still needed once.
   *
   * @defaultValue `false`
   */
  lazy?: boolean;
  /**
   * How long a `lazy` socket stays open after its last use.
   *
   * @defaultValue 0, which closes it in the next turn of the event loop.
   */
  lazyCloseMs?: number;
}

/** The options of {@link SubscriptionClient.disconnect}. */
export interface DisconnectOptions {
  /**
   * Pauses the subscriptions instead of cancelling them. They keep their listeners, and the next `connect()` starts
   * them again, through `resume` if they have it.
   *
   * @defaultValue `false`
   */
  keepSubscriptions?: boolean;
}

export const DEFAULT_SETTINGS = { keepAliveMs: 15_000, pongTimeoutMs: 5000, connectTimeoutMs: 10_000, lazyCloseMs: 0 };

/** The options with their defaults filled in. */
export type SocketSettings = SubscriptionClientOptions & typeof DEFAULT_SETTINGS;
