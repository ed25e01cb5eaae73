import { Readable } from 'node:stream';
import { Agent, type Dispatcher } from 'undici';
import { mergeOptions } from '../runtime/check-options.js';
import { requestFailed } from '../http/decode-response.js';
import { encodeRequest } from '../http/encode-request.js';
import { describe } from '../operation/document.js';
import type { Operation, Transport } from '../operation/operation.js';
import { ACCEPT_ENCODING } from './decompress.js';
import { Exchange, type RawReply } from './exchange.js';
import { Multipart } from './multipart.js';
import { followRedirect, isRedirect, type NodeRequest } from './redirect.js';
import { toResponse } from './to-response.js';

const MAX_REDIRECTS = 20;

/** A dispatcher from undici 7 or later, described by shape so that any copy of undici fits. */
export interface NodeDispatcher {
  dispatch(options: never, handler: never): unknown;
}

export interface NodeTransportOptions {
  /** Carries the requests, such as undici's `ProxyAgent`. It stays yours to close. Default: a pool of our own. */
  dispatcher?: NodeDispatcher;
  /** The most connections to one origin. Further requests queue. Default: no limit. */
  connections?: number;
  /** How long an idle connection is kept, unless the server names a time. Default: 4 s. */
  keepAliveMs?: number;
}

export interface NodeTransport extends Transport {
  /** Lets running requests finish, then closes the pool. Later calls reject. A process can exit without it. */
  close(): Promise<void>;
}

/** A transport on undici's dispatcher API. It behaves as the default one does, at several times the speed. */
export function nodeTransport(options?: NodeTransportOptions): NodeTransport {
  const { dispatcher: supplied, connections, keepAliveMs } = mergeOptions({}, options);
  const own = supplied ? undefined : new Agent({ connections, keepAliveTimeout: keepAliveMs });
  const dispatcher = (supplied ?? own) as Dispatcher;
  let closing: Promise<void> | undefined;
  let running = 0;
  let onIdle: (() => void) | undefined;
  // Nearly every request goes where the last one went.
  let last = { url: '', origin: '', path: '' };

  function exchange(
    { url, method, headers, body }: NodeRequest,
    { maxResponseBytes, signal }: Operation,
  ): Promise<RawReply> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (url !== last.url) {
        const { origin, pathname, search, username, password } = new URL(url);
        if (username || password) {
          throw new TypeError(
            'The URL has a user name or password in it, which nodeTransport does not send. Put them in an Authorization header.',
          );
        }
        last = { url, origin, path: pathname + search };
      }
      const form = body instanceof Multipart ? body : undefined;
      dispatcher.dispatch(
        {
          origin: last.origin,
          path: last.path,
          method,
          headers: Object.assign(
            { 'accept-encoding': ACCEPT_ENCODING, 'user-agent': 'graphql-keel' },
            headers,
            form?.headers,
          ),
          body: form ? Readable.from(form.chunks(), { objectMode: false }) : (body as string | undefined),
        },
        new Exchange(maxResponseBytes, signal, resolve, reject),
      );
    });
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
    // `Multipart` has the one method of `FormData` that the encoder calls.
    let request = encodeRequest(operation, Multipart as unknown as typeof FormData) as NodeRequest;
    const mode = operation.fetchOptions?.redirect;
    let reply: RawReply | undefined;
    running++;
    try {
      reply = await exchange(request, operation);
      for (let redirects = 0; isRedirect(reply) && mode !== 'manual'; redirects++) {
        if (mode === 'error' || redirects === MAX_REDIRECTS)
          throw new Error('The server redirected more often than allowed.');
        reply = await exchange((request = followRedirect(request, reply)), operation);
      }
    } catch (cause) {
      // Wrapped, so that `retry()` does not take a refusal after a redirect for a request that never left.
      throw requestFailed(operation, reply ? new Error('Following a redirect failed.', { cause }) : cause);
    } finally {
      if (!--running) onIdle?.();
    }
    return toResponse(operation, reply);
  };

  async function close(): Promise<void> {
    // The pool itself would refuse the next hop of a running call's redirect.
    if (running) await new Promise<void>((resolve) => (onIdle = resolve));
    await own?.close();
  }

  return Object.assign(transport, { close: () => (closing ??= close()) });
}
