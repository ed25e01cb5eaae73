import { guard } from '../runtime/guard.js';
import { lastOf } from '../runtime/last-of.js';
import { share } from '../runtime/share.js';
import { distinctItems, endsAlike, hasMoved } from './page-list.js';
import type { Page, PageLoader, PageSource } from './page-loader.js';
import { splitConnection } from './split-connection.js';

/** What has become of a list's pages in the cache. */
export type CachedPages =
  | { readonly kind: 'whole'; readonly pages: readonly Page[] }
  /** The last of `intact` no longer meets the page that followed it. */
  | { readonly kind: 'moved'; readonly intact: readonly Page[] }
  | { readonly kind: 'lost' };

export function readCached({ operation }: PageSource): unknown {
  return guard('Caching', () => operation?.read({ includeExpired: true }));
}

/** A first page that came from a cache may be several that it had merged, and that it has now dropped. */
function hasLostPages(before: Page, now: Page): boolean {
  return now.next.kind === 'more' && !endsAlike(before, now) && now.items.length < before.items.length;
}

/** Each page is stored by itself. */
async function followSeparate(
  loader: PageLoader,
  pages: readonly Page[],
  cached: readonly unknown[],
): Promise<CachedPages> {
  const current: Page[] = [];
  for (const [index, before] of pages.entries()) {
    const now = cached[index] ? await loader.update(before, cached[index]) : before;
    current.push(now);
    const isLast = index === pages.length - 1;
    if (isLast ? hasLostPages(before, now) : hasMoved(before, now)) return { kind: 'moved', intact: current };
  }
  return { kind: 'whole', pages: current };
}

/** The first page's place in the cache holds them all. */
async function followMerged(loader: PageLoader, pages: readonly Page[], merged: unknown): Promise<CachedPages> {
  const [first] = pages;
  const last = lastOf(pages);
  if (!merged || !first || !last) return { kind: 'whole', pages };
  const wireData = pages.map((page) => page.wireData);
  const parts = splitConnection(merged, wireData, loader.options.direction ?? 'forward') ?? [merged];
  const current = await Promise.all(
    pages.slice(0, parts.length).map((page, index) => loader.update(page, parts[index])),
  );

  const endsElsewhere = !endsAlike(last, lastOf(current) ?? last);
  const hasStartedOver = endsElsewhere && distinctItems(current).length < distinctItems(pages).length;
  if (hasStartedOver) return { kind: 'moved', intact: [await loader.update(first, merged)] };
  return { kind: 'whole', pages: current };
}

/** A connection that has an id is one entity for all its pages, which holds the one that was written last. */
function overwriteEachOther(pages: readonly Page[], [first, second]: readonly unknown[]): boolean {
  const hasRows = pages.some(({ items }) => items.length > 0);
  return hasRows && first !== undefined && share(first, second) === first;
}

/** Reads the pages again. One that the cache has never had stays as it is. Rejects if the converter throws. */
export async function followCache(loader: PageLoader, pages: readonly Page[]): Promise<CachedPages> {
  const cached = pages.map(({ source }) => readCached(source));
  const isMerged = pages.slice(1).some(({ source }) => source.operation?.isLaterPage);
  const followed = isMerged ? pages.slice(0, 1) : pages;
  if (followed.some(({ wasCached }, index) => wasCached && !cached[index])) return { kind: 'lost' };
  if (overwriteEachOther(pages, cached)) return { kind: 'whole', pages };
  return isMerged ? followMerged(loader, pages, cached[0]) : followSeparate(loader, pages, cached);
}
