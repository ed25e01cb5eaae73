import { mergeLayers, toLayer, type HeaderMap } from '../http/headers.js';
import type { Variables } from '../operation/document.js';
import type { FetchOptions } from '../operation/operation.js';
import { isRecord, notWritten } from '../subscriptions/frame-parts.js';
import type { SubscriptionProtocol, Wire, WireListener, WireSink, WireTarget } from '../subscriptions/protocol.js';
import type { SocketCloseEvent } from '../subscriptions/socket-types.js';
import { HttpStream } from './http-stream.js';
import type { StreamFormat } from './stream-format.js';

/** The options of {@link sse} and {@link multipart}. */
export interface HttpProtocolOptions {
  /**
   * Sends the request of each subscription. Its replies must have a stream as their `body`, which those of React
   * Native's own do not.
   *
   * @defaultValue The global `fetch`.
   */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Passed on to `fetch`, such as `credentials: 'include'` for cookies from another origin. */
  fetchOptions?: FetchOptions;
}

interface Settings extends HttpProtocolOptions, WireTarget {
  readonly format: StreamFormat;
}

type Operation = { readonly sink: WireSink; readonly stream: HttpStream } & (
  { phase: 'asking' | 'answered' } | { phase: 'failed'; readonly event: SocketCloseEvent }
);

export function httpProtocol(name: string, format: StreamFormat, options?: HttpProtocolOptions): SubscriptionProtocol {
  return {
    name,
    load: () => Promise.resolve((target, listener) => new HttpWire({ ...options, ...target, format }, listener)),
  };
}

/**
 * The requests that share one reading of `connectionParams`. They count as one connection, which the server has
 * accepted once it has taken any of them, and which is lost when it takes none.
 */
class HttpWire implements Wire {
  #phase: 'unproven' | 'accepted' | 'closed' = 'unproven';
  readonly #operations = new Map<string, Operation>();
  readonly #headers: Record<string, string>;
  readonly #settings: Settings;
  readonly #listener: WireListener;

  constructor(settings: Settings, listener: WireListener) {
    this.#settings = settings;
    this.#listener = listener;
    const ours = { accept: settings.format.accept, 'content-type': 'application/json' };
    this.#headers = mergeLayers([ours, toLayer(headersIn(settings.params))]);
    void Promise.resolve().then(() => {
      if (this.#phase === 'closed') return;
      listener.readyUnproven();
      this.#review();
    });
  }

  start(id: string, parameters: Variables, sink: WireSink): () => void {
    const stream: HttpStream = new HttpStream(this.#settings, {
      answered: () => {
        this.#operations.set(id, { sink, stream, phase: 'answered' });
        this.#review();
      },
      next: (result) => sink.next(result),
      finished: (rejection) => sink.finished(rejection),
      failed: (event) => {
        this.#operations.set(id, { sink, stream, phase: 'failed', event });
        this.#review();
      },
    });
    const isRunning = (): boolean => this.#operations.get(id)?.stream === stream;
    this.#operations.set(id, { sink, stream, phase: 'asking' });
    // A tick later, as over a socket, so that an operation which is stopped at once is never sent.
    void Promise.resolve().then(() => {
      if (isRunning()) this.#send(parameters, stream, sink);
    });

    return () => {
      if (!isRunning()) return;
      this.#operations.delete(id);
      stream.stop();
      void Promise.resolve().then(() => this.#review());
    };
  }

  close(): void {
    this.#phase = 'closed';
    for (const { stream } of this.#operations.values()) stream.stop();
    this.#operations.clear();
  }

  #send(parameters: Variables, stream: HttpStream, sink: WireSink): void {
    const { url, json, fetch: customFetch, fetchOptions } = this.#settings;
    let body: string;
    try {
      body = json.stringify(parameters);
    } catch (error) {
      sink.finished(notWritten(error as Error));
      return;
    }
    const init = { ...fetchOptions, method: 'POST', headers: { ...this.#headers }, body };
    stream.start((signal) => (customFetch ?? fetch)(url.replace(/^ws/i, 'http'), { ...init, signal }));
    sink.sent();
  }

  /** A failure is one operation's own if the server has taken another. So it waits for those that are still asking. */
  #review(): void {
    if (this.#phase === 'closed') return;
    const operations = [...this.#operations.values()];
    if (operations.length === 0 || operations.some(({ phase }) => phase === 'answered')) {
      this.#accept();
      for (const operation of this.#operations.values()) {
        if (operation.phase === 'failed') operation.sink.lost(operation.event);
      }
      return;
    }
    const [first] = operations;
    if (first?.phase !== 'failed' || operations.some(({ phase }) => phase === 'asking')) return;
    this.close();
    this.#listener.ended(first.event);
  }

  #accept(): void {
    if (this.#phase !== 'unproven') return;
    this.#phase = 'accepted';
    this.#listener.accepted(undefined);
  }
}

/** Hasura's clients put theirs under `headers`. */
function headersIn(params: Variables | undefined): HeaderMap {
  const { headers, ...others } = params ?? {};
  return (isRecord(headers) ? { ...others, ...headers } : { ...params }) as HeaderMap;
}
