import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import type { PreparedDocument, Variables } from './document.js';
import type { Files } from './variables.js';

/** Options for `fetch`, less the ones that the client sets. */
export type FetchOptions = Omit<RequestInit, 'body' | 'headers' | 'method' | 'signal'>;

/**
 * One request on its way to the server, as middleware and transports see it. To change it, pass a copy on:
 * `next({ ...operation, headers })`.
 */
export interface Operation {
  /** The operation's text, kind and name. */
  readonly document: PreparedDocument;
  /** The variables as plain JSON values, with `null` in place of each file. With the `json` option, `BigInt`s too. */
  readonly variables: Variables;
  /** The files to upload. Absent if the variables had none. */
  readonly files?: Files;
  /** The request's `extensions` entry. */
  readonly extensions?: Variables;
  /**
   * If present, it is sent instead of `{ query, operationName, variables, extensions }`. An array is a batch, and its
   * whole reply comes back as `data`.
   */
  readonly body?: Variables | readonly Variables[];
  /** The operations that an array `body` was made from. */
  readonly members?: readonly Operation[];
  /** Where to send it. Absent if the client has no URL, as over a socket. */
  readonly url?: string;
  /** If true, it is sent as a GET of `url` as it stands, with no parameters or body. A redirect can ask for that. */
  readonly urlOnly?: boolean;
  /** The request's headers, with names in lower case. They include the token. */
  readonly headers: Readonly<Record<string, string>>;
  /** The `fetchOptions` of the client, the method and the call, merged. */
  readonly fetchOptions?: FetchOptions;
  /** Whether a query should be sent by GET. */
  readonly useGETForQueries?: boolean;
  /** The largest reply that the transport should read. */
  readonly maxResponseBytes: number;
  /** What a transport writes the request and reads the reply with: the client's `json` option. If absent, use `JSON`. */
  readonly json?: {
    /**
     * Reads the text of a reply.
     */
    parse(text: string): unknown;
    /**
     * Writes the body of a request.
     */
    stringify(value: unknown): string;
  };
  /** Whether the request carries credentials, so that an expired token starts a refresh. */
  readonly authenticated: boolean;
  /**
   * A number that changes with each refresh or reset of the session. It tells requests with different credentials
   * apart, which the headers cannot do for cookies.
   */
  readonly generation: number;
  /**
   * Aborts once nobody waits for the reply: on an abort, a timeout or a session reset. It is absent for a query that
   * has no signal, timeout or middleware.
   */
  readonly signal?: AbortSignal;
  /** The `context` options of the client, the method and the call, merged. The client itself never reads them. */
  readonly context?: Readonly<Variables>;
  /** @internal Set by `incremental()`. */
  readonly partReader?: PartReader;
}

/** A GraphQL response with its HTTP status and headers. GraphQL errors are part of it, and are not thrown. */
export interface OperationResponse<Data = unknown> {
  /** The result. It is absent or `null` if the whole operation failed. */
  readonly data?: Data | null;
  /** The GraphQL errors, if there are any. */
  readonly errors?: readonly GraphQLErrorJson[];
  /** The reply's `extensions` entry, where servers put costs and traces. */
  readonly extensions?: Readonly<Variables>;
  /** The HTTP status. Over a socket it is always 200. */
  readonly status: number;
  /** The headers of the reply. */
  readonly headers: Headers;
  /** Present if the request was a POST that was redirected, which may have cost it its body. */
  readonly redirected?: boolean;
  /**
   * Present if this is only the first part of a reply with `@defer` or `@stream`. A middleware that changes such a
   * response must keep this, as `{ ...response, data }` does.
   */
  readonly laterParts?: LaterParts;
  /** Present if a deferred fragment or the rest of a streamed list is missing from `data`. No cache stores it. */
  readonly incomplete?: boolean;
}

/** The rest of a reply with `@defer` or `@stream`, which the client reads once the middleware has returned. */
export interface LaterParts {
  /** Closes the connection. It is for a middleware that throws the response away, as one that retries does. */
  close(): void;
  /** @internal Resolves with `first` and all later parts as one response. */
  readAll(first: OperationResponse, listener: PartListener): Promise<OperationResponse>;
}

/** Where a transport puts a reply in parts as it arrives. Neither function throws. */
export interface PartFeed<Piece> {
  /** Settles with the first part. */
  readonly response: Promise<OperationResponse>;
  push(piece: Piece): void;
  /** Nothing more will come. */
  end(failure?: Error): void;
}

export interface ArrivingReply {
  readonly operation: Operation;
  readonly status: number;
  readonly headers: Headers;
  /** Closes the connection, or on a socket stops the operation. */
  readonly hangUp: () => void;
}

/** What a transport hands a reply over to. The two for HTTP give `undefined` for a body that is not in parts. */
export interface PartReader {
  readFetched(reply: Omit<ArrivingReply, 'hangUp'>, fetched: Response): Promise<OperationResponse> | undefined;
  openBody(reply: ArrivingReply): PartFeed<Uint8Array> | undefined;
  openMessages(reply: ArrivingReply): PartFeed<object>;
}

/** A part has been merged, and it is not the last. */
export interface MergedPart {
  /** The response so far, in wire form. Later parts do not change it, which costs a copy of what they touch. */
  readonly soFar: () => OperationResponse;
  /** How many further parts have arrived already. */
  readonly backlog: number;
}

export interface PartListener {
  readonly signal?: AbortSignal;
  /** The next part waits for its promise. */
  readonly onPart?: (part: MergedPart) => Promise<void>;
}

/**
 * Carries one operation to a server, and resolves with its response, GraphQL errors included. It rejects, with a
 * {@link NetworkError}, only if no GraphQL response came.
 */
export type Transport = (operation: Operation) => Promise<OperationResponse>;

/**
 * Wraps the transport: it can change the operation, call `next` any number of times, and change the response. It runs
 * each time a call is sent, so again for a replay after a refresh. A throw rejects the call.
 *
 * @example
 * ```ts
 * import type { Middleware } from 'graphql-keel';
 *
 * const requestId: Middleware = (operation, next) =>
 *   next({ ...operation, headers: { ...operation.headers, 'x-request-id': crypto.randomUUID() } });
 *
 * const api = new Api(url, { middleware: [requestId] });
 * ```
 */
export type Middleware = (operation: Operation, next: Transport) => Promise<OperationResponse>;

/** The standard request parameters, the same over HTTP and over a socket. */
export function requestParameters({
  document,
  variables,
  extensions,
}: Pick<Operation, 'document' | 'variables' | 'extensions'>): Variables {
  return { query: document.text, operationName: document.name, variables, extensions };
}
