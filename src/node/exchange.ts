import type { Transform } from 'node:stream';
import type { Dispatcher } from 'undici';
import type { Operation } from '../operation/operation.js';
import { createDecoders } from './decompress.js';

export type RawHeaders = Record<string, string | string[] | undefined>;

export interface RawReply {
  readonly status: number;
  readonly headers: RawHeaders;
  /** Absent if the body passed the limit. */
  readonly bytes?: Uint8Array;
  /** The request was a POST, and this reply came after a redirect. */
  readonly redirected?: boolean;
}

/** Collects one reply from undici's callbacks, with no stream in between unless it is compressed. */
export class Exchange implements Dispatcher.DispatchHandler {
  readonly #limit: number;
  readonly #signal: AbortSignal | undefined;
  readonly #resolve: (reply: RawReply) => void;
  readonly #reject: (error: unknown) => void;
  readonly #chunks: Buffer[] = [];
  #size = 0;
  #status = 0;
  #headers: RawHeaders = {};
  #controller?: Dispatcher.DispatchController;
  #decoders?: Transform[];

  constructor(
    { maxResponseBytes, signal }: Operation,
    resolve: (reply: RawReply) => void,
    reject: (error: unknown) => void,
  ) {
    this.#limit = maxResponseBytes;
    this.#signal = signal;
    this.#resolve = resolve;
    this.#reject = reject;
    signal?.addEventListener('abort', this);
  }

  /** The signal has aborted. */
  handleEvent(): void {
    this.#fail(this.#signal?.reason);
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.#controller = controller;
    // Aborted while it waited for a connection: this is the last moment at which it has not been sent.
    if (this.#signal?.aborted) this.handleEvent();
  }

  onResponseStart(_controller: Dispatcher.DispatchController, status: number, headers: RawHeaders): void {
    if (status < 200) return;
    this.#status = status;
    this.#headers = headers;
    const encoding = headers['content-encoding'];
    if (!encoding) return;
    this.#decoders = createDecoders(encoding);
    for (const stream of this.#decoders) stream.on('error', (error) => this.#fail(error));
    this.#decoders
      .at(-1)
      ?.on('data', (chunk: Buffer) => this.#collect(chunk))
      .on('end', () => this.#finish());
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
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
    const input = this.#decoders?.[0];
    if (input) input.end();
    else this.#finish();
  }

  onResponseError(_controller: Dispatcher.DispatchController, error: Error): void {
    this.#controller = undefined;
    this.#fail(error);
  }

  #collect(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#size += chunk.length;
    if (this.#size <= this.#limit) return;
    this.#resolve({ status: this.#status, headers: this.#headers });
    this.#fail(new Error('The reply is too large.'));
  }

  #finish(): void {
    this.#signal?.removeEventListener('abort', this);
    const chunks = this.#chunks;
    const bytes = chunks.length === 1 ? chunks[0] : Buffer.concat(chunks, this.#size);
    this.#resolve({ status: this.#status, headers: this.#headers, bytes });
  }

  #fail(error: unknown): void {
    this.#signal?.removeEventListener('abort', this);
    this.#reject(error);
    for (const stream of this.#decoders ?? []) stream.destroy();
    this.#controller?.abort(error as Error);
  }
}
