import type { AuthSession } from '../auth/auth-session.js';
import type { Cache } from '../client/client-options.js';
import type { ErrorMap } from '../errors/map-error.js';
import type { Variables } from '../operation/document.js';
import type { JsonCodec } from '../runtime/json-codec.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { SubscriptionProtocol } from './protocol.js';

export interface SubscriptionClientOptions {
  /** The server's URL. A function is asked before each attempt; a throw fails that attempt. */
  host: string | URL | (() => MaybePromise<string | URL>);
  /** How subscriptions travel: `sse()`, `multipart()` or `legacyWebSocket()`, from `graphql-keel/protocols`. Default: graphql-ws. */
  protocol?: SubscriptionProtocol;
  /** A class with the standard WebSocket interface. Default: the global `WebSocket`, and `ws` on a Node that has none. */
  wsImpl?: unknown;
  /**
   * Options for the upgrade request, such as `headers` and `agent`, as `ws` takes them. React Native takes `headers`, and
   * a browser none. A function is asked before each attempt; a throw fails that attempt.
   */
  wsOptions?: object | (() => MaybePromise<object | undefined>);
  /** Reads and writes frames in place of `JSON`. With it, an input may hold `BigInt`s. */
  json?: JsonCodec;
  /** Gives each operation's id. A throw, or an id that is in use, is reported. Default: a counter. */
  generateID?: (payload: {
    query: string;
    operationName?: string;
    variables: Variables;
    extensions?: Variables;
  }) => string;
  /** Asked for the payload of each of our pings. A throw is reported. Default: none. */
  pingPayload?: () => Variables | undefined;
  /** Told of each ping from the server. It may return the payload of our pong. Default: the ping's own. */
  onPing?: (payload: Variables | undefined) => unknown;
  /** Told of each pong from the server, asked for or not. A throw is reported. */
  onPong?: (payload: Variables | undefined) => unknown;
  /**
   * Resolves when the next attempt may start; `retries` starts at 0. A throw is reported and falls back to
   * the default: exponential, jittered, capped at 15 s, and cut short when the browser comes back online.
   */
  retryWait?: (retries: number) => PromiseLike<unknown>;
  /** Shares refreshes and resets with other clients. Default: a session of the client's own. */
  session?: AuthSession;
  /** Error classes by error code, for the errors of subscriptions. Default: all are `GraphQLResponseError`. */
  errorMap?: ErrorMap;
  /** Receives every result, so that events update what is cached. See `graphql-keel/cache`. */
  cache?: Cache;
  /** The pause between a pong and the next ping. 0 turns pings off. Default: 15 s. */
  keepAliveMs?: number;
  /** How long the socket may stay silent after a ping before it is replaced. Doubles after each timeout in a row. Default: 5 s. */
  pongTimeoutMs?: number;
  /**
   * Limits one attempt, from asking for `host` to the acknowledgement. Also limits how long a socket with an expired
   * token stays open for the answers to its mutations. Default: 10 s.
   */
  connectTimeoutMs?: number;
  /** After `connect()`, keeps the socket open only while something uses it. Default: `false`. */
  lazy?: boolean;
  /** How long a lazy socket stays open after its last use. Default: 0, the next turn of the event loop. */
  lazyCloseMs?: number;
}

export interface DisconnectOptions {
  /** Makes it a pause: consumers and their cursors wait for the next `connect()`. Default: `false`. */
  keepSubscriptions?: boolean;
}

export const DEFAULT_SETTINGS = { keepAliveMs: 15_000, pongTimeoutMs: 5000, connectTimeoutMs: 10_000, lazyCloseMs: 0 };

/** The options with their defaults filled in. */
export type SocketSettings = SubscriptionClientOptions & typeof DEFAULT_SETTINGS;
