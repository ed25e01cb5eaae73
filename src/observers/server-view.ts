import type { Cache } from '../client/client-options.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';

/** Makes a cache of the same kind and rules, in which nothing expires. With no snapshot it is empty. */
type Reopen<Snapshot> = (snapshot?: Snapshot) => Cache;

type Knowledge<Snapshot> =
  /** Nothing has hydrated yet, so the cache itself is as the app has prepared it. */
  | { readonly stage: 'unknown' }
  | { readonly stage: 'known'; readonly snapshot?: Snapshot }
  | { readonly stage: 'open'; readonly cache: Cache };

/** What a cache held when the page was rendered. A part that hydrates late must first render that, whatever has come since. */
export class ServerView<Snapshot = unknown> {
  readonly #reopen: Reopen<Snapshot>;
  readonly #flush: () => Snapshot;
  #knowledge: Knowledge<Snapshot>;

  constructor(source: { initialState?: Snapshot; reopen: Reopen<Snapshot>; flush: () => Snapshot }) {
    this.#reopen = source.reopen;
    this.#flush = source.flush;
    this.#knowledge = source.initialState ? { stage: 'known', snapshot: source.initialState } : { stage: 'unknown' };
  }

  /** `undefined` while the cache itself is the best there is. */
  open(): Cache | undefined {
    if (this.#knowledge.stage === 'known') {
      this.#knowledge = { stage: 'open', cache: this.#reopen(this.#knowledge.snapshot) };
    }
    return this.#knowledge.stage === 'open' ? this.#knowledge.cache : undefined;
  }

  /** A first part of the page has hydrated, and its queries are about to change the cache. */
  fix(): void {
    if (this.#knowledge.stage === 'unknown') this.#knowledge = { stage: 'known', snapshot: this.#flush() };
  }

  /** The page was rendered for the last user. A mismatch is better than showing their data again. */
  forget(): void {
    if (this.#knowledge.stage !== 'unknown') this.#knowledge = { stage: 'known' };
  }
}

/** Filled by the package's own caches. */
export const serverViews = /* @__PURE__ */ hiddenSlot<Pick<ServerView, 'open' | 'fix' | 'forget'>>('serverView');
