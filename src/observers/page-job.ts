import { lastOf } from '../runtime/last-of.js';
import { distinctItems } from './page-list.js';
import type { Page } from './page-loader.js';

/** Pages to fetch, one after another. What is on show stays until they have all come. */
export interface Job {
  /** `more` adds a page, and `poll` stops after the first if that is unchanged. `mend` follows a change in the cache. */
  readonly purpose: 'more' | 'refresh' | 'poll' | 'mend';
  /** The pages to go on from. */
  readonly kept: readonly Page[];
  readonly pageCount: number;
  /** The observers whose repairs have led to this job, this one included. */
  readonly repairs?: readonly object[];
}

export const FIRST_PAGE: Job = { purpose: 'more', kept: [], pageCount: 1 };

/** Whether a job that has come to these pages has to fetch another. */
export function needsAnotherPage({ purpose, pageCount }: Job, pages: readonly Page[], itemsOnShow: number): boolean {
  const last = lastOf(pages);
  if (!last || purpose === 'more') return pages.length < pageCount;
  if (last.next.kind !== 'more') return false;
  // One page on show may be several that a cache had merged.
  const missingItems = itemsOnShow - distinctItems(pages).length;
  const lacksWholePage = last.items.length > 0 && missingItems >= last.items.length;
  return pages.length < pageCount || lacksWholePage;
}
