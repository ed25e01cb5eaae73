import type { SessionResetError } from '../errors/session-reset-error.js';
import type { TokenRefreshError } from '../errors/token-refresh-error.js';
import { DepartureQueue } from './departure-queue.js';

/** An authenticated call or an active socket client: something that must not outlive its user. */
export interface Dependant {
  /** If it is a call that has to wait for a refresh: how a message names it. */
  readonly heldCall?: string;
  onSessionReset(reset: SessionResetError): void;
}

/** What those who waited for a refresh are told at its end. */
export type Release =
  | { readonly failure: TokenRefreshError; readonly departures?: undefined }
  | { readonly failure?: undefined; readonly departures: DepartureQueue };

export type Waiter = (release: Release) => void;

/** The dependants of one session, and which of them are waiting for the running refresh. */
export class Dependants {
  /** Each with its waiter, if it is waiting. They are released in the order in which they were added. */
  readonly #all = new Map<Dependant, Waiter | undefined>();

  get isEmpty(): boolean {
    return this.#all.size === 0;
  }

  add(dependant: Dependant): void {
    if (!this.#all.has(dependant)) this.#all.set(dependant, undefined);
  }

  setWaiter(dependant: Dependant, waiter: Waiter): void {
    this.#all.set(dependant, waiter);
  }

  remove(dependant: Dependant): void {
    this.#all.delete(dependant);
  }

  removeAll(): Dependant[] {
    const all = [...this.#all.keys()];
    this.#all.clear();
    return all;
  }

  releaseWaiters(failure: TokenRefreshError | undefined): void {
    const release = failure ? { failure } : { departures: new DepartureQueue() };
    for (const [dependant, waiter] of this.#all) {
      this.#all.set(dependant, undefined);
      waiter?.(release);
    }
  }
}
