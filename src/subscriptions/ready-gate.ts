import { defer, type Deferred } from '../runtime/deferred.js';
import { warn } from '../runtime/guard.js';
import type { Timer } from '../runtime/timer.js';

const WARN_AFTER_MS = 5000;

type State =
  | { readonly name: 'not-ready' | 'ready' }
  | { readonly name: 'holding-connect'; readonly request: Deferred<void>; readonly warning: Timer };

/** Holds `connect()` back until the subclass has called `signalReady()`. */
export class ReadyGate {
  #state: State = { name: 'not-ready' };

  get isReady(): boolean {
    return this.#state.name === 'ready';
  }

  get isHoldingConnect(): boolean {
    return this.#state.name === 'holding-connect';
  }

  /** Resolves when the gate opens, or the request is withdrawn. */
  holdConnect(): Promise<void> {
    if (this.#state.name !== 'holding-connect') {
      const warning = setTimeout(() => {
        warn('connect() is still waiting for signalReady(). Call that once your SubscriptionClient is set up.');
      }, WARN_AFTER_MS);
      this.#state = { name: 'holding-connect', request: defer(), warning };
    }
    return this.#state.request.promise;
  }

  withdrawConnect(): void {
    if (this.#state.name !== 'holding-connect') return;
    clearTimeout(this.#state.warning);
    this.#state.request.resolve();
    this.#state = { name: 'not-ready' };
  }

  open(): void {
    this.withdrawConnect();
    this.#state = { name: 'ready' };
  }
}
