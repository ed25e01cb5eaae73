import { resetSignalOf, type AuthSession } from '../auth/auth-session.js';
import { onSessionReset } from '../auth/on-session-reset.js';
import { guard } from '../runtime/guard.js';

export type StateListener<State> = (state: State) => unknown;

interface Subscriber<State> {
  readonly listener: StateListener<State>;
  readonly leavesAtReset: boolean;
}

/**
 * A state that changes, and those who follow it. It works only while it has subscribers, and belongs to one user at a
 * time. A subclass says how to start, stop and forget, and this class alone decides when:
 *
 * - the first subscriber comes: `start`
 * - the last one has left: `stop`
 * - the session is reset: `stop`, `forgetUser`, and `start` if anyone stays subscribed
 *
 * With no subscriber nothing holds on to it, so it learns of a reset when it is next used.
 */
export abstract class Observer<State extends object> {
  readonly #subscribers = new Set<Subscriber<State>>();
  #session: AuthSession;
  #state: State;
  /** The last state that the listeners were given. */
  #announced?: State;
  /** That of the user whose state this is. */
  #resetSignal: AbortSignal;
  /** Present while anyone is subscribed. */
  #stopHearingResets?: () => void;

  constructor(session: AuthSession, state: State) {
    this.#session = session;
    this.#state = state;
    this.#resetSignal = resetSignalOf(session);
  }

  /** A new object after each change. It is never the last user's. */
  get state(): State {
    this.noticeReset();
    return this.#state;
  }

  get session(): AuthSession {
    return this.#session;
  }

  get isSubscribed(): boolean {
    return this.#stopHearingResets !== undefined;
  }

  /** A listener's throw is reported. Returns a function that unsubscribes. */
  readonly subscribe = (listener: StateListener<State>): (() => void) => this.#add({ listener, leavesAtReset: false });

  /**
   * The listener hears of the next reset, and then no more. It is for a component, whose variables may be the last user's
   * until it has rendered again, so nothing may be sent before it subscribes anew.
   */
  subscribeUntilReset(listener: StateListener<State>): () => void {
    return this.#add({ listener, leavesAtReset: true });
  }

  /** Begins to fetch, listen or watch. It may follow a `stop`, and find a state from before it. */
  protected abstract start(): void;

  /** Ends all that is under way, whether or not `start` began it. It may run during a render, so it sets no state. */
  protected abstract stop(): void;

  /** Drops all that it has kept for the last user, and returns the next one's first state. It starts nothing. */
  protected abstract forgetUser(): State;

  /** Unlike `isSubscribed`, it is `false` in the tick between the last one's leaving and `stop`. */
  protected get hasListeners(): boolean {
    return this.#subscribers.size > 0;
  }

  /** From now on the state belongs to this session's user. If that is another one, it is as after a reset. */
  protected moveTo(session: AuthSession): void {
    this.#session = session;
    if (!this.noticeReset() || !this.isSubscribed) return;
    this.#stopHearingResets?.();
    this.#open();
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

  #add(subscriber: Subscriber<State>): () => void {
    this.#subscribers.add(subscriber);
    if (!this.isSubscribed) this.#open();
    return () => {
      this.#subscribers.delete(subscriber);
      // A tick later, so that a subscriber who leaves and comes straight back, as under StrictMode, changes nothing.
      void Promise.resolve().then(() => {
        if (!this.hasListeners && this.isSubscribed) this.#close();
      });
    };
  }

  #open(): void {
    this.noticeReset();
    this.#stopHearingResets = onSessionReset(this.session, () => this.#onReset());
    this.start();
  }

  #onReset(): void {
    this.noticeReset();
    const leaving = [...this.#subscribers].filter(({ leavesAtReset }) => leavesAtReset);
    if (leaving.length < this.#subscribers.size) this.start();
    else this.#close();
    this.#announce();
    for (const subscriber of leaving) this.#subscribers.delete(subscriber);
  }

  #close(): void {
    this.#stopHearingResets?.();
    this.#stopHearingResets = undefined;
    this.stop();
  }

  #announce(): void {
    if (this.#announced === this.#state) return;
    this.#announced = this.#state;
    for (const subscriber of [...this.#subscribers]) {
      if (this.#subscribers.has(subscriber)) guard("An observer's listener", () => subscriber.listener(this.state));
    }
  }
}
