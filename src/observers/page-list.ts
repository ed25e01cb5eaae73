// What can be told from a list of pages alone.
import { CursorTrail } from '../pagination/cursors.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { lastOf } from '../runtime/last-of.js';
import { shareResult } from './share-result.js';
import type { Page } from './page-loader.js';

/** The items of all the pages. One that comes again keeps its first place. */
export function distinctItems(pages: readonly Page[]): unknown[] {
  const seen = new Set<string | undefined>();
  return pages.flatMap(({ items, keys }) =>
    items.filter((_item, index) => {
      const key = keys[index];
      const isRepeat = key !== undefined && seen.has(key);
      seen.add(key);
      return !isRepeat;
    }),
  );
}

export function hasMoreAfter(pages: readonly Page[]): boolean {
  const last = lastOf(pages);
  return last !== undefined && last.next.kind !== 'end';
}

/** The cursor to go on from. Throws if it is at fault, or leads back to one of these pages. */
export function cursorToFollow(pages: readonly Page[], firstCursor: unknown): unknown {
  const next = lastOf(pages)?.next;
  if (next?.kind === 'fault') throw next.error;
  if (next?.kind !== 'more') return firstCursor;
  const trail = new CursorTrail();
  for (const { source } of pages) if (source.cursor != null) trail.visit(source.cursor);
  trail.visit(next.cursor);
  return next.cursor;
}

export function endsAlike({ next }: Page, { next: otherNext }: Page): boolean {
  if (next.kind !== 'more' || otherNext.kind !== 'more') return next.kind === otherNext.kind;
  return canonicalKey([next.cursor]) === canonicalKey([otherNext.cursor]);
}

/** Whether a page has found the same rows as before, whatever is in them now. A row with no key has to be equal. */
export function hasSameRows(before: Page, now: Page): boolean {
  const isSameRow = (item: unknown, index: number): boolean => {
    const key = now.keys[index];
    return key === undefined
      ? shareResult(before.items[index], item) === before.items[index]
      : key === before.keys[index];
  };
  return before.items.length === now.items.length && now.items.every(isSameRow) && endsAlike(before, now);
}

/**
 * Whether rows may now lie between a page and the one that was fetched to follow it. A cursor that is an offset stays
 * the same when rows move, and then some have come in while others have gone out.
 */
export function hasMoved(before: Page, now: Page): boolean {
  const hasKeyBeyond = (page: Page, other: Page): boolean => {
    const otherKeys = new Set(other.keys);
    return page.keys.some((key) => key !== undefined && !otherKeys.has(key));
  };
  return !endsAlike(before, now) || (hasKeyBeyond(before, now) && hasKeyBeyond(now, before));
}
