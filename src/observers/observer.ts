import { resetSignalOf, type AuthSession } from '../auth/auth-session.js';
import { onSessionReset } from '../auth/on-session-reset.js';
import { guard } from '../runtime/guard.js';

export type StateListener<State> = (state: State) => unknown;

/**
 * A state that changes, and those who follow it. It works only while it has subscribers, and belongs to one user at a
 * time. A subclass says how to start, stop and forget, and this class alone decides when:
 *
 * - the first subscriber comes: `start`
 * - the last one has left: `stop`
 * - the session is reset: `stop`, `forgetUser`, and `start` if anyone is subscribed
 *
 * With no subscriber nothing holds on to it, so it learns of a reset when it is next used.
 */
export abstract class Observer<State extends object> {
  readonly session: AuthSession;
  readonly #listeners = new Set<StateListener<State>>();
  #state: State;
  /** The last state that the listeners were given. */
  #announced?: State;
  /** That of the user whose state this is. */
  #resetSignal: AbortSignal;
  /** Present while anyone is subscribed. */
  #stopHearingResets?: () => void;

  constructor(session: AuthSession, state: State) {
    this.session = session;
    this.#state = state;
    this.#resetSignal = resetSignalOf(session);
  }

  /** A new object after each change. It is never the last user's. */
  get state(): State {
    this.noticeReset();
    return this.#state;
  }

  /** A listener's throw is reported. Returns a function that unsubscribes. */
  readonly subscribe = (listener: StateListener<State>): (() => void) => {
    // Wrapped, so that one function can subscribe twice.
    const subscriber: StateListener<State> = (state) => listener(state);
    this.#listeners.add(subscriber);
    if (!this.isSubscribed) this.#open();
    return () => {
      this.#listeners.delete(subscriber);
      // A tick later, so that a subscriber who leaves and comes straight back, as under StrictMode, changes nothing.
      void Promise.resolve().then(() => {
        if (this.#listeners.size === 0 && this.isSubscribed) this.#close();
      });
    };
  };

  /** Begins to fetch, listen or watch. It may follow a `stop`, and find a state from before it. */
  protected abstract start(): void;

  /** Ends all that is under way, whether or not `start` began it. It may run during a render, so it sets no state. */
  protected abstract stop(): void;

  /** Drops all that it has kept for the last user, and returns the next one's first state. It starts nothing. */
  protected abstract forgetUser(): State;

  protected get isSubscribed(): boolean {
    return this.#stopHearingResets !== undefined;
  }

  /**
   * Stops and forgets, if there has been a reset since this was last used, and says whether there has. A command that
   * works with no subscriber calls it first.
   */
  protected noticeReset(): boolean {
    const resetSignal = resetSignalOf(this.session);
    if (resetSignal === this.#resetSignal) return false;
    this.#resetSignal = resetSignal;
    this.stop();
    // Always a new object: subscribers hear of a reset even if there was nothing to drop.
    this.#state = { ...this.forgetUser() };
    return true;
  }

  /** Lays `change` over the state. It is dropped if it was worked out for the last user. */
  protected setState(change: Partial<State>): void {
    if (this.noticeReset()) return;
    const state = this.#state;
    const changesNothing = Object.entries(change).every(([key, value]) => state[key as keyof State] === value);
    if (!changesNothing) this.replaceState({ ...state, ...change });
  }

  /** Like `setState`, but nothing of the old state stays. */
  protected replaceState(state: State): void {
    if (this.noticeReset()) return;
    this.#state = state;
    this.#announce();
  }

  #open(): void {
    this.noticeReset();
    this.#stopHearingResets = onSessionReset(this.session, () => {
      this.noticeReset();
      this.start();
      this.#announce();
    });
    this.start();
  }

  #close(): void {
    this.#stopHearingResets?.();
    this.#stopHearingResets = undefined;
    this.stop();
  }

  #announce(): void {
    if (this.#announced === this.#state) return;
    this.#announced = this.#state;
    for (const listener of [...this.#listeners]) {
      if (this.#listeners.has(listener)) guard("An observer's listener", () => listener(this.state));
    }
  }
}
