import type { SessionResetError } from '../errors/session-reset-error.js';
import type { TokenRefreshError } from '../errors/token-refresh-error.js';
import { LinkedList, type Link } from '../runtime/linked-list.js';
import { DepartureQueue } from './departure-queue.js';

/** An authenticated call or an active socket client: something that must not outlive its user. */
export interface Dependant {
  /** If it is a call that has to wait for a refresh: how a message names it. */
  readonly heldCall?: string;
  /** Present while it is among its session's dependants. Only `Dependants` reads or sets it. */
  registration: Registration | undefined;
  onSessionReset(reset: SessionResetError): void;
}

export interface Registration {
  readonly link: Link<Dependant>;
  /** Present while it waits for the running refresh. */
  waiter: Waiter | undefined;
}

/** What those who waited for a refresh are told at its end. */
export type Release =
  | { readonly failure: TokenRefreshError; readonly departures?: undefined }
  | { readonly failure?: undefined; readonly departures: DepartureQueue };

export type Waiter = (release: Release) => void;

/** The dependants of one session, and which of them are waiting for the running refresh. */
export class Dependants {
  /** They are released in the order in which they were added. Every authenticated call passes through here. */
  readonly #all = new LinkedList<Dependant>();

  get isEmpty(): boolean {
    return this.#all.isEmpty;
  }

  add(dependant: Dependant): Registration {
    dependant.registration ??= { link: this.#all.append(dependant), waiter: undefined };
    return dependant.registration;
  }

  setWaiter(dependant: Dependant, waiter: Waiter): void {
    this.add(dependant).waiter = waiter;
  }

  remove(dependant: Dependant): void {
    if (dependant.registration) this.#all.remove(dependant.registration.link);
    dependant.registration = undefined;
  }

  removeAll(): Dependant[] {
    const all = this.#all.toArray();
    for (const dependant of all) this.remove(dependant);
    return all;
  }

  releaseWaiters(failure: TokenRefreshError | undefined): void {
    const release = failure ? { failure } : { departures: new DepartureQueue() };
    for (const { registration } of this.#all.toArray()) {
      const waiter = registration?.waiter;
      if (!waiter) continue;
      registration.waiter = undefined;
      waiter(release);
    }
  }
}
