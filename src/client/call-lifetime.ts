import type { DepartureQueue } from '../auth/departure-queue.js';
import type { Dependant, Registration } from '../auth/dependants.js';
import type { RefreshMachine } from '../auth/refresh-machine.js';
import { TimeoutError } from '../errors/timeout-error.js';
import { describe, type PreparedDocument } from '../operation/document.js';
import { abortWith, onAbort } from '../runtime/abort.js';
import { startTimer, type Timer } from '../runtime/timer.js';
import type { CacheCall } from './client-options.js';

type State =
  | { readonly status: 'created' }
  | { readonly status: 'running'; readonly reject: (reason: unknown) => void }
  | { readonly status: 'ended'; readonly reason?: unknown };

/** One call, from its start until the caller has an answer: its own, or an abort, a timeout or a session reset. */
export class CallLifetime implements Dependant {
  readonly document: PreparedDocument;
  registration: Registration | undefined;
  #state: State = { status: 'created' };
  readonly #machine: RefreshMachine;
  readonly #options: CacheCall['options'];
  readonly #controller?: AbortController;
  #timer: Timer;
  #stopListening?: () => void;
  #freeFiles?: () => void;

  constructor(machine: RefreshMachine, { document, options }: CacheCall) {
    this.document = document;
    this.#machine = machine;
    this.#options = options;
    if (this.#needsSignal()) this.#controller = new AbortController();
  }

  /** Aborts when the call is cancelled. */
  get signal(): AbortSignal | undefined {
    return this.#controller?.signal;
  }

  /** Settles as `work` does, unless the call is cancelled first: then it rejects at once. */
  run<T>(work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const { signal, timeoutMs } = this.#options;
      this.#state = { status: 'running', reject };
      this.#stopListening = onAbort(signal, (reason) => this.#cancel(reason));
      this.#timer = startTimer(() => this.#timeOut(), timeoutMs);
      if (this.#belongsToUser()) this.#machine.register(this);

      work().then(
        (result) => {
          this.#end();
          resolve(result);
        },
        (error: unknown) => {
          this.#end();
          reject(error);
        },
      );
    });
  }

  /** The work of a cancelled call may never settle, so it cannot free the call's files itself. */
  freeAtEnd(freeFiles: () => void): void {
    this.#freeFiles = freeFiles;
  }

  onSessionReset(reset: Error): void {
    this.#cancel(reset);
  }

  #cancel(reason: unknown): void {
    const state = this.#state;
    if (state.status !== 'running') return;
    this.#end(reason);
    state.reject(reason);
    if (this.#controller) abortWith(this.#controller, reason);
  }

  get heldCall(): string | undefined {
    return this.#carriesCredentials() ? describe(this.document) : undefined;
  }

  get hasEnded(): boolean {
    return this.#state.status === 'ended';
  }

  /** Stops the work of a cancelled call, of which nothing more may be sent or delivered. */
  throwIfEnded(): void {
    if (this.#state.status === 'ended') throw this.#state.reason;
  }

  /** Rejects if the running refresh fails. Never settles if the call is cancelled meanwhile. */
  waitForRefresh(): Promise<DepartureQueue> {
    return new Promise((resolve, reject) => {
      this.throwIfEnded();
      this.#machine.whenRefreshEnds(this, (release) => {
        if (release.failure) reject(release.failure);
        else resolve(release.departures);
      });
    });
  }

  /**
   * On Node a signal costs more than the rest of a call. A plain query can be cancelled only by a reset, and nothing
   * can send it again, so it is enough to drop its reply.
   */
  #needsSignal(): boolean {
    const { signal, timeoutMs, middleware } = this.#options;
    return Boolean(signal) || Boolean(timeoutMs) || Boolean(middleware) || this.document.kind !== 'query';
  }

  /** The refresh request must not outlive a logout either. It is known as such only before the hook's first `await`. */
  #belongsToUser(): boolean {
    return this.#carriesCredentials() || this.#machine.isCallingHook;
  }

  #carriesCredentials(): boolean {
    const { authenticated, transport } = this.#options;
    return Boolean(authenticated) || Boolean(transport?.session);
  }

  #timeOut(): void {
    const limit = `${String(this.#options.timeoutMs)} ms`;
    this.#cancel(new TimeoutError(`The ${describe(this.document)} timed out after ${limit}.`));
  }

  #end(reason?: unknown): void {
    if (this.hasEnded) return;
    this.#state = { status: 'ended', reason };
    clearTimeout(this.#timer);
    this.#stopListening?.();
    this.#freeFiles?.();
    this.#machine.unregister(this);
  }
}
