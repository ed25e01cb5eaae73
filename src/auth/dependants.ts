import type { SessionResetError } from '../errors/session-reset-error.js';
import type { TokenRefreshError } from '../errors/token-refresh-error.js';
import { DepartureQueue } from './departure-queue.js';

/** An authenticated call or an active socket client: something that must not outlive its user. */
export interface Dependant {
  cancel(reset: SessionResetError): void;
}

/** What those who waited for a refresh are told at its end. */
export type Release =
  | { readonly failure: TokenRefreshError; readonly departures?: undefined }
  | { readonly failure?: undefined; readonly departures: DepartureQueue };

export type Waiter = (release: Release) => void;

/** The dependants of one session, and which of them are waiting for the running refresh. */
export class Dependants {
  /** In the order they were added, which is the order in which the waiting ones are released. */
  readonly #waiters = new Map<Dependant, Waiter | undefined>();

  get isEmpty(): boolean {
    return this.#waiters.size === 0;
  }

  /** One that is there already keeps its place, and goes on waiting if it was. */
  add(dependant: Dependant, waiter = this.#waiters.get(dependant)): void {
    this.#waiters.set(dependant, waiter);
  }

  remove(dependant: Dependant): void {
    this.#waiters.delete(dependant);
  }

  removeAll(): Dependant[] {
    const all = [...this.#waiters.keys()];
    this.#waiters.clear();
    return all;
  }

  releaseWaiters(failure: TokenRefreshError | undefined): void {
    const release = failure ? { failure } : { departures: new DepartureQueue() };
    for (const [dependant, waiter] of this.#waiters) {
      this.#waiters.set(dependant, undefined);
      waiter?.(release);
    }
  }
}
