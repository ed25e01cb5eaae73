import type { AuthSession } from '../auth/auth-session.js';
import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import { readErrorCode, type ErrorMap } from '../errors/map-error.js';
import { toLayer, type HeaderMap } from '../http/headers.js';
import { splitCredentials } from '../http/split-url.js';
import type { DataOf, DocumentInput, Variables, VariablesAnd, VariablesOf } from '../operation/document.js';
import { checkUrl } from '../runtime/check-url.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import type { NoInfer } from '../runtime/no-infer.js';
import type { Cache, GraphQLClientOptions } from './client-options.js';
import { defineMethod, type MethodSource } from './define-method.js';
import type { Method, RootValueOf } from './method.js';
import { createPipeline, type ClientHooks, type Pipeline } from './pipeline.js';
import { RequestMethods } from './request-methods.js';
import type { CallOptions, MethodOptions } from './request-options.js';

const internals = /* @__PURE__ */ hiddenSlot<{ pipeline: Pipeline; requestMethods: RequestMethods }>('client');

export function findCache(client: GraphQLClient): Cache | undefined {
  return internals.find(client)?.pipeline.defaults.cache;
}

/** A method's types come from its definer's generics, and have no part at run time. */
function define<V, R, TR>(client: GraphQLClient, source: MethodSource): Method<V, R, TR> {
  return defineMethod(internals.get(client).pipeline, source) as unknown as Method<V, R, TR>;
}

/**
 * The base class for the queries and mutations of an SDK. Extend it, fill in `errorMap` and `onTokenExpired`, and
 * define a method for each operation. A hook may be a method or an arrow-function field, public or protected.
 *
 * @example
 * ```ts
 * import { GraphQLClient } from 'graphql-keel';
 * import { GetMeDocument, RefreshDocument } from './generated/operations.js';
 *
 * class Api extends GraphQLClient {
 *   readonly errorMap = {};
 *   getMe = this.createQuery(GetMeDocument, { authenticated: true });
 *   refresh = this.createMutation(RefreshDocument);
 *
 *   async onTokenExpired() {
 *     Object.assign(tokens, await this.refresh({ refreshToken: tokens.refreshToken }));
 *   }
 * }
 *
 * const me = await new Api(url, { authentication }).getMe();
 * ```
 */
export abstract class GraphQLClient {
  /** The session given in the options, or else the client's own. Call its `reset()` at logout. */
  declare readonly session: AuthSession;
  /** Says that the new token is stored, so that the waiting calls go out. Does nothing if no refresh is running. */
  declare readonly signalTokenRefreshed: () => void;
  /** Fails the running refresh, if there is one. Waiting calls reject with a `TokenRefreshError`. */
  declare readonly signalTokenRefreshFailed: (cause?: unknown) => void;

  /** Your error classes by the server's error codes. An error with any other code is a {@link GraphQLResponseError}. */
  protected abstract readonly errorMap: ErrorMap;

  /**
   * Checks the URL and the options, and throws if one cannot work. Nothing is sent until a method is called.
   *
   * @param url - The endpoint. It may be relative in a browser, and `undefined` with a transport that needs none.
   */
  constructor(url: string | URL | undefined, options: GraphQLClientOptions = {}) {
    // The hooks are protected, which hides them from the type but not from the parts that call them.
    const pipeline = createPipeline(this as unknown as ClientHooks, options);
    internals.set(this, { pipeline, requestMethods: new RequestMethods(pipeline) });

    const { session } = pipeline.defaults;
    options.cache?.join(session);
    this.session = session;
    this.signalTokenRefreshed = session.signalTokenRefreshed;
    this.signalTokenRefreshFailed = session.signalTokenRefreshFailed;
    if (url !== undefined || !options.transport) this.setEndpoint(url as string);
  }

  /**
   * Gets and stores new credentials. It is called once for each expiry, however many calls were refused, and
   * authenticated calls wait for it, so its own calls must not be authenticated. Return a promise, or call
   * `signalTokenRefreshed` later. A throw rejects the waiting calls with a {@link TokenRefreshError}.
   *
   * @param reset - Aborts if the session is reset meanwhile, as at logout. From then on, store nothing.
   */
  protected abstract onTokenExpired(reset: AbortSignal): unknown;

  /** Called once for each call that succeeds, with its operation's name and its duration. A throw is only logged. */
  protected onSuccessCallback?(type: 'query' | 'mutation', name: string, ms: number): unknown;

  /** Called once for each call that fails, after any replay or retry, with its error. A throw is only logged. */
  protected onErrorCallback?(type: 'query' | 'mutation', name: string, ms: number, error: unknown): unknown;

  /**
   * Gives the code under which an error is looked up in `errorMap`. A throw rejects the call. Unless overridden, it
   * reads `extensions.code`, then `type`, `errorType` and `extensions.classification`.
   */
  protected getErrorCode(error: GraphQLErrorJson): string | undefined {
    return readErrorCode(error);
  }

