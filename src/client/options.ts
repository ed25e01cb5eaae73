import type { AuthSession } from '../auth/auth-session.js';
import type { Authentication } from '../auth/authentication.js';
import type { FetchTransportOptions } from '../http/fetch-transport.js';
import type { HeaderMap } from '../http/headers.js';
import type { Variables } from '../operation/document.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { FetchOptions, Middleware, Transport } from '../operation/operation.js';
import type { Cache, FetchPolicy } from './cache.js';

/** Options that a client, a method and a call can each set. The most specific one wins. */
export interface RequestOptions {
  /** Whether the call carries credentials and takes part in refreshes. Default: `false`. */
  authenticated?: boolean;
  /** Limits the whole call: queueing, refresh and retries. 0 means no limit, the default. */
  timeoutMs?: number;
  /** Passed on to `fetch`. Merged across client, method and call. */
  fetchOptions?: FetchOptions;
  /** Sends queries by GET, unless the URL would pass 2,047 characters. Default: `false`. */
  useGETForQueries?: boolean;
  /** Anything for middleware to read. Merged across client, method and call. */
  context?: Variables;
  /** How a query uses the cache, if there is one. Default: `cache-first`. */
  fetchPolicy?: FetchPolicy;
}

export interface GraphQLClientOptions extends RequestOptions, FetchTransportOptions {
  /** How credentials travel. Leave it out for a public API. */
  authentication?: Authentication;
  /** Shares refreshes and resets with other clients. Default: the transport's session, or else one of the client's own. */
  session?: AuthSession;
  /** Sent with every call. A function is asked each time a call is sent; a throw rejects that call. */
  defaultHeaders?: HeaderMap | (() => MaybePromise<HeaderMap | undefined>);
  /** Carries operations instead of `fetch`. */
  transport?: Transport & {
    /** Present if the transport has credentials of its own. A reset of that session then cancels every call. */
    readonly session?: AuthSession;
  };
  /** Wraps the transport. The first is outermost. */
  middleware?: readonly Middleware[];
  /** Keeps results. Without it nothing is cached. See `graphql-keel/cache`. */
  cache?: Cache;
  /** A larger reply is refused with `HttpError`. Default: 128 MiB. */
  maxResponseBytes?: number;
  /** Which objects among the variables are files. Default: `Blob`, `File` and React Native's file objects. */
  isFile?: (value: object) => boolean;
}

export interface MethodOptions<Result, Converted = Result> extends RequestOptions {
  /** Turns the result into what the method resolves with. A throw rejects the call. */
  converter?: (data: Result) => Converted | PromiseLike<Converted>;
  /** Picks one of a document's several operations. */
  operationName?: string;
}

export interface CallOptions extends RequestOptions {
  /** Aborting rejects the call with the signal's reason. A call that is still waiting is never sent. */
  signal?: AbortSignal;
  /** Laid over the default headers and the token. */
  headers?: HeaderMap;
  /** A mutation's expected `data`, in wire form, which a normalized cache shows until the reply comes. */
  optimisticData?: Variables;
}
