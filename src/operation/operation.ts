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
