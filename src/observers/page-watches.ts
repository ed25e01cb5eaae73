import type { CallObserver } from '../client/method-definition.js';
import { followCache, readCached, type CachedPages } from './cached-pages.js';
import type { Page, PageLoader, PageSource } from './page-loader.js';
import type { ChangeCause } from './watchable-cache.js';

interface WatchingList {
  /** Nothing is watched for a list that has no subscriber. */
  isSubscribed(): boolean;
  onChange(source: PageSource, cause: ChangeCause, writer?: CallObserver): void;
}

/** Watches the cache for each page of a list that is on show or on its way. */
export class PageWatches {
  readonly #loader: PageLoader;
  readonly #list: WatchingList;
  /** For each page, the function that ends its watch. */
  readonly #watches = new Map<PageSource, (() => void) | undefined>();
  #changeCount = 0;

  constructor(loader: PageLoader, list: WatchingList) {
    this.#loader = loader;
    this.#list = list;
  }

  /** Reading the cache takes as long as the converter does, and this shows whether a change has overtaken it. */
  get changeCount(): number {
    return this.#changeCount;
  }

  add(source: PageSource): void {
    const { operation, wireVariables: variables } = source;
    if (!operation || !this.#list.isSubscribed() || this.#watches.has(source)) return;
    const { cache, document } = this.#loader;
    const changed = (cause: ChangeCause, writer?: CallObserver): void => {
      this.#changeCount++;
      this.#list.onChange(source, cause, writer);
    };
    // A watcher hears of what it has read.
    readCached(source);
    this.#watches.set(source, cache?.watch({ document, variables, operation, changed }));
  }

  watchOnly(sources: readonly PageSource[]): void {
    const wanted = new Set(sources);
    for (const [source, endWatch] of this.#watches) {
      if (wanted.has(source)) continue;
      endWatch?.();
      this.#watches.delete(source);
    }
    for (const source of sources) this.add(source);
  }

  keepOnlyNewest(): void {
    this.watchOnly([...this.#watches.keys()].slice(-1));
  }

  /** Reads the pages from the cache, again and again until no change overtakes the reading. */
  async readLatest(pages: readonly Page[]): Promise<CachedPages> {
    const changesBefore = this.#changeCount;
    const cached = await followCache(this.#loader, pages);
    return changesBefore === this.#changeCount ? cached : this.readLatest(pages);
  }
}
