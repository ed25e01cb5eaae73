import type { Authentication } from '../auth/authentication.js';
import {
  JSON_HEADERS,
  mergeLayers,
  toLayer,
  UPLOAD_HEADERS,
  type HeaderLayer,
  type HeaderMap,
} from '../http/headers.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { WarnOnce } from '../runtime/warn-once.js';

/** Where calls go, and with which headers. It is replaced and never changed, so a call keeps the one it began with. */
export interface Endpoint {
  readonly url?: string;
  /** The header value for the user name and password that the URL was given with. */
  readonly authorization?: string;
  readonly readHeaders?: () => MaybePromise<HeaderMap | undefined>;
  /** The fixed default headers. They go over what `readHeaders` gives. */
  readonly headers?: HeaderLayer;
}

/** What the headers of one try are made from. */
export interface HeaderSources {
  readonly endpoint: Endpoint;
  readonly token: string | undefined;
  /** What the endpoint's `readHeaders` gave. */
  readonly defaultHeaders: HeaderMap | undefined;
  readonly callHeaders: HeaderLayer | undefined;
  readonly isUpload: boolean;
}

/** Checks and merges the headers of one client's calls. */
export class CallHeaders {
  /** Most calls have no headers of their own, and so the same ones as the call before. */
  #last?: { readonly endpoint: Endpoint; readonly token: string | undefined; readonly headers: Record<string, string> };
  readonly #authentication: Authentication | undefined;
  readonly #warnOnce: WarnOnce;

  constructor(authentication: Authentication | undefined, warnOnce: WarnOnce) {
    this.#authentication = authentication;
    this.#warnOnce = warnOnce;
  }

  /** Gives a new object each time, because a `fetch` may write to it. */
  from(sources: HeaderSources): Record<string, string> {
    const { endpoint, token, defaultHeaders, callHeaders, isUpload } = sources;
    if (defaultHeaders || callHeaders || isUpload) return this.#merge(sources);
    if (this.#last?.endpoint !== endpoint || this.#last.token !== token) {
      this.#last = { endpoint, token, headers: this.#merge(sources) };
    }
    return { ...this.#last.headers };
  }

  #merge({ endpoint, token, defaultHeaders, callHeaders, isUpload }: HeaderSources): Record<string, string> {
    const { authorization } = endpoint;
    const headers = mergeLayers([
      JSON_HEADERS,
      authorization ? { authorization } : undefined,
      isUpload ? UPLOAD_HEADERS : undefined,
      toLayer(defaultHeaders, this.#warnOnce),
      endpoint.headers,
      this.#tokenLayer(token),
      callHeaders,
    ]);
    if (authorization && headers.authorization !== authorization) {
      this.#warnOnce(
        "The user name and password in the client's url are not sent, because a token or another header takes their place in authorization. Give the token another headerName, or take them out of the url.",
      );
    }
    return headers;
  }

  #tokenLayer(token: string | undefined): HeaderLayer | undefined {
    if (!token || this.#authentication?.type !== 'headers') return undefined;
    const { headerName = 'authorization', scheme = 'Bearer' } = this.#authentication;
    return toLayer({ [headerName]: `${scheme} ${token}`.trimStart() });
  }
}
