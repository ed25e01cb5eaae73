import { toErrorList } from '../errors/graphql-error-json.js';
import { decodeBody } from '../http/decode-response.js';
import { MultipartSplitter } from '../http/multipart-splitter.js';
import type { ArrivingReply, OperationResponse, PartFeed } from '../operation/operation.js';
import type { Timer } from '../runtime/timer.js';
import { createChunkDecoder } from './chunk-decoder.js';
import { isPart, malformed, type Part } from './part.js';
import { ReplyInParts } from './reply-in-parts.js';

/** How long the body gets to end after its last part. If it does, the connection can be used again. */
const LINGER_MS = 250;

/** Reads a `multipart/mixed` body. */
export class BodyFeed implements PartFeed<Uint8Array | string> {
  readonly #reply: ArrivingReply;
  readonly #parts: ReplyInParts;
  readonly #splitter: MultipartSplitter;
  readonly #decode = createChunkDecoder();
  #lingering: Timer;

  constructor(reply: ArrivingReply, boundary: string) {
    this.#reply = reply;
    this.#parts = new ReplyInParts(reply);
    this.#splitter = new MultipartSplitter(boundary);
  }

  get response(): Promise<OperationResponse> {
    return this.#parts.response;
  }

  push(chunk: Uint8Array | string): void {
    this.#parts.count(chunk.length);
    if (!this.#parts.expectsMore) return;
    try {
      const bodies = this.#splitter.feed(typeof chunk === 'string' ? chunk : this.#decode(chunk));
      for (const body of bodies) this.#read(body);
    } catch (error) {
      this.#parts.fail(error);
    }
    if (this.#splitter.isClosed) this.end();
    if (this.#parts.phase === 'complete') this.#lingering = setTimeout(this.#reply.hangUp, LINGER_MS);
  }

  end(failure?: Error): void {
    clearTimeout(this.#lingering);
    const isBareRefusal = this.#parts.phase === 'before-first' && this.#reply.status >= 300;
    try {
      if (isBareRefusal && !failure) this.#refuse('');
      this.#parts.end(failure);
    } catch (error) {
      this.#parts.fail(error);
    }
  }

  #read(body: string): void {
    if (!this.#parts.expectsMore) return;
    const part = this.#parse(body);
    const isHeartbeat = Object.keys(part).length === 0;
    if (isHeartbeat) return;
    if (this.#parts.phase === 'before-first' && !this.#isResponse(part)) this.#refuse(body);
    this.#parts.add(part);
  }

  #parse(body: string): Part {
    const { operation } = this.#reply;
    try {
      const part: unknown = (operation.json ?? JSON).parse(body);
      if (!isPart(part)) throw new TypeError('Expected an object.');
      return part;
    } catch (cause) {
      if (this.#parts.phase === 'before-first') this.#refuse(body);
      throw malformed(operation, 'that cannot be read as a JSON object. See the cause', { cause });
    }
  }

  #isResponse({ data, errors }: Part): boolean {
    return toErrorList(errors) !== undefined || (this.#reply.status < 300 && isPart(data));
  }

  /** Throws the `HttpError` that a plain reply with this body gets. */
  #refuse(body: string): void {
    decodeBody(this.#reply.operation, this.#reply, body);
  }
}
