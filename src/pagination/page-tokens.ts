// Numbered pages over an API that pages by token. Each change gives a new value, or the same one if there is no news.
import { canonicalKey } from '../runtime/canonical-key.js';
import { sideTable } from '../runtime/side-table.js';

/**
 * A new value, or a function from the current one to it.
 *
 * @inline
 */
export type Update<Value> = Value | ((current: Value) => Value);

/** A stored format: see `sessionStorageState`. */
export interface NumberedPages {
  /** What the tokens depend on, beside the page size. */
  readonly scope: string;
  readonly pageNumber: number;
  readonly pageSize: number;
  /** By page number. `null` says that there is no such page. */
  readonly tokens: Readonly<Record<number, unknown>>;
}

/** Whom and what the tokens are for. */
export interface TokenOwner {
  readonly scope: string;
  /** That of the user, if there is a session. */
  readonly resetSignal?: AbortSignal;
}

/** The page that a reply was for. */
export interface AnsweredPage {
  readonly pageNumber: number;
  readonly pageSize: number;
  /** Whether the app keeps the page number, so that the stored one means nothing. */
  readonly isControlled: boolean;
}

/** Beside the stored value, so that a store which outlives its component, and misses the reset, needs no new format. */
const usersOfPages = /* @__PURE__ */ sideTable<NumberedPages, AbortSignal>('usersOfPages');

export function scopeOf(resetKey: unknown): string {
  return canonicalKey([resetKey]);
}

/** The page size stays. */
export function startOver(pages: NumberedPages): NumberedPages {
  return { ...pages, pageNumber: 1, tokens: {} };
}

/** Starts over if the pages belong to another filter or to the last user. */
export function pagesFor({ scope, resetSignal }: TokenOwner, pages: NumberedPages): NumberedPages {
  const isLastUsers = usersOfPages.get(pages)?.aborted === true;
  const own = pages.scope === scope && !isLastUsers ? pages : { ...startOver(pages), scope };
  if (resetSignal) usersOfPages.set(own, resetSignal);
  return own;
}

export function hasToken({ tokens }: NumberedPages, pageNumber: number): boolean {
  return pageNumber === 1 || tokens[pageNumber] != null;
}

/** If the page now leads elsewhere, the tokens beyond it go. */
export function withNextToken(pages: NumberedPages, token: unknown, answered: AnsweredPage): NumberedPages {
  const next = answered.pageNumber + 1;
  const isKnown = canonicalKey([token]) === canonicalKey([pages.tokens[next]]);
  if (token === undefined || isKnown || pages.pageSize !== answered.pageSize) return pages;
  // The stored page can be ahead of the rendered one, as while hydrating.
  const reached = answered.isControlled ? answered.pageNumber : Math.max(answered.pageNumber, pages.pageNumber);
  const earlier = Object.entries(pages.tokens).filter(([page]) => Number(page) <= reached);
  return { ...pages, tokens: { ...Object.fromEntries(earlier), [next]: token } };
}

export function withPageNumber(pages: NumberedPages, update: Update<number>): NumberedPages {
  return { ...pages, pageNumber: apply(update, pages.pageNumber) };
}

export function withPageSize(
  pages: NumberedPages,
  update: Update<number>,
  { keepsPage }: { keepsPage: boolean },
): NumberedPages {
  const pageSize = apply(update, pages.pageSize);
  if (pageSize === pages.pageSize) return pages;
  const pageNumber = keepsPage ? pages.pageNumber : 1;
  return { ...pages, pageSize, pageNumber, tokens: { [pageNumber]: pages.tokens[pageNumber] } };
}

function apply(update: Update<number>, current: number): number {
  return typeof update === 'function' ? update(current) : update;
}
