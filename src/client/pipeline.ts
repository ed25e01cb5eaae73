import { AuthSession, refreshMachineOf } from '../auth/auth-session.js';
import { checkAuthentication, type Authentication } from '../auth/authentication.js';
import type { RefreshMachine } from '../auth/refresh-machine.js';
import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import { mapError, type ErrorMapping } from '../errors/map-error.js';
import { fetchTransport } from '../http/fetch-transport.js';
import { toLayer } from '../http/headers.js';
import { describe } from '../operation/document.js';
import type { Middleware, OperationResponse, Transport } from '../operation/operation.js';
import { resolveJson, type ClientJson } from '../runtime/json-codec.js';
import { mergeOptions } from '../runtime/merge-options.js';
import { createWarnOnce, type WarnOnce } from '../runtime/warn-once.js';
import { CallHeaders, type Endpoint } from './call-headers.js';
import type { ReportHooks } from './call-report.js';
import { OptionChecker } from './check-options.js';
import type { CacheCall, GraphQLClientOptions } from './client-options.js';
import { watchForLostCookies } from './lost-cookies.js';

const DEFAULT_MAX_RESPONSE_BYTES = 128 * 1024 * 1024;

/** A `GraphQLClient`'s protected members, as its parts see them. Each is looked up when it is needed. */
export interface ClientHooks extends ErrorMapping, ReportHooks {
  onTokenExpired(reset: AbortSignal): unknown;
}

/** What one client's calls have in common. */
export interface Pipeline {
  readonly hooks: ClientHooks;
  /** The client's options, under those of its methods and calls. */
  readonly defaults: CacheCall['options'] & { readonly maxResponseBytes: number };
  readonly machine: RefreshMachine;
  readonly authentication?: Authentication;
  readonly json: ClientJson;
  readonly warnOnce: WarnOnce;
  readonly optionChecker: OptionChecker;
  readonly callHeaders: CallHeaders;
  /** The transport inside its middleware. */
  readonly transport: Transport;
  readonly mapError: (errors: readonly GraphQLErrorJson[], response: OperationResponse) => Error;
  readonly onTokenExpired: (reset: AbortSignal) => unknown;
  endpoint: Endpoint;
}

export function createPipeline(hooks: ClientHooks, options: GraphQLClientOptions): Pipeline {
  const { authentication, defaultHeaders, middleware = [], transport = fetchTransport(options) } = options;
  const { session = options.transport?.session ?? new AuthSession() } = options;
  if (authentication) checkAuthentication(authentication);
  const innermost = authentication?.type === 'cookies' ? watchForLostCookies(transport, options) : transport;

  const warnOnce = createWarnOnce();
  const optionChecker = new OptionChecker(warnOnce);
  optionChecker.checkClient(options);

  const builtIn = {
    session,
    authenticated: false,
    maxResponseBytes: DEFAULT_MAX_RESPONSE_BYTES,
    fetchOptions: authentication?.type === 'cookies' ? { credentials: 'include' as const } : {},
  };
  return {
    hooks,
    defaults: mergeOptions(builtIn, options),
    machine: refreshMachineOf(session),
    authentication,
    json: resolveJson(options.json),
    warnOnce,
    optionChecker,
    callHeaders: new CallHeaders(authentication, warnOnce),
    transport: middleware.reduceRight(wrapIn, innermost),
    mapError: (errors, response) => mapError(errors, response, hooks),
    onTokenExpired: (reset) => hooks.onTokenExpired(reset),
    endpoint:
      typeof defaultHeaders === 'function'
        ? { readHeaders: defaultHeaders }
        : { headers: toLayer(defaultHeaders, warnOnce) },
  };
}

function wrapIn(next: Transport, layer: Middleware): Transport {
  return (operation) => {
    const response = layer(operation, next);
    if (typeof response !== 'function') return response;
    throw new TypeError(
      `The ${describe(operation.document)} was not sent, because a middleware gave a function in place of a response. Call it where it is listed: retry(), not retry.`,
    );
  };
}
