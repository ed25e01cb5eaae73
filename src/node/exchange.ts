import type { Transform } from 'node:stream';
import type { Dispatcher } from 'undici';
import { requestFailed } from '../http/network-failure.js';
import { isRedirectStatus } from '../http/redirect-rules.js';
import type { Operation, OperationResponse, PartFeed } from '../operation/operation.js';
import { createDecoders } from './decompress.js';
import { toHeaders, type RawHeaders } from './raw-headers.js';

export interface RawReply {
  readonly status: number;
  readonly headers: RawHeaders;
  /** Absent if the body passed the limit. */
  readonly bytes?: Uint8Array;
  /** In place of `bytes`, if the body comes in parts. */
  readonly firstPart?: Promise<OperationResponse>;
  /** The request was a POST, and this reply came after a redirect. */
  readonly redirected?: boolean;
}

type Controller = Pick<Dispatcher.DispatchController, 'abort' | 'pause' | 'resume'>;

const NO_BYTES = /* @__PURE__ */ new Uint8Array();
const STATUSES_WITHOUT_BODY = [204, 205, 304];

/** Whether the reply will be followed or refused, and not given to the caller. */
export function isRedirect({ status, headers }: RawReply, mode: RequestRedirect = 'follow'): boolean {
  if (mode === 'manual' || !isRedirectStatus(status)) return false;
  return mode === 'error' || headers.location !== undefined;
}

/** Collects one reply from undici's callbacks, with no stream in between unless it is compressed. */
export class Exchange implements Dispatcher.DispatchHandler {
  readonly #operation: Operation;
  readonly #limit: number;
  readonly #signal: AbortSignal | undefined;
  readonly #redirectMode: RequestRedirect | undefined;
  readonly #resolve: (reply: RawReply) => void;
  readonly #reject: (error: unknown) => void;
  readonly #chunks: Buffer[] = [];
  #state: 'reading' | 'answered' = 'reading';
  #size = 0;
  #status = 0;
  #headers: RawHeaders = {};
  #controller?: Controller;
  #decoders?: Transform[];
  /** Takes the body in place of `#chunks`, if it comes in parts. */
  #feed?: PartFeed<Uint8Array>;

  constructor(operation: Operation, resolve: (reply: RawReply) => void, reject: (error: unknown) => void) {
    const { maxResponseBytes, signal, fetchOptions } = operation;
    this.#operation = operation;
    this.#limit = maxResponseBytes;
    this.#signal = signal;
    this.#redirectMode = fetchOptions?.redirect;
    this.#resolve = resolve;
    this.#reject = reject;
    signal?.addEventListener('abort', this);
  }

  /** The signal has aborted. */
  handleEvent(): void {
    this.#fail(this.#signal?.reason);
  }

  onRequestStart(controller: Controller): void {
    this.#controller = controller;
    // Aborted while it waited for a connection: this is the last moment at which it has not been sent.
    if (this.#signal?.aborted) this.handleEvent();
  }

  onResponseStart(_controller: Controller, status: number, headers: RawHeaders): void {
    if (status < 200) return;
    this.#status = status;
    this.#headers = headers;
    if (STATUSES_WITHOUT_BODY.includes(status) || isRedirect({ status, headers }, this.#redirectMode)) {
      this.#answer(NO_BYTES);
      return;
    }
    if (this.#operation.partReader) this.#offerAsParts();
    const encoding = headers['content-encoding'];
    if (!encoding) return;
    this.#decoders = createDecoders(encoding);
    for (const stream of this.#decoders) stream.on('error', (error) => this.#fail(error));
    this.#decoders
      .at(-1)
      ?.on('data', (chunk: Buffer) => this.#collect(chunk))
      .on('end', () => this.#finish());
  }

  onResponseData(controller: Controller, chunk: Buffer): void {
    if (this.#state === 'answered') return;
    const input = this.#decoders?.[0];
    if (!input) {
      this.#collect(chunk);
      return;
    }
    // Once a decoder has seen the end of its stream, it takes nothing more and never drains.
    if (input.readableEnded) return;
    const hasRoom = input.write(chunk);
    if (!hasRoom) {
      controller.pause();
      input.once('drain', () => controller.resume());
    }
  }

  onResponseEnd(): void {
    this.#controller = undefined;
    if (this.#state === 'answered') return;
    const input = this.#decoders?.[0];
    if (input) input.end();
    else this.#finish();
  }

  onResponseError(_controller: Controller, error: Error): void {
    this.#controller = undefined;
    this.#fail(error);
  }

  #offerAsParts(): void {
    const [operation, status, headers] = [this.#operation, this.#status, this.#headers];
    const hangUp = (): void => this.#fail(new Error('The rest of the reply is not needed.'));
    this.#feed = operation.partReader?.openBody({ operation, status, headers: toHeaders(headers), hangUp });
    if (this.#feed) this.#resolve({ status, headers, firstPart: this.#feed.response });
  }

  #collect(chunk: Buffer): void {
    if (this.#feed) {
      this.#feed.push(chunk);
      return;
    }
    this.#chunks.push(chunk);
    this.#size += chunk.length;
    if (this.#size <= this.#limit) return;
    this.#resolve({ status: this.#status, headers: this.#headers });
    this.#fail(new Error('The reply is too large.'));
  }

  #finish(): void {
    const chunks = this.#chunks;
    this.#answer(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks, this.#size));
    this.#feed?.end();
  }

  #answer(bytes: Uint8Array | undefined): void {
    this.#state = 'answered';
    this.#signal?.removeEventListener('abort', this);
    this.#resolve({ status: this.#status, headers: this.#headers, bytes });
    // The rest may never come. If it has come already, the connection is kept.
    if (this.#controller) setImmediate(() => this.#fail(new Error('The rest of the reply is not needed.')));
  }

  #fail(error: unknown): void {
    this.#signal?.removeEventListener('abort', this);
    this.#reject(error);
    const feed = this.#feed;
    // A feed that fails hangs up, which leads here again.
    this.#feed = undefined;
    feed?.end(requestFailed(this.#operation, error));
    for (const stream of this.#decoders ?? []) stream.destroy();
    this.#controller?.abort(error as Error);
  }
}
