import { resetSignalOf, type AuthSession } from '../auth/auth-session.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { sideTable } from '../runtime/side-table.js';
import type { FinishedMutation } from './mutation-triggers.js';

interface Entry extends FinishedMutation {
  /** Counted from 1. */
  readonly number: number;
}

/** Which data is meant: a query's key, within the cache or the observer that holds it. */
export interface HeldQuery {
  readonly holder: object;
  readonly key: string;
}

const MAX_WITH_VARIABLES = 50;
/** A query that has been forgotten counts as older than every mutation, which costs one request. */
const MAX_QUERIES = 1000;

/** The mutations that one user's hooks have run, so that a query that was not mounted can tell what it has missed. */
export class MutationLog {
  readonly #listeners = new Set<(mutation: FinishedMutation) => void>();
  readonly #recent: Entry[] = [];
  /** Of those before, the last of each document and outcome. */
  readonly #older = new Map<string, Entry>();
  /** How many mutations had finished when each query was last sent. The one sent longest ago is first. */
  readonly #fetchedAfter = new WeakMap<object, Map<string, number>>();
  #count = 0;

  get count(): number {
    return this.#count;
  }

  /** Returns a function that removes the listener. */
  listen(listener: (mutation: FinishedMutation) => void): () => void {
    this.#listeners.add(listener);
    return () => {
      this.#listeners.delete(listener);
    };
  }

  /** Listeners are told of all its variables, but an upload's are not kept. */
  add({ document, variables, failed }: FinishedMutation, { hasFiles }: { hasFiles: boolean }): void {
    this.#count++;
    const entry = { document: { text: document.text, name: document.name }, failed, number: this.#count };
    this.#recent.push(hasFiles ? entry : { ...entry, variables });
    const oldest = this.#recent.length > MAX_WITH_VARIABLES ? this.#recent.shift() : undefined;
    if (oldest) this.#older.set(canonicalKey([oldest.document, oldest.failed]), { ...oldest, variables: undefined });
    for (const listener of [...this.#listeners]) listener({ document, variables, failed });
  }

  /** `count` is the log's at the time when the request left. */
  noteFetch({ holder, key }: HeldQuery, count: number): void {
    if (count === 0) return;
    const counts = this.#fetchedAfter.get(holder) ?? new Map<string, number>();
    this.#fetchedAfter.set(holder, counts);
    counts.delete(key);
    counts.set(key, count);
    for (const oldest of counts.keys()) {
      if (counts.size <= MAX_QUERIES) break;
      counts.delete(oldest);
    }
  }

  missedBy({ holder, key }: HeldQuery): FinishedMutation[] {
    const count = this.#fetchedAfter.get(holder)?.get(key) ?? 0;
    return [...this.#older.values(), ...this.#recent].filter(({ number }) => number > count);
  }
}

const logs = /* @__PURE__ */ sideTable<AbortSignal, MutationLog>('mutationLogs');

/** That of the session's current user. It goes when they do. */
export function mutationLogOf(session: AuthSession): MutationLog {
  const user = resetSignalOf(session);
  const log = logs.get(user) ?? new MutationLog();
  logs.set(user, log);
  return log;
}
