import { toErrorList } from '../errors/graphql-error-json.js';
import { HttpError } from '../errors/http-error.js';
import { decodeUtf8 } from '../http/charsets.js';
import { readBody } from '../http/read-body.js';
import { now } from '../runtime/now.js';
import { startPatientTimer } from '../runtime/patient-timer.js';
import { isRecord, toResult } from '../subscriptions/frame-parts.js';
import type { Result, WireTarget } from '../subscriptions/protocol.js';
import { CloseCode, closeEvent, type SocketCloseEvent } from '../subscriptions/socket-types.js';
import { MAX_MESSAGE_LENGTH, type StreamFormat } from './stream-format.js';

/** These are about the client or the server as a whole, even when they come with GraphQL errors. */
const STATUSES_OF_A_REFUSAL = [401, 403, 407, 408, 429];

/** None is called after `finished`, `failed` or `stop`. */
export interface StreamListener {
  /** The server has taken the request. */
  answered(): void;
  next(result: Result): void;
  finished(rejection?: Result): void;
  failed(event: SocketCloseEvent): void;
}

export interface StreamSettings extends Pick<WireTarget, 'json' | 'silenceMs'> {
  readonly format: StreamFormat;
}

/** One operation's request, and its reply for as long as that lasts. */
export class HttpStream {
  #heardAt = now();
  #stopWatching?: () => void;
  readonly #controller = new AbortController();
  readonly #settings: StreamSettings;
  readonly #listener: StreamListener;

  constructor(settings: StreamSettings, listener: StreamListener) {
    this.#settings = settings;
    this.#listener = listener;
  }

  start(request: (signal: AbortSignal) => Promise<Response>): void {
    this.#watchForSilence(this.#settings.silenceMs);
    this.#run(request).catch((cause: unknown) => {
      this.#fail(closeEvent(CloseCode.failed, 'The connection failed.', { cause }));
    });
  }

  stop(): void {
    this.#stopWatching?.();
    this.#controller.abort();
  }

  get #isOver(): boolean {
    return this.#controller.signal.aborted;
  }

  async #run(request: (signal: AbortSignal) => Promise<Response>): Promise<void> {
    const response = await request(this.#controller.signal);
    this.#heardAt = now();
    const contentType = response.headers.get('content-type') ?? '';
    const feed = this.#settings.format.open(contentType, {
      parse: (text) => Object(this.#settings.json.parse(text)) as Record<string, unknown>,
      next: (result) => this.#next(result),
      finished: (errors) => this.#finish(errors ? { errors } : undefined),
    });
    if (!feed || isRefusal(response.status)) {
      await this.#readWhole(response, contentType);
      return;
    }
    if (!this.#isOver) this.#listener.answered();
    await this.#readStream(response, feed);
    this.#fail(closeEvent(CloseCode.failed, 'The reply ended before the subscription was complete.'));
  }

  async #readStream({ body }: Response, feed: (text: string) => void): Promise<void> {
    if (typeof body?.getReader !== 'function') {
      throw new TypeError('This fetch gives no stream for a reply. Give the protocol a fetch that does.');
    }
    const reader = body.getReader();
    const decoder = new TextDecoder();
    while (!this.#isOver) {
      const { value: bytes } = await reader.read();
      if (!bytes) return;
      this.#heardAt = now();
      try {
        feed(decoder.decode(bytes, { stream: true }));
      } catch (cause) {
        this.#fail(closeEvent(CloseCode.malformedFrame, 'The server sent a malformed message.', { cause }));
      }
    }
    // A `fetch` of the app's own may ignore the signal.
    await reader.cancel();
  }

  /** An ordinary reply: a single result, or a refusal. */
  async #readWhole(response: Response, contentType: string): Promise<void> {
    const { status, headers } = response;
    const body = (await readBody(response, MAX_MESSAGE_LENGTH, contentType)) ?? '';
    const text = typeof body === 'string' ? body : decodeUtf8(body);
    const result = this.#parseOrIgnore(text);
    const errors = toErrorList(result.errors);
    const isGraphQLAnswer = !isRefusal(status) && (errors !== undefined || isRecord(result.data));
    if (isGraphQLAnswer) {
      if (!this.#isOver) this.#listener.answered();
      if (result.data) this.#next(result);
      this.#finish(result.data ? undefined : { errors });
      return;
    }
    const reason = errors?.[0]?.message ?? `The server answered HTTP ${status}, and not with a stream of results.`;
    const code = status < 300 ? CloseCode.malformedFrame : CloseCode.firstOfHttp + status;
    this.#fail(closeEvent(code, reason, { status, errors, cause: new HttpError(reason, { status, headers }, text) }));
  }

  #parseOrIgnore(text: string): Record<string, unknown> {
    try {
      return Object(this.#settings.json.parse(text)) as Record<string, unknown>;
    } catch {
      return {};
    }
  }

  /** Servers send heartbeats on a quiet stream, so one that says nothing at all is dead. */
  #watchForSilence(ms: number): void {
    this.#stopWatching = startPatientTimer(() => {
      const leftMs = this.#heardAt + this.#settings.silenceMs - now();
      if (leftMs >= 1) this.#watchForSilence(leftMs);
      else this.#fail(closeEvent(CloseCode.timedOut, 'The server fell silent, with not even a heartbeat.'));
    }, ms);
  }

  #next(result: Record<string, unknown>): void {
    if (!this.#isOver) this.#listener.next(toResult(result));
  }

  #finish(rejection: Result | undefined): void {
    if (this.#isOver) return;
    this.stop();
    this.#listener.finished(rejection);
  }

  #fail(event: SocketCloseEvent): void {
    if (this.#isOver) return;
    this.stop();
    this.#listener.failed(event);
  }
}

function isRefusal(status: number): boolean {
  return status >= 500 || STATUSES_OF_A_REFUSAL.includes(status);
}
