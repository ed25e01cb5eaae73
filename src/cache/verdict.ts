// The rules by which the newest fact wins. `WriteOrder` keeps the times that they compare.

/** What a write would do to a field. One that `adds` says nothing against what is there. */
export type Effect = 'nothing' | 'creates' | 'adds' | 'overwrites';

/** Who had the newer fact, when a query's reply could not be stored whole. */
export type Loss = 'to-server' | 'to-app';

export interface Verdict {
  readonly isStored: boolean;
  /** The field is left stale, since only the server can say what is true. */
  readonly isDoubted?: boolean;
  readonly loss?: Loss;
}

export const ACCEPT: Verdict = { isStored: true };
const ACCEPT_IN_DOUBT: Verdict = { isStored: true, isDoubted: true };
const REFUSE: Verdict = { isStored: false };
const REFUSE_IN_DOUBT: Verdict = { isStored: false, isDoubted: true };

/** What is known of the writes to one field. */
export interface Writes {
  /** The newest dates from then. */
  readonly at: number;
  readonly isFromServer: boolean;
  /** When the last mutation whose reply wrote it was sent. */
  readonly byReply: number;
  /** When the last mutation whose `update` wrote it was sent. */
  readonly byUpdate: number;
  /** When an event last wrote it, or a query last changed it. */
  readonly heardAt: number;
}

export const NEVER_WRITTEN: Writes = { at: 0, isFromServer: false, byReply: 0, byUpdate: 0, heardAt: 0 };

/** An eviction or an invalidation. */
export interface Withdrawal {
  readonly at: number;
  /** Its place among the mutations: that of the one whose `update` made it, or else `at`. */
  readonly place: number;
}

/** What a write to one field has to reckon with. */
export interface Rivals {
  readonly writes: Writes;
  readonly eviction: Withdrawal;
  readonly invalidation: Withdrawal;
}

export function judgeQuery(leftAt: number, effect: Effect, { writes, eviction, invalidation }: Rivals): Verdict {
  const withdrawnAt = Math.max(eviction.at, invalidation.at);
  if (withdrawnAt > leftAt) {
    const isKnownAgain = writes.at > withdrawnAt;
    if (isKnownAgain && effect === 'nothing') return REFUSE;
    // As if the reply had come before the invalidation. Without its rows, a list would seem to be empty.
    const fillsGap = effect === 'creates' && eviction.at < leftAt;
    return { ...(fillsGap ? ACCEPT_IN_DOUBT : REFUSE), loss: 'to-app' };
  }
  if (writes.at <= leftAt || effect === 'adds') return ACCEPT;
  if (effect === 'nothing') return REFUSE;
  return { isStored: false, loss: writes.isFromServer ? 'to-server' : 'to-app' };
}

export function judgeMutation(
  { kind, sentAt }: { kind: string; sentAt: number },
  effect: Effect,
  rivals: Rivals,
): Verdict {
  const { writes, eviction, invalidation } = rivals;
  if (writes.byReply > sentAt) return REFUSE;
  if (writes.byUpdate > sentAt) {
    if (effect === 'nothing') return REFUSE;
    // An edit builds on what the later mutation did, so neither is lost. Only their order may be wrong.
    return kind === 'edit' ? ACCEPT_IN_DOUBT : REFUSE_IN_DOUBT;
  }
  const wasWithdrawn = Math.max(eviction.place, invalidation.place) > sentAt;
  // The server may have told us that after it ran this mutation, or before.
  const isDisputed = writes.heardAt > sentAt && effect === 'overwrites';
  return wasWithdrawn || isDisputed ? ACCEPT_IN_DOUBT : ACCEPT;
}