  /**
   * Defines a method that sends a query. A document that is malformed, or is no query, throws here.
   *
   * @typeParam V - The variables. A typed document supplies this and `R`.
   * @typeParam R - The reply's whole `data` object.
   * @typeParam TR - What the `converter` option makes of `R`.
   * @example
   * ```ts
   * const getEmail = api.makeQuery<void, { me: { email: string } }>('{ me { email } }', { authenticated: true });
   * const { me } = await getEmail();
   * ```
   */
  makeQuery<V = Variables, R = unknown, TR = R>(
    document: DocumentInput<R, V>,
    options?: MethodOptions<R, TR>,
  ): Method<V, R, TR> {
    return define(this, { definer: 'makeQuery', document, options });
  }

  /**
   * Defines a method that sends a mutation, with the type parameters of {@link GraphQLClient.makeQuery | makeQuery}.
   * After an expired token, a mutation is sent again only if the reply shows that none of it ran.
   *
   * @example
   * ```ts
   * const remove = api.makeMutation<{ id: string }>('mutation ($id: ID!) { removeFromCart(productId: $id) }');
   * await remove({ id: '1' });
   * ```
   */
  makeMutation<V = Variables, R = unknown, TR = R>(
    document: DocumentInput<R, V>,
    options?: MethodOptions<R, TR>,
  ): Method<V, R, TR> {
    return define(this, { definer: 'makeMutation', document, options });
  }

  /** Like `makeQuery`, but the method resolves with the value of the typed document's single root field. */
  createQuery<D extends DocumentInput, TR = RootValueOf<D>>(
    document: D,
    options?: MethodOptions<RootValueOf<D>, TR>,
  ): Method<VariablesOf<D>, DataOf<D>, TR>;
  /** The same for a document without types. `V` is its variables, and `R` the value of its root field. */
  createQuery<V, R, TR = R>(document: DocumentInput, options?: MethodOptions<R, TR>): Method<V, Record<string, R>, TR>;
  createQuery(document: DocumentInput, options?: MethodOptions<never, unknown>): unknown {
    return define(this, { definer: 'createQuery', document, options });
  }

  /** Like `makeMutation`, but the method resolves with the value of the typed document's single root field. */
  createMutation<D extends DocumentInput, TR = RootValueOf<D>>(
    document: D,
    options?: MethodOptions<RootValueOf<D>, TR>,
  ): Method<VariablesOf<D>, DataOf<D>, TR>;
  /** The same for a document without types. `V` is its variables, and `R` the value of its root field. */
  createMutation<V, R, TR = R>(
    document: DocumentInput,
    options?: MethodOptions<R, TR>,
  ): Method<V, Record<string, R>, TR>;
  createMutation(document: DocumentInput, options?: MethodOptions<never, unknown>): unknown {
    return define(this, { definer: 'createMutation', document, options });
  }

  /** Sends one query or mutation without defining a method, and resolves with the reply's whole `data` object. */
  request<V = Variables, R = unknown>(
    document: DocumentInput<R, V>,
    ...args: VariablesAnd<NoInfer<V>, [options?: CallOptions<NoInfer<R>> & { operationName?: string }]>
  ): Promise<R>;
  async request(
    document: DocumentInput,
    variables?: unknown,
    options?: CallOptions & { operationName?: string },
  ): Promise<unknown> {
    const method = internals.get(this).requestMethods.methodFor(document, options?.operationName);
    return method(variables, options);
  }

  /** Sets one default header for later calls. `null` removes it. */
  setHeader(name: string, value: string | null): void {
    const { pipeline } = internals.get(this);
    const headers = { ...pipeline.endpoint.headers, ...toLayer({ [name]: value }, pipeline.warnOnce) };
    pipeline.endpoint = { ...pipeline.endpoint, headers };
  }

  /** Replaces all default headers, the `defaultHeaders` option included, for later calls. */
  setHeaders(headers: HeaderMap): void {
    const { pipeline } = internals.get(this);
    const { url, authorization } = pipeline.endpoint;
    pipeline.endpoint = { url, authorization, headers: toLayer(headers, pipeline.warnOnce) };
  }

  /** Removes one default header from later calls. */
  removeHeader(name: string): void {
    this.setHeader(name, null);
  }

  /** Changes the URL for later calls. Throws if it is malformed. */
  setEndpoint(url: string | URL): void {
    const { pipeline } = internals.get(this);
    const { transport, fetch } = pipeline.defaults;
    const allowsRelative = [transport, fetch, globalThis.location].some(Boolean);
    const checked = checkUrl(url, { subject: "The client's url", schemes: ['http', 'https'], allowsRelative });
    if (/#./.test(checked)) {
      pipeline.warnOnce("What follows # in the client's url is never sent. If it belongs to a value, write # as %23.");
    }
    pipeline.endpoint = { ...pipeline.endpoint, authorization: undefined, ...splitCredentials(checked) };
  }
}

matchAcrossCopies(GraphQLClient, 'GraphQLClient');
