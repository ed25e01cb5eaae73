import { BufferOverflowError } from '../errors/buffer-overflow-error.js';
import { abortReason, onAbort } from '../runtime/abort.js';
import { asyncIterable } from '../runtime/async-iterable.js';
import { mergeOptions } from '../runtime/merge-options.js';
import type { Timer } from '../runtime/timer.js';
import type { Consumer } from './audience.js';
import type { IterateOptions } from './subscription.js';

export interface EventSource {
  readonly name: string;
  /** Subscribes, and returns a function that unsubscribes. */
  readonly consume: (consumer: Consumer) => () => void;
  /** Aborts when the session is reset. */
  readonly reset: AbortSignal;
}

type Settings = IterateOptions & Required<Omit<IterateOptions, 'signal'>>;

type State =
  | { readonly phase: 'open' | 'done' }
  /** The error is thrown once the buffered events have been taken. */
  | { readonly phase: 'failed'; readonly error: unknown };

const OVERFLOW_POLICIES = ['error', 'drop-oldest', 'drop-newest'];

/** Turns pushed events into an async iterator with a bounded buffer. */
export function iterateEvents(source: EventSource, options?: IterateOptions): AsyncIterableIterator<unknown> {
  const settings: Settings = mergeOptions({ bufferSize: 1000, overflow: 'error' } as const, options);
  if (!OVERFLOW_POLICIES.includes(settings.overflow)) {
    throw new TypeError(
      `${source.name}.iterate() does not know that overflow option. Use 'error', 'drop-oldest' or 'drop-newest'.`,
    );
  }
  const buffer = new EventBuffer(source, settings);
  const events: AsyncIterableIterator<unknown> = {
    next: () => buffer.read(),
    return: () => buffer.abandon(),
    ...asyncIterable(() => events),
  };
  return events;
}

class EventBuffer {
  #state: State = { phase: 'open' };
  readonly #events: unknown[] = [];
  /** Whether the loop was waiting when an event last came, and has not been found behind since. */
  #keepsUp = false;
  #burstTimer: Timer;
  readonly #waitingReaders: ((result: Promise<IteratorResult<unknown>>) => void)[] = [];
  readonly #source: EventSource;
  readonly #settings: Settings;
  readonly #unsubscribe?: () => void;
  readonly #stopListening?: () => void;

  constructor(source: EventSource, settings: Settings) {
    this.#source = source;
    this.#settings = settings;
    const { signal } = settings;
    if (signal?.aborted) {
      this.#close(abortReason(signal));
      return;
    }
    const close = (error?: unknown): void => this.#close(error);
    this.#unsubscribe = source.consume({
      handlesErrors: true,
      handlesCompletion: true,
      isLoop: true,
      next: (event) => this.#push(event),
      error: close,
      end: close,
    });
    if (this.#state.phase === 'open') this.#stopListening = onAbort(signal, close);
  }

  read(): Promise<IteratorResult<unknown>> {
    const mustWait = this.#state.phase === 'open' && this.#events.length === 0;
    return mustWait ? new Promise((resolve) => this.#waitingReaders.push(resolve)) : this.#take();
  }

  /** The loop was left. */
  abandon(): Promise<IteratorResult<unknown>> {
    clearTimeout(this.#burstTimer);
    this.#events.length = 0;
    this.#state = { phase: 'done' };
    this.#close();
    return this.#take();
  }

  #push(event: unknown): void {
    if (event === null) return;
    this.#events.push(event);
    const reader = this.#waitingReaders.shift();
    if (reader) this.#keepsUp = true;
    reader?.(this.#take());
    if (this.#events.length <= this.#settings.bufferSize) return;
    // A burst arrives in one go, before the loop has had a turn. So a loop that keeps up is judged after that turn.
    if (this.#keepsUp) this.#burstTimer ??= setTimeout(() => this.#overflow());
    else this.#overflow();
  }

  #overflow(): void {
    const { overflow, bufferSize } = this.#settings;
    this.#burstTimer = undefined;
    const excess = this.#events.length - bufferSize;
    if (excess <= 0) return;

    this.#keepsUp = false;
    this.#events.splice(overflow === 'drop-oldest' ? 0 : bufferSize, excess);
    if (overflow !== 'error') return;
    const message = `More than ${bufferSize} events of ${this.#source.name} are unread. Raise bufferSize or set overflow.`;
    // Also if the subscription has ended meanwhile: the loop must not take what it got for the whole.
    this.#state = { phase: 'failed', error: new BufferOverflowError(message) };
    this.#close();
  }

  #take(): Promise<IteratorResult<unknown>> {
    this.#dropEventsIfCancelled();
    if (this.#events.length > 0) return Promise.resolve({ done: false, value: this.#events.shift() });

    const state = this.#state;
    this.#state = { phase: 'done' };
    return state.phase === 'failed' ? Promise.reject(state.error) : Promise.resolve({ done: true, value: undefined });
  }

  /** Neither an abort nor a logout waits for the buffer to empty. */
  #dropEventsIfCancelled(): void {
    const cancelled = [this.#settings.signal, this.#source.reset].find((signal) => signal?.aborted);
    if (!cancelled || this.#events.length === 0) return;
    this.#events.length = 0;
    this.#state = { phase: 'failed', error: abortReason(cancelled) };
  }

  #close(error?: unknown): void {
    if (this.#state.phase === 'open') {
      this.#state = error === undefined ? { phase: 'done' } : { phase: 'failed', error };
    }
    this.#unsubscribe?.();
    this.#stopListening?.();
    for (const reader of this.#waitingReaders.splice(0)) reader(this.#take());
  }
}
