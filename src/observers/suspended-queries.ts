import { resetSignalOf, type AuthSession } from '../auth/auth-session.js';
import { toLayer } from '../http/headers.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { now } from '../runtime/now.js';
import type { QueryObserver } from './query-observer.js';
import type { WatchOptions } from './query-options.js';

/** What one render asks for. */
export interface Asking {
  readonly observer: QueryObserver;
  /** The SDK method, or the client of a document. */
  readonly owner: object;
  readonly options: WatchOptions<unknown>;
  /** A server renders in passes, however far apart, and must find the same outcome in each. */
  readonly isOnServer: boolean;
  /** How often a component that throws has been rendered once React is on its last try, which does not yield. */
  readonly rendersToGiveUp: number;
}

/**
 * - `pending`: the request is under way.
 * - `arrived`: it has ended, and so has woken a render.
 * - `delivered`: that render has had the outcome.
 */
type Progress =
  | { readonly stage: 'pending'; readonly done: Promise<void> }
  | { readonly stage: 'arrived' | 'delivered'; readonly since: number; readonly reads: number };

interface Entry {
  readonly observer: QueryObserver;
  readonly owner: object;
  readonly optionsKey: string;
  /** How many requests for the same thing have failed just before this one. */
  readonly earlierFailures: number;
  progress: Progress;
  /** A render with exactly these options has come back for it. */
  isClaimed: boolean;
}

/** How long a render that has been woken may take to come, and then to end. */
const RENDER_MS = 200;
/** After this long, a render that suspended is taken never to be tried again. */
const ABANDONED_MS = 10_000;
/** How many failures in a row can each be retried at once. */
const FREE_RETRIES = 3;

function optionsKeyOf({ headers, context, authenticated }: WatchOptions<unknown>): string | undefined {
  try {
    return canonicalKey([toLayer(headers), context, authenticated]);
  } catch {
    // A context may hold anything, and bad headers are for the call to report.
    return undefined;
  }
}

function ageOf({ progress }: Entry): number {
  return progress.stage === 'pending' ? 0 : now() - progress.since;
}

function hasFailed({ observer: { state } }: Entry): boolean {
  return state.data === undefined && state.error !== undefined;
}

function isWakingARender(entry: Entry): boolean {
  return entry.progress.stage === 'arrived' && ageOf(entry) < RENDER_MS;
}

/**
 * Two failing queries of different sessions under one boundary each wake a render that fetches the other again. Keeping
 * a repeated failure ever longer ends that.
 */
function failureKeptMs({ earlierFailures }: Entry): number {
  return earlierFailures < FREE_RETRIES ? 0 : RENDER_MS * 2 ** (earlierFailures - FREE_RETRIES);
}

/**
 * A render that suspends loses its hooks, so its request waits here until the render is tried again. Each hook then copies
 * the outcome into an observer of its own.
 *
 * React does not say when it has shown an error or given up a render. So a failure is given only to renders that a reply
 * has woken: any other one is a boundary that was reset, and fetches anew.
 */
export class SuspendedQueries {
  readonly #entries = new Map<string, Entry[]>();

  /** Gives the observer the outcome of a request that an earlier try at this render made, if there is one. */
  resume(asking: Asking): void {
    const { observer, isOnServer } = asking;
    const entry = observer.isSubscribed ? undefined : this.#outcomeFor(asking);
    if (!entry) return;
    if (!isOnServer) this.#noteRead(entry, asking);
    const cacheKnowsBetter = hasFailed(entry) && observer.state.data !== undefined;
    if (!cacheKnowsBetter) observer.takeOver(entry.observer);
  }

