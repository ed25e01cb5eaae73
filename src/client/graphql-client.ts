import { AuthSession, gateOf } from '../auth/auth-session.js';
import { checkOption, checkUrl, mergeOptions } from '../runtime/check-options.js';
import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import { mapError, readErrorCode, type ErrorMap } from '../errors/map-error.js';
import { fetchTransport } from '../http/fetch-transport.js';
import { toLayer, type HeaderMap } from '../http/headers.js';
import {
  type DataOf,
  type DocumentInput,
  type Variables,
  type VariablesAnd,
  type VariablesOf,
} from '../operation/document.js';
import type { Transport } from '../operation/operation.js';
import { documentText } from '../operation/prepare-document.js';
import type { Method, RootValueOf } from './method.js';
import type { GraphQLClientOptions } from './client-options.js';
import type { CallOptions, MethodOptions } from './request-options.js';
import { CallReport, type ReportHooks } from './call-report.js';
import { defineMethod } from './define-method.js';
import type { UntypedMethod } from './method-definition.js';
import type { Pipeline } from './execute.js';

/** The base class of an SDK: extend it, fill in `errorMap` and `onTokenExpired`, and define methods. */
export abstract class GraphQLClient {
  /** The session given in the options, or the client's own. */
  declare readonly session: AuthSession;
  /** Ends the running refresh and lets the waiting calls go. Does nothing if none is running. */
  declare readonly signalTokenRefreshed: () => void;
  /** Ends the running refresh and rejects the waiting calls. Does nothing if none is running. */
  declare readonly signalTokenRefreshFailed: (cause?: unknown) => void;
  readonly #pipeline: Pipeline;
  /** What `request` has defined, so that a document is not parsed on every call. */
  readonly #methods = new Map<DocumentInput, UntypedMethod>();

  /** Error classes by error code. */
  protected abstract readonly errorMap: ErrorMap;

  /** `url` may be relative in a browser, and `undefined` with a transport that needs none. */
  constructor(url: string | URL | undefined, options: GraphQLClientOptions = {}) {
    const {
      authentication,
      defaultHeaders,
      middleware = [],
      transport = fetchTransport(options),
      session = options.transport?.session ?? new AuthSession(),
    } = options;
    // Typed loosely, because this check is for callers whom the compiler does not check.
    const given: { type?: string; isTokenExpired?: unknown; getAccessToken?: unknown } | undefined = authentication;
    checkOption(
      !given || (given.isTokenExpired && (given.type === 'headers' ? given.getAccessToken : given.type === 'cookies')),
      'authentication',
      "{ type: 'headers', getAccessToken, isTokenExpired } or { type: 'cookies', isTokenExpired }",
    );
    options.cache?.join(session);
    this.session = session;
    this.signalTokenRefreshed = session.signalTokenRefreshed;
    this.signalTokenRefreshFailed = session.signalTokenRefreshFailed;
    this.#pipeline = {
      authentication,
      defaults: mergeOptions(
        {
          maxResponseBytes: 2 ** 27,
          authenticated: false,
          fetchOptions: authentication?.type === 'cookies' ? { credentials: 'include' as const } : {},
          session,
        },
        options,
      ),
      ...(typeof defaultHeaders === 'function'
        ? { readHeaders: defaultHeaders }
        : { headers: toLayer(defaultHeaders) }),
      gate: gateOf(session),
      transport: middleware.reduceRight<Transport>((next, layer) => (operation) => layer(operation, next), transport),
      convert: (errors, response) => mapError(errors, response, this.errorMap, (error) => this.getErrorCode(error)),
      renew: (reset) => this.onTokenExpired(reset),
      startReport: (document) => new CallReport(this as unknown as ReportHooks, document),
    };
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
    return defineMethod(this.#pipeline, { definer: 'makeQuery', document, options }) as unknown as Method<V, R, TR>;
  }

  /** Defines a mutation method. `R` is the whole `data` object, and `TR` what `converter` makes of it. */
  makeMutation<V = Variables, R = unknown, TR = R>(
    document: DocumentInput<R, V>,
    options?: MethodOptions<R, TR>,
  ): Method<V, R, TR> {
    return defineMethod(this.#pipeline, { definer: 'makeMutation', document, options }) as unknown as Method<V, R, TR>;
  }

  /** Like `makeQuery`, but the result is the value of the document's single root field. */
  createQuery<D extends DocumentInput, TR = RootValueOf<D>>(
    document: D,
    options?: MethodOptions<RootValueOf<D>, TR>,
  ): Method<VariablesOf<D>, DataOf<D>, TR>;
  createQuery<V, R, TR = R>(document: DocumentInput, options?: MethodOptions<R, TR>): Method<V, Record<string, R>, TR>;
  createQuery(document: DocumentInput, options?: MethodOptions<never, unknown>): unknown {
    return defineMethod(this.#pipeline, { definer: 'createQuery', document, options });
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
    return defineMethod(this.#pipeline, { definer: 'createMutation', document, options });
  }

  /** Makes one query or mutation without defining a method. */
  request<V = Variables, R = unknown>(
    document: DocumentInput<R, V>,
    ...args: VariablesAnd<NoInfer<V>, [options?: CallOptions & { operationName?: string }]>
  ): Promise<R>;
  async request(
    document: DocumentInput,
    variables?: unknown,
    options?: CallOptions & { operationName?: string },
  ): Promise<unknown> {
    const operationName = options?.operationName;
    const key = operationName ? `#${operationName}\n${documentText(document)}` : document;
    const method =
      this.#methods.get(key) ??
      defineMethod(this.#pipeline, { definer: 'request', document, options: { operationName } });
    // Strings cannot be held weakly, so a program that makes up documents must not grow this for ever.
    if (this.#methods.size > 1000) this.#methods.clear();
    // Bound values may be files or passwords, and differ under one text.
    if (!method.document.variables) this.#methods.set(key, method);
    return method(variables, options);
  }

  /** Sets one default header for later calls. */
  setHeader(name: string, value: string | null): void {
    this.#pipeline.headers = { ...this.#pipeline.headers, ...toLayer({ [name]: value }) };
  }

  /** Replaces all default headers, the `defaultHeaders` option included, for later calls. */
  setHeaders(headers: HeaderMap): void {
    this.#pipeline.headers = toLayer(headers);
    this.#pipeline.readHeaders = undefined;
  }

  /** Removes one default header from later calls. */
  removeHeader(name: string): void {
    this.setHeader(name, null);
  }

  /** Changes the URL for later calls. */
  setEndpoint(url: string | URL): void {
    const { transport, fetch } = this.#pipeline.defaults;
    this.#pipeline.url = checkUrl(url, /^https?:\/\/\S+$/i, transport ?? fetch ?? globalThis.location, 'url');
  }
}
