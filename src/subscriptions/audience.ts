import { isThenable } from '../runtime/maybe-promise.js';

/** What `subscribe`, `listen` and `iterate` each stand on. */
export interface Consumer {
  next(event: unknown): unknown;
  /** An error that the subscription outlives. */
  error?(error: Error): unknown;
  /** The subscription is over, and this consumer has been removed. */
  end?(error?: Error): unknown;
  /** Whether it passes errors on to someone, so that they need no log. */
  readonly handlesErrors?: boolean;
  /** It leaves at the first error that it is told of. */
  readonly isLoop?: boolean;
  /** Whether it passes a completion on to someone, so that it needs no warning. */
  readonly handlesCompletion?: boolean;
  /** `unsubscribe(input)` has only the input to go by, so this consumer has one subscription for each. */
  readonly isFoundByInput?: boolean;
}

/** The consumers of one subscription. What one of them throws is reported, and the others go on. */
export class Audience {
  readonly #consumers = new Set<Consumer>();
  /** The same as a list, made when it is next needed. It stays as it is while they are being told. */
  #roll?: readonly Consumer[];
  /** With those who came after it, and are still to be given it. */
  #latest?: { event: unknown; readonly latecomers: Set<Consumer> };
  readonly #keepsLatest: boolean;
  readonly #report: (error: unknown) => void;

  constructor({ keepsLatest }: { keepsLatest: boolean }, report: (error: unknown) => void) {
    this.#keepsLatest = keepsLatest;
    this.#report = report;
  }

  get isEmpty(): boolean {
    return this.#consumers.size === 0;
  }

  get handlesErrors(): boolean {
    return [...this.#consumers].every(({ handlesErrors }) => handlesErrors);
  }

  get hasLoop(): boolean {
    return [...this.#consumers].some(({ isLoop }) => isLoop);
  }

  /** Whether anyone has a way to hear that the server has completed the subscription. */
  get hearsOfCompletion(): boolean {
    return [...this.#consumers].some(({ handlesCompletion }) => handlesCompletion);
  }

  add(consumer: Consumer): void {
    if (this.#consumers.has(consumer)) return;
    this.#consumers.add(consumer);
    this.#roll = undefined;
    if (!this.#latest) return;
    this.#latest.latecomers.add(consumer);
    // A tick later, so that a handler is not called before `listen` has returned.
    void Promise.resolve().then(() => this.catchUp());
  }

  /** Returns whether it was there. */
  remove(consumer: Consumer): boolean {
    this.#roll = undefined;
    return this.#consumers.delete(consumer);
  }

  /** Gives latecomers the latest event. It has to come before anything newer. */
  catchUp(): void {
    const latest = this.#latest;
    if (!latest) return;
    for (const consumer of latest.latecomers) {
      latest.latecomers.delete(consumer);
      if (this.#consumers.has(consumer)) this.#tellOne(consumer, () => consumer.next(latest.event));
    }
  }

  next(event: unknown): void {
    if (this.#keepsLatest && event !== null) {
      this.#latest ??= { event, latecomers: new Set() };
      this.#latest.event = event;
    }
    this.#tellAll((consumer) => consumer.next(event));
  }

  error(error: Error, { sparesLoops }: { sparesLoops: boolean }): void {
    this.#tellAll((consumer) => (sparesLoops && consumer.isLoop ? undefined : consumer.error?.(error)));
  }

  end(error: Error | undefined): void {
    this.#tellAll((consumer) => {
      this.remove(consumer);
      return consumer.end?.(error);
    });
  }

  /** Consumers may come and go meanwhile: one that has left hears nothing, and neither does a new one. */
  #tellAll(tell: (consumer: Consumer) => unknown): void {
    this.#roll ??= [...this.#consumers];
    const roll = this.#roll;
    for (const consumer of roll) {
      const isStillHere = this.#roll === roll || this.#consumers.has(consumer);
      if (isStillHere) this.#tellOne(consumer, tell);
    }
  }

  #tellOne(consumer: Consumer, tell: (consumer: Consumer) => unknown): void {
    try {
      const returned = tell(consumer);
      if (isThenable(returned)) returned.then(undefined, this.#report);
    } catch (error) {
      this.#report(error);
    }
  }
}
