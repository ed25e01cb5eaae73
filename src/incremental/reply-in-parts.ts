import { toErrorList } from '../errors/graphql-error-json.js';
import { tooLarge } from '../http/decode-response.js';
import type { ArrivingReply, LaterParts, OperationResponse, PartListener } from '../operation/operation.js';
import { abortReason, onAbort } from '../runtime/abort.js';
import { defer, type Deferred } from '../runtime/deferred.js';
import { PartMerger } from './part-merger.js';
import { cutShort, isPart, type Part } from './part.js';

type State =
  | { readonly phase: 'before-first' | 'open' | 'complete' }
  /** The parts that came before the failure are read first. */
  | { readonly phase: 'failed'; readonly error: unknown };

/** Some servers give up with errors, and leave out that nothing follows. */
function isLast({ hasNext, errors, path }: Part): boolean {
  return hasNext === undefined ? path === undefined && toErrorList(errors) !== undefined : !hasNext;
}

/** One reply, on any transport. The first part is its response, and the others wait here until the call reads them. */
export class ReplyInParts implements LaterParts {
  #state: State = { phase: 'before-first' };
  #size = 0;
  #unread: Part[] = [];
  /** What the first part has besides a response. */
  #announcement: Part = {};
  #arrival?: Deferred<void>;
  #stopListening?: () => void;
  readonly #reply: ArrivingReply;
  readonly #response = defer<OperationResponse>();

  constructor(reply: ArrivingReply) {
    this.#reply = reply;
    this.#endOnAbort(reply.operation.signal);
  }

  get response(): Promise<OperationResponse> {
    return this.#response.promise;
  }

  get phase(): State['phase'] {
    return this.#state.phase;
  }

  get expectsMore(): boolean {
    return this.phase === 'before-first' || this.phase === 'open';
  }

  /** Adds to the size of the reply, which fails if that is too much. */
  count(bytes: number): void {
    this.#size += bytes;
    const { operation } = this.#reply;
    if (this.#size > operation.maxResponseBytes) this.fail(tooLarge(operation, this.#reply));
  }

  add(part: Part): void {
    if (!this.expectsMore) return;
    if (this.phase === 'before-first') {
      this.#begin(part);
      return;
    }
    this.#unread.push(part);
    if (isLast(part)) this.#settle({ phase: 'complete' });
    this.#arrival?.resolve();
  }

  /** The transport has no more to give. */
  end(failure?: Error): void {
    if (this.expectsMore) this.fail(failure ?? cutShort(this.#reply.operation));
  }

  fail(error: unknown): void {
    if (!this.expectsMore) return;
    this.#settle({ phase: 'failed', error });
    this.#response.reject(error);
    this.#arrival?.resolve();
    this.#reply.hangUp();
  }

  close(): void {
    this.end();
  }

  async readAll(first: OperationResponse, { signal, onPart }: PartListener): Promise<OperationResponse> {
    // A middleware may have sent the request with another signal than the call's.
    this.#endOnAbort(signal);
    const merger = new PartMerger(this.#reply.operation, first);
    const soFar = (): OperationResponse => merger.soFar();
    try {
      for (let parts = [this.#announcement]; parts.length > 0; parts = await this.#takeUnread()) {
        for (const [index, part] of parts.entries()) {
          if (signal?.aborted) throw abortReason(signal);
          merger.add(part);
          if (onPart && !isLast(part)) await onPart({ soFar, backlog: parts.length - index - 1 + this.#unread.length });
        }
      }
      return merger.whole();
    } finally {
      this.close();
    }
  }

  #begin(part: Part): void {
    const { data, errors, extensions, pending, incremental, completed, hasNext } = part;
    const { status, headers } = this.#reply;
    const response = {
      data,
      errors: toErrorList(errors),
      extensions: isPart(extensions) ? extensions : undefined,
      status,
      headers,
    };
    const announcement = { pending, incremental, completed, hasNext: Boolean(hasNext) };
    // With no data there is nothing that later parts could go into.
    const goesOn = Boolean(hasNext) && isPart(data);
    this.#announcement = announcement;
    this.#response.resolve(goesOn || incremental ? { ...response, laterParts: this } : response);
    if (goesOn) this.#state = { phase: 'open' };
    else if (hasNext) this.close();
    else this.#settle({ phase: 'complete' });
  }

  /** Gives none after the last. */
  async #takeUnread(): Promise<Part[]> {
    while (this.#unread.length === 0 && this.expectsMore) {
      this.#arrival = defer();
      await this.#arrival.promise;
    }
    const parts = this.#unread;
    this.#unread = [];
    if (parts.length === 0 && this.#state.phase === 'failed') throw this.#state.error;
    return parts;
  }

  #endOnAbort(signal: AbortSignal | undefined): void {
    if (!this.expectsMore) return;
    this.#stopListening?.();
    if (signal?.aborted) this.fail(abortReason(signal));
    else this.#stopListening = onAbort(signal, (reason) => this.fail(reason));
  }

  #settle(state: State): void {
    this.#state = state;
    this.#stopListening?.();
  }
}
