import { sleep } from '../runtime/sleep.js';
import type { RefreshLock, RefusedCredentials } from './refresh-lock.js';
import { readLastRefresh, writeLastRefresh, type LastRefresh } from './web-lock-store.js';

/** How long another tab's write is awaited when it is known to be on its way, and when it only may be. */
const CERTAIN_WRITE_MS = 10_000;
const POSSIBLE_WRITE_MS = 1000;
/** New credentials are in use a moment before their refresh is noted. */
const NOTE_DELAY_MS = 20;
/** Cookies that are refused this soon after a refresh are not the ones it made. */
const FRESH_COOKIE_MS = 1000;
const POLL_MS = 20;

/** Whether the last holder's refresh has replaced the refused credentials. It may wait for that holder's write. */
async function refreshedElsewhere(last: LastRefresh, { readAt, hasChanged }: RefusedCredentials): Promise<boolean> {
  if (last === undefined) return false;
  // `running` under the lock means that its holder was closed. A time to come means that the clock was set back.
  const refreshedAt = last === 'running' || last > Date.now() ? undefined : last;
  if (hasChanged) return changesBy(newTokenIsDueBy(readAt, refreshedAt), hasChanged);
  return refreshedAt !== undefined && cookiesPredateRefresh(readAt, refreshedAt);
}

function newTokenIsDueBy(readAt: number, refreshedAt: number | undefined): number {
  if (refreshedAt === undefined) return Date.now() + POSSIBLE_WRITE_MS;
  return refreshedAt + (wasSurelyReadBefore(readAt, refreshedAt) ? CERTAIN_WRITE_MS : POSSIBLE_WRITE_MS);
}

function cookiesPredateRefresh(readAt: number, refreshedAt: number): boolean {
  const wereRefusedStraightAfter = readAt <= refreshedAt && Date.now() - refreshedAt < FRESH_COOKIE_MS;
  return wasSurelyReadBefore(readAt, refreshedAt) || wereRefusedStraightAfter;
}

function wasSurelyReadBefore(readAt: number, refreshedAt: number): boolean {
  return readAt < refreshedAt - NOTE_DELAY_MS;
}

async function changesBy(deadline: number, hasChanged: () => Promise<boolean>): Promise<boolean> {
  while (Date.now() < deadline) {
    if (await hasChanged()) return true;
    await sleep(POLL_MS, undefined);
  }
  return false;
}

/**
 * A lock for the tabs and workers of one origin that share credentials, built on the Web Locks API. Where that API is
 * missing, each tab refreshes on its own.
 *
 * The lock can reach a tab before the previous tab's write to `localStorage` does. So each tab notes when it refreshed,
 * and the next one waits for the new token instead of spending the old refresh token again.
 *
 * @param name - Any name, the same in every tab that shares the login.
 * @example
 * ```ts
 * import { AuthSession, shareReset, webLock } from 'graphql-keel';
 *
 * const session = new AuthSession({ lock: webLock('shop') });
 * shareReset(session, 'shop');
 * ```
 */
export function webLock(name: string): RefreshLock {
  if (typeof name !== 'string' || !name) {
    throw new TypeError(
      'webLock was given no name. Pass a non-empty string, the same in every tab that shares the login.',
    );
  }
  return (task, refused) => {
    const locks = (globalThis as { navigator?: { locks?: LockManager } }).navigator?.locks;
    if (typeof locks?.request !== 'function') return task();
    return holdLock(locks, name, async () => {
      const last = await readLastRefresh(name);
      if (await refreshedElsewhere(last, refused)) return;
      await writeLastRefresh(name, 'running');
      const renewed = await task();
      const lastFinished = last === 'running' ? undefined : last;
      await writeLastRefresh(name, renewed ? Date.now() : lastFinished);
    });
  };
}

/** A page with no storage of its own, such as a sandboxed frame, is refused every lock. It then does without. */
async function holdLock(locks: LockManager, name: string, work: () => Promise<void>): Promise<void> {
  let wasGranted = false;
  try {
    await locks.request(`graphql-keel:${name}`, () => {
      wasGranted = true;
      return work();
    });
  } catch (error) {
    if (wasGranted) throw error;
    await work();
  }
}
