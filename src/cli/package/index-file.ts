import type { AuthKind, Identity } from './identity.js';

/** The parts of src/index.ts that differ with the kind of authentication. */
interface AuthParts {
  readonly options: string;
  readonly clientOptions: string;
  /** The value of a client's `onTokenExpired`, and the members of the live client that concern credentials. */
  readonly onTokenExpired: string;
  readonly connectionParams: string;
  readonly socketExpiry: string;
}

const ON_TOKEN_EXPIRED = `  /** Renews the credentials, once for each expiry. Calls wait for its promise, then go out again. Default: they fail. */
  onTokenExpired?: (reset: AbortSignal) => unknown;
`;

const CAN_REFRESH = {
  onTokenExpired: '(reset) => options.onTokenExpired?.(reset)',
  socketExpiry: `({ code, errors = [] }) => {
      const hasExpiryCode = errors.some(({ extensions }) => errorMap[String(extensions?.code)] === UnauthenticatedError);
      return options.onTokenExpired !== undefined && (code === 4401 || code === 4403 || hasExpiryCode);
    }`,
};

const IS_EXPIRY = `function isExpiry(error: Error): boolean {
  const hasStatus = error instanceof HttpError || error instanceof ClientError;
  return error instanceof UnauthenticatedError || (hasStatus && error.status === 401);
}
`;

const PARTS: Record<AuthKind, AuthParts> = {
  token: {
    ...CAN_REFRESH,
    options: `  /** Gives the token, each time that one is needed. While it gives none, calls go out without one. */
  getAccessToken?: () => string | null | undefined | Promise<string | null | undefined>;
${ON_TOKEN_EXPIRED}`,
    clientOptions: `${IS_EXPIRY}
function clientOptions({ url, getAccessToken, onTokenExpired, live, onEvent, ...options }: SdkOptions): GraphQLClientOptions {
  return {
    authenticated: 'optional',
    authentication: {
      type: 'headers',
      getAccessToken: () => getAccessToken?.(),
      isTokenExpired: (error) => onTokenExpired !== undefined && isExpiry(error),
    },
    ...options,
  };
}`,
    connectionParams: `async () => {
      const token = await options.getAccessToken?.();
      return token ? { authorization: \`Bearer \${token}\` } : {};
    }`,
  },
  cookies: {
    ...CAN_REFRESH,
    options: ON_TOKEN_EXPIRED,
    clientOptions: `${IS_EXPIRY}
function clientOptions({ url, onTokenExpired, live, onEvent, ...options }: SdkOptions): GraphQLClientOptions {
  return {
    authenticated: true,
    authentication: { type: 'cookies', isTokenExpired: (error) => onTokenExpired !== undefined && isExpiry(error) },
    ...options,
  };
}`,
    connectionParams: '() => undefined',
  },
  none: {
    options: '',
    clientOptions: `function clientOptions({ url, live, onEvent, ...options }: SdkOptions): GraphQLClientOptions {
  return options;
}`,
    onTokenExpired: '() => undefined',
    connectionParams: '() => undefined',
    socketExpiry: '() => false',
  },
};

function writeClient(name: string, base: string, parts: AuthParts): string {
  return `class ${name} extends ${base} {
  protected readonly errorMap = errorMap;
  protected readonly onTokenExpired: (reset: AbortSignal) => unknown;

  constructor(options: SdkOptions) {
    super(options.url, clientOptions(options));
    this.onTokenExpired = ${parts.onTokenExpired};
  }
}`;
}

/** The subclasses add no member name of their own, so that no generated method can clash with one. */
export function writeIndex({ prefix, auth }: Identity): string {
  const parts = PARTS[auth];
  return `// This file is yours. The methods are generated from operations/ at each build.
import { ClientError, GraphQLClient${auth === 'none' ? '' : ', HttpError'} } from 'graphql-keel';
import type { AuthSession, ErrorMap, GraphQLClientOptions, SocketCloseEvent, SubscriptionClientOptions } from 'graphql-keel';
import { GeneratedClient, GeneratedSubscriptionClient } from './generated/sdk.js';

export type * from './generated/sdk.js';
export {
  BufferOverflowError,
  ClientError,
  GraphQLResponseError,
  HttpError,
  MissingTokenError,
  NetworkError,
  SessionResetError,
  TimeoutError,
  TokenRefreshError,
} from 'graphql-keel';
export { paginate, PaginationError } from 'graphql-keel/pagination';

export class UnauthenticatedError extends ClientError {
  override readonly name = 'UnauthenticatedError';
}
export class ForbiddenError extends ClientError {
  override readonly name = 'ForbiddenError';
}
export class NotFoundError extends ClientError {
  override readonly name = 'NotFoundError';
}

/** Error classes by the server's error codes. Put your API's own here. */
const errorMap: ErrorMap = {
  UNAUTHENTICATED: UnauthenticatedError,
  TOKEN_EXPIRED: UnauthenticatedError,
  FORBIDDEN: ForbiddenError,
  NOT_FOUND: NotFoundError,
};

export interface SdkOptions extends GraphQLClientOptions {
  /** The API's URL. */
  url: string | URL;
${parts.options}  /** Options for the socket, such as \`host\` if it has a URL of its own. */
  live?: Partial<SubscriptionClientOptions>;
  /** Receives the events of \`subscribe()\`. \`listen()\` and \`iterate()\` do without it. */
  onEvent?: (event: unknown) => unknown;
}

${parts.clientOptions}

// The classes keep the options in closures, never in a field, where JSON.stringify and console.log would show a token.

/** The queries and mutations. */
export ${writeClient(`${prefix}Api`, 'GeneratedClient', parts)}

/** The subscriptions. No socket opens before \`connect()\`. */
export class ${prefix}Live extends GeneratedSubscriptionClient {
  protected readonly connectionParams: () => Promise<{ [key: string]: unknown }> | undefined;
  protected readonly isTokenExpired: (event: SocketCloseEvent) => boolean;
  protected readonly onTokenExpired: (reset: AbortSignal) => unknown;
  protected readonly dispatch: (event: unknown) => unknown;

  constructor(options: SdkOptions, session?: AuthSession) {
    super({ host: options.url, session, errorMap, cache: options.cache, json: options.json, ...options.live });
    this.connectionParams = ${parts.connectionParams};
    this.isTokenExpired = ${parts.socketExpiry};
    this.onTokenExpired = ${parts.onTokenExpired};
    this.dispatch = (event) => options.onEvent?.(event);
    this.signalReady();
  }

  // After a reconnect, a subscription starts again with its first input, so it misses the events in between. If the API
  // can go on from a cursor, add a member for each such subscription. For one named OrderFeed:
  //
  //   protected override resumeOrderFeed = ({ orderFeed }: import('./generated/sdk.js').OrderFeedSubscription) => ({
  //     after: orderFeed.cursor,
  //   });

  protected onError({ code, reason }: SocketCloseEvent): void {
    console.error('The socket closed for good:', code, reason);
  }
}

/** Makes both clients, with one session between them. */
export function createSdk(options: SdkOptions): { api: ${prefix}Api; live: ${prefix}Live } {
  const api = new ${prefix}Api(options);
  return { api, live: new ${prefix}Live(options, api.session) };
}

${writeClient('BareClient', 'GraphQLClient', parts)}

/** Makes a client with no methods, for single operations. A bundle then holds only those that it imports. */
export function createClient(options: SdkOptions): GraphQLClient {
  return new BareClient(options);
}
`;
}
