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

/** The base class of an SDK: extend it, fill in `errorMap` and `onTokenExpired`, and define methods. */
export abstract class GraphQLClient {
  /** The session given in the options, or the client's own. */
  declare readonly session: AuthSession;
  /** Ends the running refresh and lets the waiting calls go. Does nothing if none is running. */
  declare readonly signalTokenRefreshed: () => void;
  /** Ends the running refresh and rejects the waiting calls. Does nothing if none is running. */
  declare readonly signalTokenRefreshFailed: (cause?: unknown) => void;

  /** Error classes by error code. */
  protected abstract readonly errorMap: ErrorMap;

  /** `url` may be relative in a browser, and `undefined` with a transport that needs none. */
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
   * Gets new credentials, once for each expiry. Return a promise that settles when they are stored, or
   * call one of the two signal methods. A throw fails the refresh.
   *
   * @param reset - Aborts if the session is reset meanwhile. From then on, store nothing.
   */
  protected abstract onTokenExpired(reset: AbortSignal): unknown;

  /** Called once for each call that succeeds. A throw is reported and changes nothing. */
  protected onSuccessCallback?(type: 'query' | 'mutation', name: string, ms: number): unknown;

  /** Called once for each call that fails. A throw is reported and changes nothing. */

  protected onErrorCallback?(type: 'query' | 'mutation', name: string, ms: number, error: unknown): unknown;

  /** Reads `extensions.code`, then `type`, `errorType` and `extensions.classification`. */
  protected getErrorCode(error: GraphQLErrorJson): string | undefined {
    return readErrorCode(error);
  }

  /** Defines a query method. `R` is the whole `data` object, and `TR` what `converter` makes of it. */
  makeQuery<V = Variables, R = unknown, TR = R>(
    document: DocumentInput<R, V>,
    options?: MethodOptions<R, TR>,
  ): Method<V, R, TR> {
    return define(this, { definer: 'makeQuery', document, options });
  }

  /** Defines a mutation method. `R` is the whole `data` object, and `TR` what `converter` makes of it. */
  makeMutation<V = Variables, R = unknown, TR = R>(
    document: DocumentInput<R, V>,
    options?: MethodOptions<R, TR>,
  ): Method<V, R, TR> {
    return define(this, { definer: 'makeMutation', document, options });
  }

  /** Like `makeQuery`, but the result is the value of the document's single root field. */
  createQuery<D extends DocumentInput, TR = RootValueOf<D>>(
    document: D,
    options?: MethodOptions<RootValueOf<D>, TR>,
  ): Method<VariablesOf<D>, DataOf<D>, TR>;
  createQuery<V, R, TR = R>(document: DocumentInput, options?: MethodOptions<R, TR>): Method<V, Record<string, R>, TR>;
  createQuery(document: DocumentInput, options?: MethodOptions<never, unknown>): unknown {
    return define(this, { definer: 'createQuery', document, options });
  }

  /** Like `makeMutation`, but the result is the value of the document's single root field. */
  createMutation<D extends DocumentInput, TR = RootValueOf<D>>(
    document: D,
    options?: MethodOptions<RootValueOf<D>, TR>,
  ): Method<VariablesOf<D>, DataOf<D>, TR>;
  createMutation<V, R, TR = R>(
    document: DocumentInput,
    options?: MethodOptions<R, TR>,
  ): Method<V, Record<string, R>, TR>;
  createMutation(document: DocumentInput, options?: MethodOptions<never, unknown>): unknown {
    return define(this, { definer: 'createMutation', document, options });
  }

  /** Makes one query or mutation without defining a method. */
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

  /** Sets one default header for later calls. */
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

  /** Changes the URL for later calls. */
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
