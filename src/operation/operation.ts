import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import type { PreparedDocument, Variables } from './document.js';
import type { Files } from './variables.js';

/** Options for `fetch`, less the ones that the client sets. */
export type FetchOptions = Omit<RequestInit, 'body' | 'headers' | 'method' | 'signal'>;

/** One request on its way to the server. To change it, pass a copy on: `next({ ...operation, headers })`. */
export interface Operation {
  readonly document: PreparedDocument;
  /** Plain JSON values, with `null` in place of each file. With the `json` option, `BigInt`s too. */
  readonly variables: Variables;
  readonly files?: Files;
  /** The request's `extensions` entry. */
  readonly extensions?: Variables;
  /** Sent instead of `{ query, operationName, variables, extensions }`. An array is a batch, and its reply comes back unread as `data`. */
  readonly body?: Variables | readonly Variables[];
  /** The operations that an array `body` was made from. */
  readonly members?: readonly Operation[];
  readonly url?: string;
  /** Sent as a GET of `url` as it stands, with no parameters or body. A redirect can ask for that. */
  readonly urlOnly?: boolean;
  /** Lower-case names. Includes the token. */
  readonly headers: Readonly<Record<string, string>>;
  readonly fetchOptions?: FetchOptions;
  readonly useGETForQueries?: boolean;
  readonly maxResponseBytes: number;
  /** What a transport writes the request and reads the reply with: the client's `json` option. If absent, use `JSON`. */
  readonly json?: { parse(text: string): unknown; stringify(value: unknown): string };
  readonly authenticated: boolean;
  /** Differs after each refresh or reset of the session, which the headers do not show for cookies. */
  readonly generation: number;
  /** Aborts once nobody waits for the reply: on abort, timeout or session reset. A query that has no signal, timeout or middleware has none. */
  readonly signal?: AbortSignal;
  /** The `context` of the method and the call, merged. The client itself never reads it. */
  readonly context?: Readonly<Variables>;
  /** @internal Set by `incremental()`. */
  readonly partReader?: PartReader;
}

/** A GraphQL response with what carried it. GraphQL errors are part of it, not thrown. */
export interface OperationResponse<Data = unknown> {
  readonly data?: Data | null;
  readonly errors?: readonly GraphQLErrorJson[];
  readonly extensions?: Readonly<Variables>;
  readonly status: number;
  readonly headers: Headers;
  /** Present if the request was a POST that was redirected, which may have cost it its body. */
  readonly redirected?: boolean;
  /** Present if this is only the first part of a reply, as middleware sees one. To change it, spread it into a copy. */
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

/** Carries one operation to a server. Rejects, with a `NetworkError`, only if no GraphQL response came. */
export type Transport = (operation: Operation) => Promise<OperationResponse>;

/** Wraps the transport. It runs for each time a call is sent, so again for a replay after a refresh. */
export type Middleware = (operation: Operation, next: Transport) => Promise<OperationResponse>;

/** The standard request parameters, the same over HTTP and over a socket. */
export function requestParameters({
  document,
  variables,
  extensions,
}: Pick<Operation, 'document' | 'variables' | 'extensions'>): Variables {
  return { query: document.text, operationName: document.name, variables, extensions };
}
