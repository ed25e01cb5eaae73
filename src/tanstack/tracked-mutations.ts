import type { Mutation, MutationCache } from '@tanstack/query-core';
import type { AuthSession } from '../auth/auth-session.js';
import { SessionResetError } from '../errors/session-reset-error.js';
import { belongsToAnotherSession, isKnownToBeAuthenticated } from './owner.js';

interface Observer {
  reset(): void;
}

/** A running mutation may be the very sign-in or sign-out that has reset the session, and so has to finish. */
function mayHaveCausedReset({ state, options }: Mutation): boolean {
  const isRunning = state.status === 'pending' && !state.isPaused;
  return isRunning && !isKnownToBeAuthenticated(options.mutationFn);
}

/** An observer gives a pending mutation its options again at each render, which must not undo this. */
function setFinalOptions(mutation: Mutation, options: Mutation['options']): void {
  mutation.setOptions(options);
  mutation.setOptions = () => undefined;
}

/**
 * Lets the mutations of a cache be cancelled, for which TanStack Query has nothing. One that is only removed stays on
 * show, may still be sent, never settles if it was paused, and has its `onError` write a snapshot back.
 */
export class TrackedMutations {
  readonly stopTracking: () => void;
  readonly #cache: MutationCache;
  readonly #observers = new WeakMap<object, Observer>();
  /** The mutation that each observer shows. */
  readonly #shown = new WeakMap<Observer, object>();
  /** Rejects the promise that a mutation's caller holds. */
  readonly #rejecters = new WeakMap<object, (error: Error) => void>();

  constructor(cache: MutationCache) {
    this.#cache = cache;
    this.stopTracking = cache.subscribe((event) => {
      if (event.type === 'added') this.#makeRejectable(event.mutation as Mutation);
      if (event.type !== 'observerAdded') return;
      this.#observers.set(event.mutation, event.observer);
      this.#shown.set(event.observer, event.mutation);
    });
  }

  forget(session: AuthSession): void {
    const error = new SessionResetError('The session was reset, so a mutation of its last user was cancelled.');
    const mutationFn = (): Promise<never> => Promise.reject(error);

    for (const mutation of this.#cache.getAll()) {
      if (belongsToAnotherSession(mutation.options.mutationFn, session)) continue;
      const { onSuccess, onSettled, scope } = mutation.options;
      if (mayHaveCausedReset(mutation)) {
        setFinalOptions(mutation, {
          mutationFn,
          scope,
          onSuccess,
          onError: () => this.#stopShowing(mutation),
          onSettled: (...args) => (args[1] ? undefined : onSettled?.(...args)),
        });
      } else {
        setFinalOptions(mutation, { mutationFn, scope });
        this.#stopShowing(mutation);
        this.#rejecters.get(mutation)?.(error);
      }
      this.#cache.remove(mutation);
    }
  }

  #makeRejectable(mutation: Mutation): void {
    const execute = mutation.execute.bind(mutation);
    mutation.execute = (variables) =>
      new Promise((resolve, reject) => {
        this.#rejecters.set(mutation, reject);
        execute(variables).then(resolve, reject);
      });
  }

  #stopShowing(mutation: Mutation): void {
    const observer = this.#observers.get(mutation);
    if (observer && this.#shown.get(observer) === mutation) observer.reset();
  }
}