  /** Settles when there is an outcome to resume with. */
  wait(asking: Asking): Promise<unknown> {
    const { observer, owner, options } = asking;
    // A component that is mounted keeps its observer.
    if (observer.isSubscribed) return observer.settled();
    const earlier = this.#exactly(asking);
    if (earlier?.progress.stage === 'pending') return earlier.progress.done;

    const failedJustNow = earlier !== undefined && hasFailed(earlier) && ageOf(earlier) < ABANDONED_MS;
    const done = observer.settled().then(() => {
      entry.progress = { stage: 'arrived', since: now(), reads: 0 };
    });
    const entry: Entry = {
      observer,
      owner,
      optionsKey: optionsKeyOf(options) ?? '',
      earlierFailures: failedJustNow ? earlier.earlierFailures + 1 : 0,
      progress: { stage: 'pending', done },
      isClaimed: false,
    };
    this.#dropAbandoned();
    this.#keepOnly(observer.key, (other) => other !== earlier);
    this.#entries.set(observer.key, [...(this.#entries.get(observer.key) ?? []), entry]);
    return done;
  }

  /** The render has been committed, and its component keeps the observer from now on. */
  release(asking: Asking): void {
    const entry = this.#exactly(asking);
    if (entry?.progress.stage !== 'pending') this.#keepOnly(asking.observer.key, (other) => other !== entry);
    this.#dropAbandoned();
  }

  #exactly({ observer, owner, options }: Asking): Entry | undefined {
    const entries = this.#entries.get(observer.key);
    if (!entries) return undefined;
    const optionsKey = optionsKeyOf(options) ?? '';
    return entries.find((entry) => entry.owner === owner && entry.optionsKey === optionsKey);
  }

  #outcomeFor(asking: Asking): Entry | undefined {
    const hasOutcome = (entry: Entry): boolean =>
      entry.progress.stage !== 'pending' && (asking.isOnServer || this.#isCurrent(entry));
    const exact = this.#exactly(asking);
    if (!exact) {
      // Options that differ on every render, such as a request id, would otherwise suspend for ever.
      const entries = this.#entries.get(asking.observer.key);
      return entries?.find((entry) => entry.owner === asking.owner && !entry.isClaimed && hasOutcome(entry));
    }
    if (!hasOutcome(exact)) return undefined;
    exact.isClaimed = true;
    return exact;
  }

  #isCurrent(entry: Entry): boolean {
    const keptMs = hasFailed(entry) ? failureKeptMs(entry) : ABANDONED_MS;
    return ageOf(entry) < keptMs || this.#some(isWakingARender);
  }

  #noteRead(entry: Entry, { rendersToGiveUp }: Asking): void {
    const { progress } = entry;
    if (progress.stage !== 'arrived') return;
    const read = { since: progress.reads === 0 ? now() : progress.since, reads: progress.reads + 1 };
    entry.progress = { ...read, stage: 'arrived' };
    if (read.reads !== rendersToGiveUp) return;
    void Promise.resolve().then(() => {
      entry.progress = { ...read, stage: 'delivered' };
    });
  }

  #dropAbandoned(): void {
    // However old an outcome is, the render that it belongs to may be waiting for another.
    if (this.#some((entry) => entry.progress.stage === 'pending' || isWakingARender(entry))) return;
    for (const key of [...this.#entries.keys()]) this.#keepOnly(key, (entry) => ageOf(entry) < ABANDONED_MS);
  }

  #keepOnly(key: string, isKept: (entry: Entry) => boolean): void {
    const kept = this.#entries.get(key)?.filter(isKept) ?? [];
    if (kept.length > 0) this.#entries.set(key, kept);
    else this.#entries.delete(key);
  }

  #some(matches: (entry: Entry) => boolean): boolean {
    for (const entries of this.#entries.values()) {
      if (entries.some(matches)) return true;
    }
    return false;
  }
}

/** Not shared between copies of the package, whose observers cannot read each other. */
const byUser = /* @__PURE__ */ new WeakMap<AbortSignal, SuspendedQueries>();

/** Those of a client's session, and of its current user. They go when that user does. */
export function suspendedQueriesOf(session: AuthSession): SuspendedQueries {
  const user = resetSignalOf(session);
  const queries = byUser.get(user) ?? new SuspendedQueries();
  byUser.set(user, queries);
  return queries;
}
