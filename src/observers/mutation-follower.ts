import type { AuthSession } from '../auth/auth-session.js';
import { mutationLogOf, type HeldQuery } from './mutation-log.js';
import { isTriggeredBy, type MutationTriggers } from './mutation-triggers.js';

/** Finds the mutations of a session's current user after which one query is to be fetched again. */
export class MutationFollower {
  readonly #session: AuthSession;
  readonly #getTriggers: () => MutationTriggers | undefined;

  constructor(session: AuthSession, getTriggers: () => MutationTriggers | undefined) {
    this.#session = session;
    this.#getTriggers = getTriggers;
  }

  /** Returns a function that removes the listener. */
  listen(onTriggered: () => void): () => void {
    return mutationLogOf(this.#session).listen((mutation) => {
      if (isTriggeredBy(this.#getTriggers(), mutation)) onTriggered();
    });
  }

  /** Whether one has finished since the query was last fetched. */
  hasMissedAny(query: HeldQuery): boolean {
    const triggers = this.#getTriggers();
    if (!triggers) return false;
    const missed = mutationLogOf(this.#session).missedBy(query);
    return missed.some((mutation) => isTriggeredBy(triggers, mutation));
  }

  /** For a request that is leaving. Returns a function to call if it succeeds: no mutation before it is then missed. */
  beginFetch(query: HeldQuery): () => void {
    const log = mutationLogOf(this.#session);
    const { count } = log;
    return () => log.noteFetch(query, count);
  }
}
