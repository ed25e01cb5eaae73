import { isFromServer, placeOf, type AppOrigin, type Origin } from './origin.js';
import { fieldName } from './stored-keys.js';
import {
  ACCEPT,
  judgeMutation,
  judgeQuery,
  NEVER_WRITTEN,
  type Effect,
  type Rivals,
  type Verdict,
  type Withdrawal,
  type Writes,
} from './verdict.js';

// A time here is a count of what has happened in one cache. 0 is before anything has.

/** What an eviction or an invalidation is about. */
export interface Scope {
  /** An entity's key, or `Product:` for all of a type. */
  readonly entity: string;
  /** A stored key, or a name for the field with any arguments. Without it, the whole entity. */
  readonly field?: string;
}

const WHOLE = '';

/** What has happened to one entity. The last two are by field, and under `WHOLE`. */
interface History {
  readonly writes: Map<string, Writes>;
  readonly evictions: Map<string, Withdrawal>;
  readonly invalidations: Map<string, Withdrawal>;
  lastAt: number;
}

const MIN_SWEEP_SIZE = 1000;

function latest(...withdrawals: (Withdrawal | undefined)[]): Withdrawal {
  return {
    at: Math.max(...withdrawals.map((one) => one?.at ?? 0)),
    place: Math.max(...withdrawals.map((one) => one?.place ?? 0)),
  };
}

/**
 * Decides which of two facts about a field is the newer. A query's reply dates from when the query left, mutations count
 * in the order in which they were sent, and all else dates from when it reached the cache.
 *
 * Only a reply that is still to come can be out of order, so nothing is remembered while no request is under way.
 */
export class WriteOrder {
  #now = 0;
  /** When each request that is under way left, the earliest first. */
  readonly #underWay = new Set<number>();
  readonly #histories = new Map<string, History>();
  #sweepSize = MIN_SWEEP_SIZE;
  /** When the mutation whose `update` is running was sent. */
  #updating?: number;
  #lastNewsAt = 0;

  /** When something other than a query's reply last changed the cache, or a request that was under way. */
  get lastNewsAt(): number {
    return this.#lastNewsAt;
  }

  /** Returns the time at which the request leaves. */
  beginRequest(): number {
    const leftAt = this.#tick();
    this.#underWay.add(leftAt);
    return leftAt;
  }

  endRequest(leftAt: number): void {
    this.#underWay.delete(leftAt);
    if (this.#underWay.size === 0) this.#histories.clear();
    else if (this.#histories.size > this.#sweepSize) this.#sweep();
  }

  noteNews(): void {
    this.#lastNewsAt = this.#tick();
  }

  /** Gives what the app writes from inside `update` the place of the mutation. */
  forMutation(sentAt: number, update: () => unknown): unknown {
    const outer = this.#updating;
    this.#updating = sentAt;
    try {
      return update();
    } finally {
      this.#updating = outer;
    }
  }

  byApp(kind: AppOrigin['kind']): AppOrigin {
    return { kind, sentAt: this.#updating };
  }

  /** Whether any other request is under way, or was. If not, a write needs no judging and no recording. */
  hasRivals(origin: Origin): boolean {
    const ownRequests = placeOf(origin) === undefined ? 0 : 1;
    return this.#histories.size > 0 || this.#underWay.size > ownRequests;
  }

  /** Whether the whole entity has been evicted since the request left. */
  isEvictedSince(origin: Origin, entity: string): boolean {
    const place = placeOf(origin);
    const eviction = this.#histories.get(entity)?.evictions.get(WHOLE);
    if (place === undefined || !eviction) return false;
    return (origin.kind === 'query' ? eviction.at : eviction.place) > place;
  }

  judge(origin: Origin, scope: Required<Scope>, effect: Effect): Verdict {
    const place = placeOf(origin);
    const rivals = place === undefined ? undefined : this.#rivalsIn(scope);
    if (place === undefined || !rivals) return ACCEPT;
    if (origin.kind === 'query') return judgeQuery(place, effect, rivals);
    return judgeMutation({ kind: origin.kind, sentAt: place }, effect, rivals);
  }

  wrote(origin: Origin, { entity, field }: Required<Scope>, effect: Effect): void {
    if (this.#underWay.size === 0) return;
    const { writes } = this.#historyOf(entity);
    const old = writes.get(field) ?? NEVER_WRITTEN;
    const now = this.#now;
    const at = origin.kind === 'query' ? origin.leftAt : now;
    const sentAt = 'sentAt' in origin ? (origin.sentAt ?? 0) : 0;
    const isHeard = origin.kind === 'event' || (origin.kind === 'query' && effect !== 'nothing');
    writes.set(field, {
      at: Math.max(at, old.at),
      isFromServer: at > old.at ? isFromServer(origin) : old.isFromServer,
      byReply: Math.max(old.byReply, origin.kind === 'mutation' ? sentAt : 0),
      byUpdate: Math.max(old.byUpdate, origin.kind === 'mutation' ? 0 : sentAt),
      heardAt: isHeard ? now : old.heardAt,
    });
    if (origin.kind !== 'query') this.#lastNewsAt = now;
  }

  evicted(scope: Scope): void {
    this.#withdraw('evictions', scope);
  }

  invalidated(scope: Scope): void {
    this.#withdraw('invalidations', scope);
  }

  #withdraw(kind: 'evictions' | 'invalidations', { entity, field = WHOLE }: Scope): void {
    if (this.#underWay.size === 0) return;
    const withdrawals = this.#historyOf(entity)[kind];
    const at = this.#now;
    withdrawals.set(field, latest(withdrawals.get(field), { at, place: this.#updating ?? at }));
    this.#lastNewsAt = at;
  }

  #rivalsIn({ entity, field }: Required<Scope>): Rivals | undefined {
    const own = this.#histories.get(entity);
    const ofType = this.#histories.get(entity.slice(0, entity.indexOf(':') + 1));
    if (!own && !ofType) return undefined;
    const name = fieldName(field);
    return {
      writes: own?.writes.get(field) ?? NEVER_WRITTEN,
      eviction: latest(own?.evictions.get(field), own?.evictions.get(name)),
      invalidation: latest(
        own?.invalidations.get(field),
        own?.invalidations.get(name),
        own?.invalidations.get(WHOLE),
        ofType?.invalidations.get(WHOLE),
      ),
    };
  }

  /** For something that is about to be added to it, at a new time. */
  #historyOf(entity: string): History {
    const known = this.#histories.get(entity);
    const history = known ?? { writes: new Map(), evictions: new Map(), invalidations: new Map(), lastAt: 0 };
    if (!known) this.#histories.set(entity, history);
    history.lastAt = this.#tick();
    return history;
  }

  #tick(): number {
    this.#now++;
    return this.#now;
  }

  /** For an app whose requests always overlap. */
  #sweep(): void {
    const [earliest = 0] = this.#underWay;
    for (const [entity, { lastAt }] of this.#histories) {
      if (lastAt < earliest) this.#histories.delete(entity);
    }
    this.#sweepSize = Math.max(MIN_SWEEP_SIZE, 2 * this.#histories.size);
  }
}
