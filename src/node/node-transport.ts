import type { Dispatcher } from 'undici';
import { createDecodeText } from '../http/decode-text.js';
import { requestFailed } from '../http/network-failure.js';
import { mergeOptions } from '../runtime/merge-options.js';
import { keepsCookies } from '../http/cookie-keeping.js';
import { encodeRequest } from '../http/encode-request.js';
import { MAX_REDIRECTS } from '../http/redirect-rules.js';
import { describe } from '../operation/document.js';
import type { Operation, Transport } from '../operation/operation.js';
import { createWarnOnce } from '../runtime/warn-once.js';
import { warnOfUnknownOptions } from '../runtime/unknown-options.js';
import { AnyVersionExchange } from './any-version-exchange.js';
import { ACCEPT_ENCODING } from './decompress.js';
import { Routes, type Route } from './dispatchers.js';
import { isRedirect, type RawReply } from './exchange.js';
import { Multipart } from './multipart.js';
import { OwnPool } from './own-pool.js';
import { followRedirect, type NodeRequest } from './redirect.js';
import { toResponse } from './to-response.js';
import { warnOfUnread } from './unread-options.js';

/** A dispatcher from undici 6 or later, described by shape so that any copy of undici fits. */
export interface NodeDispatcher {
  /** Sends one request. It is undici's `Dispatcher.dispatch`. */
  dispatch(options: never, handler: never): unknown;
}

/** The options of {@link nodeTransport}. */
export interface NodeTransportOptions {
  /**
   * Carries the requests that have no `fetchOptions.dispatcher`, such as undici's `ProxyAgent`. It stays yours to
   * close.
   *
   * @defaultValue The global dispatcher if one has been set, or else the transport's own pool of connections.
   */
  dispatcher?: NodeDispatcher;
  /**
   * The most connections to one origin in the transport's own pool. Further requests queue.
   *
   * @defaultValue No limit.
   */
  connections?: number;
  /**
   * How long the transport's own pool keeps an idle connection, unless the server names a time.
   *
   * @defaultValue 4,000 (4 s)
   */
  keepAliveMs?: number;
}

/** What {@link nodeTransport} returns: a value for a client's `transport` option, which can also be closed. */
export interface NodeTransport extends Transport {
  /** Lets running requests finish, then closes the pool. Later calls reject. A process can exit without it. */
  close(): Promise<void>;
}

/**
 * Makes a transport that sends requests through undici's dispatcher API, which on Node is faster than `fetch`. Share
 * one among your clients, so that they share its connections. It has no time limit but the client's `timeoutMs`.
 *
 * @example
 * ```ts
 * import { nodeTransport } from 'graphql-keel/node';
 *
 * const api = new Api(url, { transport: nodeTransport({ connections: 32 }), timeoutMs: 30_000 });
 * ```
 */
export function nodeTransport(options?: NodeTransportOptions): NodeTransport {
  warnOfUnknownOptions('nodeTransport()', options, { dispatcher: true, connections: true, keepAliveMs: true });
  const { dispatcher: supplied, connections, keepAliveMs } = mergeOptions({}, options);
  const ownPool = new OwnPool({ connections, keepAliveMs });
  const routes = new Routes();
  const decodeText = createDecodeText();
  const warnOnce = createWarnOnce();
  let closing: Promise<void> | undefined;
  // Nearly every request goes where the last one went.
  let lastTarget = { url: '', origin: '', path: '' };

  function routeFor({ fetchOptions }: Operation): Route {
    const ofCall = (fetchOptions as Pick<NodeTransportOptions, 'dispatcher'> | undefined)?.dispatcher;
    const foreign = (ofCall ?? supplied ?? routes.customGlobal()) as Dispatcher | undefined;
    if (foreign && (connections !== undefined || keepAliveMs !== undefined)) {
      warnOnce(
        "nodeTransport's connections and keepAliveMs do not apply, because a dispatcher that was passed or set globally carries the requests. Set them on that dispatcher.",
      );
    }
    return routes.through(foreign ?? ownPool.agent);
  }

  function exchange(request: NodeRequest, operation: Operation): Promise<RawReply> {
    const { body } = request;
    return body instanceof Multipart
      ? body.open().then(() => dispatch(request, operation))
      : dispatch(request, operation);
  }

  function dispatch({ url, method, headers, body }: NodeRequest, operation: Operation): Promise<RawReply> {
    return new Promise((resolve, reject) => {
      operation.signal?.throwIfAborted();
      if (url !== lastTarget.url) {
        const { origin, pathname, search, username, password } = new URL(url);
        if (username || password) {
          throw new TypeError(
            'The URL has a user name or password in it, which nodeTransport does not send. Put them in an Authorization header.',
          );
        }
        lastTarget = { url, origin, path: pathname + search };
      }
      const form = body instanceof Multipart ? body : undefined;
      const { dispatcher, timeouts } = routeFor(operation);
      dispatcher.dispatch(
        {
          origin: lastTarget.origin,
          path: lastTarget.path,
          method,
          headersTimeout: timeouts.headersTimeout,
          bodyTimeout: timeouts.bodyTimeout,
          headers: Object.assign(
            { 'accept-encoding': ACCEPT_ENCODING, 'user-agent': 'graphql-keel' },
            headers,
            form?.headers,
          ),
          // undici takes any async iterable, though its types do not say so.
          body: form ? (form.chunks() as never) : (body as string | undefined),
        },
        new AnyVersionExchange(operation, resolve, reject),
      );
    });
  }

  async function followRedirects(
    firstRequest: NodeRequest,
    firstReply: RawReply,
    operation: Operation,
  ): Promise<RawReply> {
    const allowed = operation.fetchOptions?.redirect === 'error' ? 0 : MAX_REDIRECTS;
    let request = firstRequest;
    let reply = firstReply;
    try {
      for (let followed = 0; isRedirect(reply, operation.fetchOptions?.redirect); followed++) {
        if (followed === allowed) throw new Error('The server redirected more often than allowed.');
        request = followRedirect(request, reply);
        reply = await exchange(request, operation);
      }
      return reply;
    } catch (cause) {
      // Wrapped, so that `retry()` does not take a refusal after a redirect for a request that never left.
      throw new Error('Following a redirect failed.', { cause });
    }
  }

  const transport: Transport = async (operation) => {
    if (closing) {
      throw new TypeError(
        `The ${describe(operation.document)} was not sent, because close() has been called on its nodeTransport. Make a new transport, or close this one after the last call.`,
      );
    }
    if (!operation.url?.includes('://')) {
      throw new TypeError(
        `The ${describe(operation.document)} was not sent, because nodeTransport needs an absolute URL. Give the client one, such as https://api.example.com/graphql.`,
      );
    }
    warnOfUnread(operation, warnOnce);
    const request = encodeRequest(operation, (parts) => new Multipart(parts));
    let reply: RawReply;
    const call = ownPool.beginCall();
    try {
      reply = await exchange(request, operation);
      if (isRedirect(reply, operation.fetchOptions?.redirect)) {
        reply = { ...(await followRedirects(request, reply, operation)), redirected: request.method === 'POST' };
      }
    } catch (cause) {
      if (request.body instanceof Multipart && request.body.fileError) throw request.body.fileError;
      throw requestFailed(operation, cause);
    } finally {
      ownPool.endCall(call);
    }
    return reply.firstPart ?? toResponse(operation, reply, decodeText);
  };

  function close(): Promise<void> {
    closing ??= ownPool.close();
    return closing;
  }

  if (!supplied) keepsCookies.set(transport, false);
  return Object.assign(transport, { close });
}
